package dev.pith.io.mqtt;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.io.mqtt.Link.Outcome;
import dev.pith.io.settings.Settings;
import dev.pith.testing.Await;
import dev.pith.testing.Mosquitto;
import dev.pith.testing.MqttPeer;
import dev.pith.testing.Relay;
import dev.pith.testing.Relay.Mode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Links that are cut, go silent, or lead to an older broker. */
class BadLinkTest {
    private static final LinkOptions OPTIONS = LinkOptions.named("test").subscribing("t");

    private Mosquitto mosquitto;
    private Relay relay;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException, InterruptedException {
        mosquitto = Mosquitto.start(folder);
        relay = new Relay(mosquitto.port(), Mode.PASS);
    }

    @AfterEach
    void stop() throws IOException {
        if (relay != null) {
            relay.close();
            mosquitto.close();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"5", "3.1.1"})
    void sendingResumesAfterALinkGoesSilentWithAFullWindow(String version) throws Exception {
        try (MqttPeer peer = eagerPeer(broker(version, "2s"))) {
            peer.awaitConnection();
            relay.silence();
            List<Outcome> outcomes = new CopyOnWriteArrayList<>();
            for (int i = 0; i < 2 * MqttSession.MAX_WINDOW; i++) {
                assertTrue(peer.link.publish(Publication.atLeastOnce("t", new byte[10]), outcomes::add));
            }
            peer.awaitConnection();

            assertEquals(Collections.nCopies(2 * MqttSession.MAX_WINDOW, Outcome.LOST), outcomes);
            assertEquals(Outcome.SENT, peer.publish("t", "again"));
            peer.awaitMessages(1);
            assertEquals(List.of("t again"), peer.heard());
        }
    }

    /** Paho sleeps for 0.3 s in each connect, so a hundred links share the thousand. */
    @Test
    @Tag("slow")
    void aThousandCutsWithAFullWindowLeakNoThreadAndNoMemory() throws Exception {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        List<MqttPeer> peers = new ArrayList<>();
        try {
            for (int i = 0; i < 100; i++) {
                peers.add(eagerPeer(broker(i % 2 == 0 ? "5" : "3.1.1", "10m")));
            }
            awaitAll(peers);
            cutWithFullWindows(peers);
            long heapBefore = heapInUse();
            for (int round = 0; round < 10; round++) {
                cutWithFullWindows(peers);
            }

            // A link has a thread of its own and four of Paho's. A connection that stayed would hold over 100 KB.
            Await.until("old threads end", () -> threadsBeside(before) <= 5L * peers.size());
            long grownBytes = heapInUse() - heapBefore;
            assertTrue(grownBytes < 2 << 20, grownBytes + " bytes");
            assertEquals(Outcome.SENT, peers.get(0).publish("t", "again"));
        } finally {
            peers.forEach(MqttPeer::close);
        }
        Await.until("all threads end", () -> threadsBeside(before) == 0);
    }

    @Test
    @Tag("slow")
    void aPeerThatAcceptsAndHangsUpLeaksNoThread() throws Exception {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        relay.setMode(Mode.HANG_UP);
        try (MqttPeer peer = eagerPeer(broker("5", "10m"))) {
            Await.until("it has tried often", () -> peer.reasons.size() >= 5);
            relay.setMode(Mode.PASS);
            peer.awaitConnection();
        }
        Await.until("all threads end", () -> threadsBeside(before) == 0);
    }

    @ParameterizedTest
    @EnumSource(names = {"REFUSE_MQTT_5", "HANG_UP_ON_MQTT_5"})
    void aBrokerThatKnowsNoMqtt5IsSpokenToIn311(Mode mode) throws Exception {
        relay.setMode(mode);
        try (MqttPeer peer = MqttPeer.connect(broker("5", "10m"), "t")) {
            assertEquals(Outcome.SENT, peer.publish("t", "older"));
            peer.awaitMessages(1);
            assertEquals(List.of(), peer.reasons);
            assertEquals(2, relay.connections.get());
        }
    }

    @Test
    @Tag("slow")
    void anIdleLinkAsksToPingEveryTenMinutesAndSendsNothingButPings() throws Exception {
        MqttLink.check(Broker.at(BrokerUrl.parse(relay.url())), OPTIONS);
        assertTrue(mosquitto.log().contains("k600"), mosquitto.log());

        try (MqttPeer peer = MqttPeer.connect(broker("5", "2s"), "t")) {
            long startBytes = relay.bytes.get();
            long startNanos = System.nanoTime();
            Await.until("a ping is answered", () -> relay.bytes.get() >= startBytes + 4);
            long idleBytes = relay.bytes.get() - startBytes;
            long intervals =
                    1 + Duration.ofNanos(System.nanoTime() - startNanos).toSeconds() / 2;
            assertTrue(idleBytes <= 4 * intervals, idleBytes + " bytes in " + intervals + " intervals");
            assertEquals(List.of(), peer.reasons);
        }
    }

    @Test
    @Tag("slow")
    void aPingRidesWithTheFirstMessageAfterAnUntriedPause() throws Exception {
        try (MqttPeer peer = MqttPeer.connect(broker("3.1.1", "10m"))) {
            TimeUnit.NANOSECONDS.sleep(IdleTimeout.SHORTEST_NANOS);
            long startBytes = relay.bytes.get();
            peer.link.publish(Publication.atMostOnce("t", new byte[1]));
            Await.until("six bytes of message, a ping and its answer pass", () -> relay.bytes.get() == startBytes + 10);
        }
    }

    private void cutWithFullWindows(List<MqttPeer> peers) throws IOException, InterruptedException {
        relay.silence();
        AtomicInteger unanswered = new AtomicInteger();
        for (MqttPeer peer : peers) {
            for (int i = 0; i <= MqttSession.MAX_WINDOW; i++) {
                unanswered.incrementAndGet();
                assertTrue(peer.link.publish(
                        Publication.atLeastOnce("t", new byte[2_000]), outcome -> unanswered.decrementAndGet()));
            }
        }
        relay.cut();
        awaitAll(peers);
        assertEquals(0, unanswered.get());
    }

    private static MqttPeer eagerPeer(Broker broker) {
        return new MqttPeer(listener -> new MqttLink(broker, OPTIONS, listener, Duration.ofMillis(10)));
    }

    private static void awaitAll(List<MqttPeer> peers) throws InterruptedException {
        for (MqttPeer peer : peers) {
            peer.awaitConnection();
        }
    }

    private static long threadsBeside(Set<Thread> earlier) {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> !earlier.contains(thread) && !thread.getName().equals(Relay.THREAD))
                .count();
    }

    /** The serial collector leaves some garbage in place, but for every fourth collection. */
    private static long heapInUse() {
        long least = Long.MAX_VALUE;
        for (int collection = 0; collection < 4; collection++) {
            System.gc();
            least = Math.min(
                    least,
                    Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory());
        }
        return least;
    }

    private Broker broker(String version, String keepAlive) {
        String toml = "url = '%s'\nmqtt-version = '%s'\nkeep-alive = '%s'".formatted(relay.url(), version, keepAlive);
        return Broker.read(Settings.parse(toml, Path.of("test.toml")));
    }
}
