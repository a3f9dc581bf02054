package dev.pith.agent.recorder;

import dev.pith.agent.pace.DataPlan;
import dev.pith.agent.uplink.Inbox;
import dev.pith.agent.uplink.Uplink;
import dev.pith.io.cli.Cli;
import dev.pith.io.cli.UserException;
import dev.pith.io.mqtt.Broker;
import dev.pith.io.mqtt.LinkOptions;
import dev.pith.io.mqtt.MqttLink;
import dev.pith.io.mqtt.Topics;
import dev.pith.io.protocol.TaggedFields;
import java.io.IOException;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The thread that steps a recorder and its uplink. Any thread may call these methods. */
public final class Delivery implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Delivery.class);

    /** The longest sleep, and so the longest that a clock step or an overdue ack goes unseen. */
    private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

    /** How long a closing agent waits for the gateway. What is left goes out after the next start. */
    private static final long CLOSING_NANOS = TimeUnit.SECONDS.toNanos(3);

    private static final long STALL_NANOS = TimeUnit.SECONDS.toNanos(60);

    private final Recorder recorder;
    private final MqttLink link;
    private final Uplink uplink;
    private final Thread thread;
    private final Queue<CompletableFuture<Void>> waiters = new ConcurrentLinkedQueue<>();
    private final CountDownLatch ended = new CountDownLatch(1);
    private volatile boolean closing;
    private volatile long lastStepNanos = System.nanoTime();
    private volatile DeliveryStatus status;
    private boolean unreadable;

    private Delivery(Recorder recorder, String device, Broker broker, Topics topics, DataPlan plan) {
        this.recorder = recorder;
        thread = new Thread(this::run, "pith-delivery");
        thread.setDaemon(true);
        Runnable wake = () -> LockSupport.unpark(thread);
        recorder.onWork(wake);
        Inbox inbox = new Inbox(wake);
        link = new MqttLink(
                broker,
                LinkOptions.named(device).subscribing(topics.ack(device)).metered(),
                inbox);
        uplink = recorder.uplink(link, inbox, topics.up(device), plan);
        status = recorder.status(uplink);
    }

    /** Takes over the recorder, and returns without waiting for the network. */
    public static Delivery start(Recorder recorder, String device, Broker broker, Topics topics, DataPlan plan) {
        Delivery delivery = new Delivery(recorder, device, broker, topics, plan);
        delivery.stepUplink(); // A budget that is spent keeps the link from connecting at all.
        delivery.link.start();
        delivery.thread.start();
        return delivery;
    }

    public DeliveryStatus status() {
        return status;
    }

    /** Has all that waits sent now, as far as the budget allows. The outcome says whether all of it arrived. */
    public CompletableFuture<Boolean> sendNow() {
        CompletableFuture<Boolean> outcome = uplink.sendNow();
        LockSupport.unpark(thread);
        return outcome;
    }

    /** For changing its login, and keeping what it learns. */
    public MqttLink link() {
        return link;
    }

    public void setPlan(DataPlan plan) {
        uplink.setPlan(plan);
    }

    /** Sets fields of the device's status. Those that have changed go to the gateway with the next send. */
    public void tell(TaggedFields fields) {
        uplink.tell(fields);
    }

    /** Sets who is given the fields of each ack. It is called on the delivery thread, and must not block. */
    public void onRequests(Consumer<TaggedFields> listener) {
        uplink.onRequests(listener);
    }

    /** Whether it has been closed, or has failed. Either way, no more rows are recorded. */
    public boolean hasEnded() {
        return ended.getCount() == 0;
    }

    /** False if the thread has died, or the disk has held it for a minute. */
    public boolean isAlive() {
        return !hasEnded() && System.nanoTime() - lastStepNanos < STALL_NANOS;
    }

    /**
     * Flushes, and waits for as long as it takes the gateway to acknowledge every row.
     *
     * @throws UserException if the gateway refuses them, or delivery is closed first
     */
    public void awaitAcknowledged() throws InterruptedException {
        CompletableFuture<Void> done = new CompletableFuture<>();
        waiters.add(done);
        if (hasEnded()) {
            releaseWaiters();
        }
        LockSupport.unpark(thread);
        try {
            done.get();
        } catch (ExecutionException e) {
            String cause = Objects.requireNonNull(e.getCause()).getMessage();
            throw new UserException(cause + " The rows that are left stay in the spool.", e);
        }
    }

    /** Seals and syncs every row, gives the gateway a moment to take them, and closes the recorder. */
    @Override
    public void close() {
        closing = true;
        LockSupport.unpark(thread);
        boolean interrupted = false;
        while (!hasEnded()) {
            try {
                ended.await();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        try (recorder) {
            try (link) {
                while (!closing) {
                    step();
                    LockSupport.parkNanos(Math.min(POLL_NANOS, recorder.nanosUntilDue()));
                }
                disconnect();
            }
            uplink.settle();
        } catch (IOException e) {
            LOG.warn("The spool did not close cleanly: {}", Cli.explain(e));
        } finally {
            ended.countDown();
            releaseWaiters();
        }
    }

    private void step() {
        boolean waitedFor = !waiters.isEmpty();
        recorder.setWaiting(waitedFor);
        recorder.step();
        if (waitedFor) {
            recorder.flush();
        }
        stepUplink();
        if (recorder.retryWrite()) {
            LockSupport.unpark(thread); // An ack has made room, so there is more to send.
        }
        status = recorder.status(uplink);
        lastStepNanos = System.nanoTime();
        String refusal = recorder.refusal() != null ? recorder.refusal() : uplink.refusal();
        if (waitedFor && recorder.isDelivered()) {
            waiters.remove().complete(null);
        } else if (waitedFor && refusal != null) {
            waiters.remove().completeExceptionally(new UserException(refusal));
        }
    }

    private void stepUplink() {
        try {
            uplink.step(System.nanoTime());
            unreadable = false;
        } catch (IOException e) {
            if (!unreadable) {
                LOG.warn("The spool cannot be read, and will be tried again: {}", Cli.explain(e));
            }
            unreadable = true;
        }
    }

    private void disconnect() {
        long start = System.nanoTime();
        recorder.setWaiting(true);
        while (true) {
            boolean written = recorder.finish();
            stepUplink();
            status = recorder.status(uplink);
            long leftNanos = CLOSING_NANOS - (System.nanoTime() - start);
            if ((written && recorder.isDelivered()) || uplink.problem() != null || leftNanos <= 0) {
                return;
            }
            LockSupport.parkNanos(Math.min(POLL_NANOS, leftNanos));
        }
    }

    private void releaseWaiters() {
        for (CompletableFuture<Void> waiter = waiters.poll(); waiter != null; waiter = waiters.poll()) {
            waiter.completeExceptionally(new UserException("The agent stopped before all was acknowledged."));
        }
    }
}
