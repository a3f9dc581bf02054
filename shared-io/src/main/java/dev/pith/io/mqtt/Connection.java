package dev.pith.io.mqtt;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.pith.io.mqtt.Link.Outcome;
import dev.pith.io.mqtt.LinkFailure.Kind;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One connection from its first packet to its last, with a socket, a Paho client and threads that all end with it. */
final class Connection implements MqttSession.Events, AutoCloseable {
    /** A reader, a writer, one for callbacks, and one that connects, and then writes our pings and goodbye. */
    private static final int PAHO_THREADS = 4;

    /** When so many messages wait for the listener, we stop reading, and the broker must hold the rest. */
    private static final int MAX_ARRIVALS = 16;

    private static final Arrival WAKE_UP = new Arrival(Publication.atMostOnce("", new byte[0]), Receipt.NONE);

    private static final long HANG_UP_TICK_NANOS = MILLISECONDS.toNanos(20);

    /** How long a broker gets to close its end, when we are in a hurry. */
    private static final long BRIEF_NANOS = SECONDS.toNanos(1);

    private final Transport transport;
    private final boolean keepsSession;
    private final CountDownLatch ended = new CountDownLatch(1);
    private final BlockingQueue<Arrival> arrivals = new ArrayBlockingQueue<>(MAX_ARRIVALS);
    private final AtomicReference<@Nullable LinkFailure> failure = new AtomicReference<>();
    private final ScheduledExecutorService threads = Executors.newScheduledThreadPool(PAHO_THREADS, task -> {
        Thread thread = new Thread(task, "mqtt");
        thread.setDaemon(true);
        return thread;
    });
    private volatile @Nullable MqttSession session;
    private volatile @Nullable Outbox outbox;
    private volatile int window;
    private volatile boolean hangingUp;
    private volatile boolean hurried;
    private volatile boolean saidGoodbye;

    Connection(TrafficCounter traffic, boolean keepsSession) {
        this.keepsSession = keepsSession;
        transport = new Transport(traffic);
    }

    /** Connects and logs in. */
    ConnAck open(Broker broker, TlsClient tls, String clientId, boolean mqtt3) throws LinkFailure {
        transport.open(broker.url(), tls);
        window = mqtt3 ? Receipt.MQTT_3_WINDOW : Receipt.MAX_WINDOW;
        MqttSession opened =
                mqtt3 ? new Mqtt3Session(clientId, threads, this) : new Mqtt5Session(clientId, threads, this);
        try {
            opened.connect(broker, transport, keepsSession);
        } catch (LinkFailure e) {
            throw transport.input().connAck().refusal(mqtt3).orElse(e);
        }
        ConnAck connAck = transport.input().connAck();
        outbox = new Outbox(opened, Math.min(MqttSession.MAX_WINDOW, connAck.receiveMaximum()), this::lost);
        session = opened;
        return connAck;
    }

    /** Returns the QoS granted. */
    int subscribe(String filter) throws LinkFailure {
        transport.input().connAck().checkFilter(filter);
        if (keepsSession && transport.input().connAck().sessionPresent()) {
            // The answer comes behind the messages that the broker has held, which nobody reads yet.
            session().renew(filter);
            return 1;
        }
        int reasonCode = session().subscribe(filter);
        if (reasonCode >= 0x80) {
            throw new LinkFailure(
                    Kind.OTHER, "the subscription to " + filter + " was refused: " + LinkFailure.explain(reasonCode));
        }
        return reasonCode;
    }

    boolean isOpen() {
        return outbox != null && failure.get() == null && !hangingUp;
    }

    boolean publish(Publication publication, Consumer<Outcome> outcome) {
        return isOpen() && outbox().offer(publication, outcome);
    }

    /** Has the packets in both directions reported. It comes before {@link #serve}, and before any message. */
    void watch(KeepAlive keepAlive) {
        transport.input().reportTo(keepAlive);
        transport.getOutputStream().reportTo(keepAlive);
    }

    /**
     * Hands messages to the receiver on this thread for as long as the connection lasts, and returns why it ended.
     *
     * @param stall how long the broker may take to confirm a message, even if it answers pings
     */
    LinkFailure serve(BiConsumer<Publication, Receipt> receiver, KeepAlive keepAlive, Duration stall)
            throws InterruptedException {
        long goodbyeNanos = 0;
        long goodbyeDeadlineNanos = 0;
        while (true) {
            LinkFailure reason = failure.get();
            long tickNanos = hangingUp ? HANG_UP_TICK_NANOS : keepAlive.tickNanos();
            Arrival arrival = arrivals.poll(reason == null ? tickNanos : 0, NANOSECONDS);
            if (arrival == null && reason != null) {
                return reason;
            }
            if (arrival != null && arrival != WAKE_UP) {
                receiver.accept(arrival.publication, arrival.receipt);
            }
            long now = System.nanoTime();
            if (saidGoodbye) {
                // The broker closes its end when it has read everything, which on a slow link takes a while.
                if (now - goodbyeDeadlineNanos > 0 || (hurried && now - goodbyeNanos > BRIEF_NANOS)) {
                    lost(LinkFailure.deliberate());
                }
            } else if (hangingUp && outbox().isEmpty()) {
                goodbyeNanos = now;
                goodbyeDeadlineNanos = keepAlive.answerDeadlineNanos(now);
                saidGoodbye = true;
                write(transport.getOutputStream()::disconnect);
            } else if (arrival == null && (keepAlive.isDead(now) || outbox().isStalled(stall))) {
                // Judged only when nothing waits for the receiver, since until then we may not have been reading.
                lost(new LinkFailure(keepAlive.isDead(now) ? Kind.SILENT : Kind.OTHER, "the link has gone silent."));
            } else if (keepAlive.asksAfterTcp(now) && transport.isStuck()) {
                keepAlive.pingAtOnce(now);
            } else if (keepAlive.pingNow(now)) {
                write(transport.getOutputStream()::ping);
            }
        }
    }

    /** Has {@link #serve} say goodbye once the queue is empty. It does not block. */
    void hangUp() {
        hangingUp = true;
        arrivals.offer(WAKE_UP);
    }

    /** Cuts short the wait after a goodbye, since the next connection is wanted. */
    void hurry() {
        hurried = true;
    }

    /** A link that also publishes leaves the writing to Paho, since behind its messages a write may block. */
    private void confirm(int messageId) {
        try {
            if (failure.get() == null && keepsSession) {
                transport.getOutputStream().confirm(messageId);
            } else if (failure.get() == null) {
                session().confirm(messageId);
            }
        } catch (LinkFailure e) {
            lost(e);
        } catch (IOException e) {
            lost(MqttSession.broken(new IOException(e), false));
        }
    }

    /** Lets queued messages go out, for a moment at most, and says goodbye. */
    void disconnect() throws InterruptedException {
        if (outbox != null && failure.get() == null) {
            outbox().awaitEmpty(Duration.ofSeconds(2));
            write(transport.getOutputStream()::disconnect);
            var unused = ended.await(BRIEF_NANOS, NANOSECONDS);
        }
        lost(LinkFailure.deliberate());
    }

    /** On another thread, since a write to a dead link may block. */
    private void write(Write write) {
        try {
            threads.execute(() -> {
                try {
                    write.run();
                } catch (IOException e) {
                    lost(MqttSession.broken(new IOException(e), false));
                }
            });
        } catch (RejectedExecutionException closed) {
            // There is nothing left to write to.
        }
    }

    @Override
    public void arrived(Publication publication, int messageId) {
        Receipt receipt = publication.confirmed()
                ? new Receipt(messageId, transport.input().connAck().sessionPresent(), window, () -> confirm(messageId))
                : Receipt.NONE;
        try {
            arrivals.put(new Arrival(publication, receipt));
        } catch (InterruptedException ending) {
            Thread.currentThread().interrupt();
        }
    }

    /** Ends the connection, from any thread. The first reason given is the one that is reported. */
    @Override
    public void lost(LinkFailure reason) {
        if (failure.compareAndSet(null, saidGoodbye ? LinkFailure.deliberate() : reason)) {
            transport.close();
            ended.countDown();
            arrivals.offer(WAKE_UP);
        }
    }

    @Override
    public void close() {
        transport.close();
        threads.shutdownNow();
        Outbox open = outbox;
        if (open != null) {
            open.close();
        }
    }

    private MqttSession session() {
        return Objects.requireNonNull(session, "not open");
    }

    private Outbox outbox() {
        return Objects.requireNonNull(outbox, "not open");
    }

    private interface Write {
        void run() throws IOException;
    }

    private static final class Arrival {
        final Publication publication;
        final Receipt receipt;

        Arrival(Publication publication, Receipt receipt) {
            this.publication = publication;
            this.receipt = receipt;
        }
    }
}
