package dev.pith.gateway.ingest;

import dev.pith.codec.message.Message;
import dev.pith.io.cli.UserException;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The thread that feeds an {@link Ingest} from a broker. What arrives during one commit shares the next. */
public final class IngestLoop implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(IngestLoop.class);

    private static final long QUEUE_BYTES =
            Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 16);

    /** About a tenth of a second of decoding, or two thousand small messages. */
    private static final long BATCH_BYTES = 768 << 10;

    /** Small batches start at least this far apart, since each costs a sync. */
    private static final long LINGER_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private static final long SMALL_BATCH_BYTES = 100 << 10;
    private static final long STALL_NANOS = TimeUnit.MINUTES.toNanos(5);

    private final Ingest ingest;
    private final Consumer<Reply> replies;
    private final Thread thread = new Thread(this::run, "pith-ingest");
    private final FairQueue queue = new FairQueue(QUEUE_BYTES);
    private boolean closing;
    private boolean atWork;
    private long batchStartNanos = System.nanoTime() - LINGER_NANOS;
    private long turnedAway;
    private boolean failing;

    private IngestLoop(Ingest ingest, Consumer<Reply> replies) {
        this.ingest = ingest;
        this.replies = replies;
    }

    /** Starts the thread, which calls {@code replies} after each commit. That must not block. */
    public static IngestLoop start(Ingest ingest, Consumer<Reply> replies) {
        IngestLoop loop = new IngestLoop(ingest, replies);
        loop.thread.start();
        return loop;
    }

    /** Never blocks. A message that finds no room is dropped, and its agent sends it again. */
    public synchronized void offer(Incoming message) {
        // Of one that is too long, enough is kept to have it refused and to show what it was.
        Incoming kept = message.payload().length <= Message.MAX_BYTES
                ? message
                : new Incoming(message.sender(), Arrays.copyOf(message.payload(), Message.MAX_BYTES + 1));
        boolean wasEmpty = queue.bytes() == 0;
        if (closing || !queue.offer(kept)) {
            turnedAway++;
        } else if (wasEmpty || queue.bytes() >= SMALL_BATCH_BYTES) {
            notifyAll();
        }
    }

    /** The messages that found no room. */
    public synchronized long turnedAway() {
        return turnedAway;
    }

    /** False if the thread has died, or one batch has held it for minutes. */
    public synchronized boolean isAlive() {
        return thread.isAlive() && !(atWork && System.nanoTime() - batchStartNanos > STALL_NANOS);
    }

    /** Finishes the batch at work. What still waits was never acknowledged, and is left to the agents. */
    @Override
    public void close() {
        synchronized (this) {
            closing = true;
            notifyAll();
        }
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        try {
            for (List<Incoming> batch = next(); !batch.isEmpty(); batch = next()) {
                process(batch);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Returns an empty batch only when closing. */
    private synchronized List<Incoming> next() throws InterruptedException {
        atWork = false;
        while (!closing) {
            long lingerNanos = LINGER_NANOS - (System.nanoTime() - batchStartNanos);
            if (queue.bytes() == 0) {
                wait();
            } else if (lingerNanos > 0 && queue.bytes() < SMALL_BATCH_BYTES) {
                TimeUnit.NANOSECONDS.timedWait(this, lingerNanos);
            } else {
                atWork = true;
                batchStartNanos = System.nanoTime();
                return queue.take(BATCH_BYTES);
            }
        }
        return List.of();
    }

    private void process(List<Incoming> batch) {
        long rowsBefore = ingest.counters().rows();
        try {
            ingest.process(batch).forEach(replies);
            // A full disk may still take a batch of mere probes.
            if (failing && ingest.counters().rows() > rowsBefore) {
                LOG.info("The store is taking rows again.");
                failing = false;
            }
        } catch (IOException | RuntimeException e) {
            if (!failing) {
                boolean foreseen = e instanceof IOException || e instanceof UserException;
                LOG.error(
                        "Nothing is acknowledged until the store works, so devices keep their rows. {}",
                        foreseen ? e.getMessage() : e.toString());
            }
            LOG.debug("A batch failed", e);
            failing = true;
        }
    }
}
