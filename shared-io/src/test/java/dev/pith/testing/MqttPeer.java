package dev.pith.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.io.mqtt.Broker;
import dev.pith.io.mqtt.Link;
import dev.pith.io.mqtt.Link.Outcome;
import dev.pith.io.mqtt.LinkOptions;
import dev.pith.io.mqtt.MqttLink;
import dev.pith.io.mqtt.Publication;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** A client of a broker that keeps all that it is told. */
public final class MqttPeer implements Link.Listener, AutoCloseable {
    /** Why each connection ended, or attempt failed. */
    public final List<String> reasons = new CopyOnWriteArrayList<>();

    public final List<Publication> received = new CopyOnWriteArrayList<>();
    public final Link link;

    private final Semaphore connections = new Semaphore(0);

    /** Begins to connect. */
    public MqttPeer(Broker broker, LinkOptions options) {
        this(listener -> new MqttLink(broker, options, listener));
    }

    /** Begins to connect, with a link that the caller makes. */
    public MqttPeer(Function<Link.Listener, MqttLink> newLink) {
        link = newLink.apply(this).start();
    }

    /** Returns once it is connected and subscribed. */
    public static MqttPeer connect(Broker broker, String... filters) throws InterruptedException {
        MqttPeer peer = new MqttPeer(broker, LinkOptions.named("peer").subscribing(filters));
        peer.awaitConnection();
        return peer;
    }

    /** Waits for one more connection than has been waited for. */
    public void awaitConnection() throws InterruptedException {
        assertTrue(connections.tryAcquire(2, TimeUnit.MINUTES), () -> "No connection: " + reasons);
    }

    /** Hangs up, and returns the link's traffic once that is done. */
    public long suspend() throws InterruptedException {
        int ended = reasons.size();
        link.suspend();
        Await.until("it has hung up", () -> reasons.size() > ended);
        return link.trafficBytes();
    }

    public void resume() throws InterruptedException {
        link.resume();
        awaitConnection();
    }

    public void awaitMessages(int count) throws InterruptedException {
        Await.until(count + " messages arrive", () -> received.size() >= count);
    }

    /** Waits until a connection has ended, or an attempt failed, for a reason that holds these words. */
    public void awaitReason(String words) throws InterruptedException {
        Await.until("the link says: " + words, () -> reasons.stream().anyMatch(reason -> reason.contains(words)));
    }

    /** Publishes at QoS 1, and waits for what becomes of it. */
    public Outcome publish(String topic, String text) throws Exception {
        CompletableFuture<Outcome> outcome = new CompletableFuture<>();
        assertTrue(link.publish(Publication.atLeastOnce(topic, text.getBytes(UTF_8)), outcome::complete));
        return outcome.get(2, TimeUnit.MINUTES);
    }

    /** Each message so far, as its topic, a space and its text. */
    public List<String> heard() {
        return received.stream()
                .map(message -> message.topic() + " " + new String(message.payload(), UTF_8))
                .toList();
    }

    @Override
    public void connected() {
        connections.release();
    }

    @Override
    public void disconnected(String reason) {
        reasons.add(reason);
    }

    @Override
    public void received(Publication publication) {
        received.add(publication);
    }

    @Override
    public void close() {
        link.close();
    }
}
