package dev.pith.io.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.io.cli.UserException;
import dev.pith.io.mqtt.Link.Outcome;
import dev.pith.io.settings.Settings;
import dev.pith.testing.Await;
import dev.pith.testing.Loopback;
import dev.pith.testing.Mosquitto;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MqttLinkTest {
    private static final LinkOptions EVERYTHING = LinkOptions.named("test").subscribing("t/#");
    private static final byte[] HELLO = "hello".getBytes(UTF_8);

    private final Recorder recorder = new Recorder();

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"5", "3.1.1"})
    void aBurstFarBeyondTheWindowArrivesInOrderAndOnTheRightTopics(String version) throws Exception {
        try (Mosquitto mosquitto = Mosquitto.start(folder, "max_queued_messages 5000", "set_tcp_nodelay true");
                Link link = new MqttLink(broker(mosquitto.url(), version), EVERYTHING, recorder).start()) {
            recorder.awaitConnections(1);
            for (int i = 0; i < 1_000; i++) {
                assertTrue(link.publish(Publication.atLeastOnce(
                        "t/" + i % 30, Integer.toString(i).getBytes(UTF_8))));
            }
            recorder.awaitMessages(1_000);
            for (int i = 0; i < 1_000; i++) {
                assertTrue(link.publish(Publication.atMostOnce(
                        "t/" + i % 30, Integer.toString(i).getBytes(UTF_8))));
            }
            recorder.awaitMessages(2_000);

            for (int i = 0; i < 2_000; i++) {
                assertEquals("t/" + i % 1_000 % 30, recorder.received.get(i).topic());
                assertEquals(
                        Integer.toString(i % 1_000),
                        new String(recorder.received.get(i).payload(), UTF_8));
            }
            assertEquals(List.of(), recorder.reasons);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"5", "3.1.1"})
    void subscribesAgainWhenTheBrokerComesBackEmpty(String version) throws Exception {
        try (Mosquitto mosquitto = Mosquitto.start(folder);
                Link link = new MqttLink(broker(mosquitto.url(), version), EVERYTHING, recorder).start()) {
            recorder.awaitConnections(1);
            mosquitto.kill();
            Await.until("the loss is noticed", () -> !recorder.reasons.isEmpty());
            assertFalse(link.publish(Publication.atLeastOnce("t/early", HELLO)));

            mosquitto.restart();
            recorder.awaitConnections(2);
            assertTrue(link.publish(Publication.atLeastOnce("t/late", HELLO)));
            recorder.awaitMessages(1);
            assertEquals("t/late", recorder.received.get(0).topic());
        }
    }

    @Test
    void tellsARefusalFromAMessageThatNobodyWants() throws Exception {
        Path acl = Files.writeString(folder.resolve("acl"), "topic readwrite t/#\ntopic write unheard\n");
        try (Mosquitto mosquitto = Mosquitto.start(folder, "acl_file " + acl);
                Link link = new MqttLink(broker(mosquitto.url(), "5"), EVERYTHING, recorder).start()) {
            recorder.awaitConnections(1);
            assertEquals(Outcome.SENT, outcome(link, "t/a"));
            assertEquals(Outcome.NO_SUBSCRIBER, outcome(link, "unheard"));
            assertEquals(Outcome.REFUSED, outcome(link, "forbidden"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"5", "3.1.1"})
    void aHugeMessageIsCutShortAndTheNextOneIsWhole(String version) throws Exception {
        try (Mosquitto mosquitto = Mosquitto.start(folder);
                Link link = new MqttLink(broker(mosquitto.url(), version), EVERYTHING, recorder).start()) {
            recorder.awaitConnections(1);
            link.publish(Publication.atLeastOnce("t/huge", new byte[5 << 20]));
            link.publish(Publication.atLeastOnce("t/small", HELLO));
            recorder.awaitMessages(2);

            assertTrue(recorder.received.get(0).payload().length < Session.MAX_PACKET_BYTES);
            assertEquals("hello", new String(recorder.received.get(1).payload(), UTF_8));
            assertEquals(List.of(), recorder.reasons);
        }
    }

    @Test
    void theWillIsPublishedWhenTheLinkBreaksButNotWhenItIsClosed() throws Exception {
        LinkOptions mortal = LinkOptions.named("mortal").withWill(Publication.atLeastOnce("t/will", HELLO));
        try (Mosquitto mosquitto = Mosquitto.start(folder);
                Link watcher = new MqttLink(broker(mosquitto.url(), "5"), EVERYTHING, recorder).start()) {
            recorder.awaitConnections(1);
            Recorder own = new Recorder();
            try (Link link = new MqttLink(broker(mosquitto.url(), "5"), mortal, own).start()) {
                own.awaitConnections(1);
                link.reconnect("a test.");
                own.awaitConnections(2);
            }
            Await.until(
                    "the broker has seen the goodbye",
                    () -> mosquitto.log().matches("(?s).*mortal-\\w+ disconnected.*"));
            watcher.publish(Publication.atLeastOnce("t/end", HELLO));
            recorder.awaitMessages(2);

            assertEquals(
                    List.of("t/will", "t/end"),
                    recorder.received.stream().map(Publication::topic).toList());
        }
    }

    @Test
    void checkExplainsWhatIsWrong() throws Exception {
        assertTrue(refusal("tcp://127.0.0.1:" + Loopback.freePort(), "5").contains("nothing listens there"));
        try (Mosquitto mosquitto = Mosquitto.start(folder, "allow_anonymous false")) {
            assertTrue(refusal(mosquitto.url(), "5").contains("username and password"));
            assertTrue(refusal(mosquitto.url(), "3.1.1").contains("username and password"));
            assertTrue(refusal("ssl://127.0.0.1:" + mosquitto.port(), "5").contains("speaks TLS"));
        }
    }

    private static String refusal(String url, String version) {
        return assertThrows(UserException.class, () -> MqttLink.check(broker(url, version), EVERYTHING))
                .getMessage();
    }

    private static Outcome outcome(Link link, String topic) {
        CompletableFuture<Outcome> outcome = new CompletableFuture<>();
        assertTrue(link.publish(Publication.atLeastOnce(topic, HELLO), outcome::complete));
        return outcome.join();
    }

    private static Broker broker(String url, String version) {
        return Broker.read(Settings.parse("url='" + url + "'\nmqtt-version='" + version + "'", Path.of("test.toml")));
    }
}
