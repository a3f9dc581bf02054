package dev.pith.gateway.alert;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import dev.pith.gateway.output.Samples;
import dev.pith.gateway.output.StoredFleet;
import dev.pith.gateway.query.Alert;
import dev.pith.gateway.query.AlertReport;
import dev.pith.gateway.query.Notice;
import dev.pith.gateway.store.StoreSettings;
import dev.pith.io.mqtt.Broker;
import dev.pith.io.mqtt.BrokerUrl;
import dev.pith.io.protocol.FieldTag;
import dev.pith.io.protocol.TaggedFields;
import dev.pith.io.settings.Settings;
import dev.pith.testing.Await;
import dev.pith.testing.Loopback;
import dev.pith.testing.Mosquitto;
import dev.pith.testing.MqttPeer;
import dev.pith.testing.Postgres;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Notices on their way to real receivers. */
class NoticeDeliveryTest {
    private record Request(Headers headers, String body) {}

    private static final ObjectMapper JSON = new ObjectMapper();

    private final List<Request> taken = new CopyOnWriteArrayList<>();
    private final AtomicInteger status = new AtomicInteger(200);
    private HttpServer server;

    @TempDir
    Path folder;

    @BeforeEach
    void listen() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            int answer = status.get();
            String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
            if (answer == 200) {
                taken.add(new Request(exchange.getRequestHeaders(), body));
            }
            if (answer == 429) {
                exchange.getResponseHeaders().add("Retry-After", "600");
            }
            exchange.sendResponseHeaders(answer, -1);
            exchange.close();
        });
        server.start();
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    @Test
    void eachFormatKeepsADevicesWordsAsText() throws Exception {
        Alert alert = new Alert("Kühlung", "pi", "probe", 5, 0, false, "<!channel> & " + "é".repeat(999));
        Notice notice = NoticeText.started(7, Collections.nCopies(1_000, alert));
        for (Receiver receiver : settings(hook("json") + hook("slack") + hook("ntfy") + "token = 'tk_1'")
                .receivers
                .values()) {
            receiver.send(notice);
        }

        JsonNode json = JSON.readTree(taken.get(0).body());
        assertEquals(
                "started Kühlung 1000 100 pi",
                String.join(
                        " ",
                        json.get("event").asText(),
                        json.get("rule").asText(),
                        json.get("count").asText(),
                        "" + json.get("alerts").size(),
                        json.at("/alerts/0/device").asText()));
        assertTrue(JSON.readTree(taken.get(1).body()).get("text").asText().contains("\npi: &lt;!channel&gt; &amp; é"));
        Request ntfy = taken.get(2);
        assertEquals("=?UTF-8?B?S8O8aGx1bmcgKHBpKQ==?=", ntfy.headers().getFirst("Title"));
        assertEquals("Bearer tk_1", ntfy.headers().getFirst("Authorization"));
        assertTrue(ntfy.body().contains("and 990 more") && ntfy.body().getBytes(UTF_8).length <= 4096);
    }

    @Test
    void aWebhookThatAsksToBeLeftAloneIs() {
        Receiver receiver = settings(hook("json")).receivers.get("webhook");
        for (int answer : new int[] {429, 200}) {
            status.set(answer);
            IOException failure = assertThrows(IOException.class, () -> receiver.send(NoticeText.test(0)));
            assertTrue(failure.getMessage().contains("answered 429"), failure.getMessage());
        }
        assertEquals(List.of(), taken);
    }

    @Test
    void noticesWaitInOrderForAReceiverThatIsDownAndOneThatItRejectsHoldsUpNone() throws Exception {
        try (StoredFleet fleet = new StoredFleet(folder)) {
            List.of("first", "second", "third").forEach(device -> fleet.raise("Rule", device, ""));
            Courier courier = new Courier(
                    "webhook",
                    settings(hook("json")).receivers.get("webhook"),
                    fleet.store().alerts());
            status.set(400);
            courier.step();
            status.set(503);
            assertEquals(List.of(1_000L, 2_000L), List.of(courier.step(), courier.step()));
            AlertReport.Delivery behind =
                    fleet.readings().alerts(null, 0).deliveries().get(0);
            assertEquals(2, behind.waitingNotices());
            assertTrue(behind.problem().contains("503") && !behind.problem().contains("secret"), behind.problem());

            status.set(200);
            courier = new Courier(
                    "webhook",
                    settings(hook("json")).receivers.get("webhook"),
                    fleet.store().alerts());
            for (int i = 0; i < 4; i++) {
                courier.step();
            }
            assertEquals(List.of("Rule (second)", "Rule (third)"), titles());
        }
    }

    @Test
    void theTestNoticeTellsWhichReceiverFails() throws Exception {
        String dead = "[[webhook]]\nurl = 'http://127.0.0.1:" + Loopback.freePort() + "/secret'";
        Map<String, Optional<String>> problems = settings(hook("json") + dead).sendTest();

        assertEquals(List.of("Test notice from Pith"), titles());
        assertEquals(Optional.empty(), problems.get("webhook"));
        assertTrue(problems.get("webhook-2").orElseThrow().matches("Cannot reach 127.0.0.1:\\d+: no connection.*"));
    }

    @Test
    void aNoticeIsPublishedOnItsTopic() throws Exception {
        try (Mosquitto broker = Mosquitto.start(folder);
                MqttPeer subscriber = MqttPeer.connect(Broker.at(BrokerUrl.parse(broker.url())), "farm/help")) {
            settings("[[mqtt]]\nurl = '" + broker.url() + "'\ntopic = 'farm/help'")
                    .sendTest();
            subscriber.awaitMessages(1);
            assertEquals(
                    "test",
                    JSON.readTree(subscriber.received.get(0).payload())
                            .get("event")
                            .asText());
        }
    }

    @Test
    void aNoticeTooLargeForTheBrokerLosesItsListOrIsRejected() throws Exception {
        String large = "\"" + "x".repeat(9_000) + "\"";
        try (Mosquitto broker = Mosquitto.start(folder, "max_packet_size 4096");
                MqttPeer subscriber = MqttPeer.connect(Broker.at(BrokerUrl.parse(broker.url())), "pith/alerts");
                Receiver receiver =
                        new MqttReceiver(Settings.parse("url = '" + broker.url() + "'", Path.of("gateway.toml")))) {
            assertThrows(
                    Receiver.RejectedException.class,
                    () -> receiver.send(new Notice(1, 0, "r", "started", 1, "t", large, "[]")));
            receiver.send(new Notice(2, 0, "r", "started", 100, "t", "", "[" + large + "]"));
            subscriber.awaitMessages(1);
            JsonNode notice = JSON.readTree(subscriber.received.get(0).payload());
            assertEquals(100, notice.get("count").intValue());
            assertEquals("[]", notice.get("alerts").toString());
        }
    }

    @Test
    @Tag("slow")
    void oneGatewayOfAClusterSendsAndAnotherTakesOver() throws Exception {
        String toml = "[[rule]]\nwhen = 'over-budget'\nclear-after = '1s'\n" + hook("json");
        try (Postgres postgres = Postgres.start()) {
            StoreSettings shared = StoreSettings.postgres(postgres.newDatabase());
            try (StoredFleet one = new StoredFleet(shared, InstantSource.system());
                    StoredFleet other = new StoredFleet(shared, InstantSource.system())) {
                one.add("pi", Samples.counting(0, 1));
                Alerts first =
                        Alerts.start(settings(toml), one.readings(), one.store().alerts());
                Await.until(
                        "the first leads",
                        () -> !one.readings().alerts(null, 0).deliveries().isEmpty());
                try (Alerts unused = Alerts.start(
                        settings(toml), other.readings(), other.store().alerts())) {
                    assertFalse(other.store().alerts().lease(System.currentTimeMillis()));
                    assertFalse(other.store().alerts().save(List.of(), List.of(), List.of(NoticeText.test(0))));
                    one.tell("pi", Samples.inTrouble());
                    Await.until("it is told", () -> !taken.isEmpty());
                    first.close();
                    one.tell("pi", TaggedFields.NONE.with(FieldTag.SEND_MODE, 1).with(FieldTag.BUDGET_KILOBYTES, 0));
                    Await.until("its end is told", () -> taken.size() > 1);
                }
            }
        }
        assertEquals(List.of("Budget will not last (pi)", "Ended: Budget will not last (pi)"), titles());
    }

    private List<String> titles() throws IOException {
        List<String> titles = new ArrayList<>();
        for (Request request : taken) {
            titles.add(JSON.readTree(request.body()).get("title").asText());
        }
        return titles;
    }

    private String hook(String format) {
        return "[[webhook]]\nformat = '" + format + "'\nurl = 'http://127.0.0.1:"
                + server.getAddress().getPort() + "/secret'\n";
    }

    private static AlertSettings settings(String toml) {
        return AlertSettings.read(Settings.parse(toml, Path.of("gateway.toml")));
    }
}
