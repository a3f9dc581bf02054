package dev.pith.gateway.output;

import dev.pith.io.mqtt.Broker;
import dev.pith.io.mqtt.BrokerUrl;
import dev.pith.io.mqtt.Link;
import dev.pith.io.mqtt.Link.Outcome;
import dev.pith.io.mqtt.LinkOptions;
import dev.pith.io.mqtt.MqttLink;
import dev.pith.io.mqtt.Publication;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Publishes each topic's messages in order, at a pace that the broker bears, and tells how far each topic has come. */
public final class ConfirmedPublisher implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ConfirmedPublisher.class);
    private static final int MAX_UNCONFIRMED = 32;
    private static final long FIRST_ATTEMPT_SECONDS = 20;

    /** A round ends after this long, so that progress is committed and other work gets its turn. */
    private static final long ROUND_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** For so long after a rate limit, a topic has one message on its way at a time, which a refusal cannot reorder. */
    private static final long CAREFUL_NANOS = TimeUnit.MINUTES.toNanos(10);

    /** The messages for one topic. */
    static final class Lane {
        private final String topic;
        private final List<Publication> messages;
        private int sent;
        private int done;
        private int tooLarge;
        private boolean failed;

        Lane(String topic, List<Publication> messages) {
            this.topic = topic;
            this.messages = messages;
        }

        /** How many from the first on are confirmed, or too large for the broker. */
        int done() {
            return done;
        }

        int tooLarge() {
            return tooLarge;
        }
    }

    private record Unconfirmed(Lane lane, boolean tooLarge, BlockingQueue<Outcome> outcome) {}

    private final BrokerUrl url;
    private final Link link;
    private final SendRate rate;
    private final HeldTopics held = new HeldTopics();
    private final AtomicLong connections = new AtomicLong();
    private final CountDownLatch firstAttempt = new CountDownLatch(1);
    private volatile boolean connected;
    private long carefulUntilNanos = System.nanoTime();

    public ConfirmedPublisher(Broker broker) {
        this(broker, Double.MAX_VALUE, false);
    }

    /** @param retaining whether anything is meant to be retained */
    ConfirmedPublisher(Broker broker, double maxPerSecond, boolean retaining) {
        url = broker.url();
        rate = new SendRate(maxPerSecond);
        MqttLink made = new MqttLink(broker, LinkOptions.named("pith-output").watched(), new Events(retaining));
        link = made;
        made.start();
    }

    /** Returns true when the broker has confirmed the message, and false if it is larger than the broker takes. */
    public boolean publish(Publication message) throws IOException, InterruptedException {
        requireConnection();
        Lane lane = new Lane(message.topic(), List.of(message));
        publish(List.of(lane));
        if (lane.done == 0) {
            throw new IOException(problem().orElse(url + " has not taken a message on " + lane.topic + "."));
        }
        return lane.tooLarge == 0;
    }

    /** Waits out the first attempt to connect. */
    void requireConnection() throws IOException, InterruptedException {
        if (!firstAttempt.await(FIRST_ATTEMPT_SECONDS, TimeUnit.SECONDS) || !connected) {
            throw new IOException("There is no connection to " + url + ".");
        }
    }

    /** A number that changes with each new connection, or 0 while there is none. */
    long connection() {
        return connected ? connections.get() : 0;
    }

    boolean confirms() {
        return link.confirms();
    }

    boolean retains() {
        return link.retains();
    }

    boolean holdsBack(String topic) {
        return held.isWaiting(topic);
    }

    boolean hasFailed(String topic) {
        return held.hasFailed(topic);
    }

    Optional<String> problem() {
        return held.problem();
    }

    /** Sends what it can in about a second or two. The lanes say how much that was. */
    void publish(Collection<Lane> lanes) throws InterruptedException {
        // A topic that has failed goes last and alone, since a broker may answer it by hanging up.
        List<Lane> doubtful =
                lanes.stream().filter(lane -> held.hasFailed(lane.topic)).toList();
        boolean goOn = round(
                lanes.stream().filter(lane -> !held.hasFailed(lane.topic)).toList(), System.nanoTime() + ROUND_NANOS);
        long endNanos = System.nanoTime() + ROUND_NANOS;
        for (Lane lane : doubtful) {
            if (goOn && !held.isWaiting(lane.topic)) {
                goOn = round(List.of(lane), endNanos);
            }
        }
    }

    @Override
    public void close() {
        link.close();
    }

    /** Gives the lanes a message each in turn. Returns false if the broker has pushed back, or is gone. */
    private boolean round(List<Lane> lanes, long endNanos) throws InterruptedException {
        Set<Lane> ready = new LinkedHashSet<>(lanes);
        Queue<Unconfirmed> window = new ArrayDeque<>();
        boolean goOn = true;
        while (true) {
            Unconfirmed oldest = window.peek();
            boolean maySend = goOn && !ready.isEmpty() && endNanos - System.nanoTime() > 0;
            if (oldest != null && (!maySend || window.size() == MAX_UNCONFIRMED || !oldest.outcome.isEmpty())) {
                goOn &= settle(window.remove(), goOn);
                ready.add(oldest.lane);
            } else if (maySend) {
                Lane lane = ready.iterator().next();
                ready.remove(lane);
                if (hasRoom(lane)) {
                    goOn = send(lane, window);
                    ready.add(lane);
                }
            } else {
                return goOn;
            }
        }
    }

    /** A lane starts with one message, and earns room for more, so that a refused topic is sent only that one. */
    private boolean hasRoom(Lane lane) {
        int allowed = carefulUntilNanos - System.nanoTime() > 0 ? 1 : 1 + lane.done;
        return !lane.failed && lane.sent < lane.messages.size() && lane.sent - lane.done < allowed;
    }

    private boolean send(Lane lane, Queue<Unconfirmed> window) throws InterruptedException {
        Publication message = lane.messages.get(lane.sent);
        BlockingQueue<Outcome> outcome = new ArrayBlockingQueue<>(1);
        rate.awaitTurn();
        boolean tooLarge = message.payload().length > link.maxPayloadBytes(lane.topic);
        if (!link.publish(message, outcome::add)) {
            return false;
        }
        lane.sent++;
        return window.add(new Unconfirmed(lane, tooLarge, outcome));
    }

    /**
     * Waits for an outcome. The link gives every message one, if need be by ending a connection that has fallen silent.
     *
     * @param first whether nothing before it in this round was lost or throttled, so that it may be the cause
     * @return false if it was lost or throttled
     */
    private boolean settle(Unconfirmed message, boolean first) throws InterruptedException {
        Lane lane = message.lane;
        Outcome outcome = message.outcome.take();
        boolean pushedBack = outcome == Outcome.LOST || outcome == Outcome.THROTTLED;
        if (lane.failed) {
            return !pushedBack;
        }
        if (outcome == Outcome.SENT || outcome == Outcome.NO_SUBSCRIBER || (message.tooLarge && !pushedBack)) {
            lane.done++;
            lane.tooLarge += message.tooLarge ? 1 : 0;
            held.succeeded(lane.topic);
            return true;
        }
        lane.failed = true;
        if (outcome == Outcome.THROTTLED) {
            carefulUntilNanos = System.nanoTime() + CAREFUL_NANOS;
        }
        // Some brokers answer too many messages by hanging up. A topic that fails again is no sign of that.
        if (pushedBack && first && !held.hasFailed(lane.topic)) {
            rate.slowDown();
        }
        if (first || !pushedBack) {
            held.failed(lane.topic, explain(outcome, lane.topic), !pushedBack);
        }
        return !pushedBack;
    }

    private String explain(Outcome failure, String topic) {
        return switch (failure) {
            case THROTTLED -> "A quota at " + url + " is used up. Raise it, or set max-rate.";
            case LOST ->
                url + " hangs up at each message on " + topic + ". Check that this user may publish there, and"
                        + " that the broker allows QoS 1, retained messages, and messages of that size.";
            default -> url + " refuses messages on " + topic + ". Let this user publish there.";
        };
    }

    private final class Events implements Link.Listener {
        private final boolean retaining;

        Events(boolean retaining) {
            this.retaining = retaining;
        }

        @Override
        public void connected() {
            if (!confirms()) {
                LOG.warn(
                        "{} allows only QoS 0, so it confirms nothing, and rows that are on their way when a connection"
                                + " breaks are not sent again. Allow QoS 1 there to have each row at least once.",
                        url);
            }
            if (retaining && !retains()) {
                LOG.warn(
                        "{} keeps no retained messages, so Home Assistant loses its sensors whenever it restarts, until"
                                + " the gateway connects again. Allow retained messages there.",
                        url);
            }
            connections.incrementAndGet();
            connected = true;
            firstAttempt.countDown();
        }

        @Override
        public void disconnected(String reason) {
            connected = false;
            firstAttempt.countDown();
        }

        @Override
        public void received(Publication publication) {
            // Nothing is subscribed to.
        }
    }
}
