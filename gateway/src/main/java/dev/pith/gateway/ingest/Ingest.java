package dev.pith.gateway.ingest;

import dev.pith.codec.frame.Rows;
import dev.pith.gateway.ingest.DecoderCache.RunKey;
import dev.pith.gateway.ingest.Warnings.Kind;
import dev.pith.gateway.store.write.IngestStore;
import dev.pith.gateway.store.write.IngestStore.Transaction;
import dev.pith.io.mqtt.Topics;
import dev.pith.io.protocol.Fragments;
import java.io.IOException;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Stores batches of messages, and returns the acks that they have earned. One thread calls {@link #process}.
 *
 * <p>Every decision rests on what the store says inside the transaction. So any message may be lost, repeated, or
 * given to two ingests on one store, and no row is doubled: the worst outcome is that an agent sends it again.
 */
public final class Ingest {
    /** If the store fails on this many senders of a batch, the fault is taken to be the store's and not theirs. */
    private static final int MAX_ATTEMPTS = 3;

    /** How long a failure stands if no device tries again. */
    private static final long FAILURE_MILLIS = 60_000;

    private record Failure(Exception cause, long atMillis) {}

    private final IngestStore store;
    private final IngestLimits limits;
    private final InstantSource clock;
    private final Warnings warnings;
    private final DecoderCache decoders;
    private final Fragments<RunKey> fragments = new Fragments<>();
    private final CloneDetector clones = new CloneDetector();
    private final Rows rows = new Rows();
    private final List<RunKey> touched = new ArrayList<>();
    private LongSupplier otherBytes = () -> 0;
    private @Nullable String senderAtWork;
    private volatile @Nullable Failure lastFailure;
    private volatile IngestCounters counters = new IngestCounters(0, 0, 0, 0, 0, 0, 0, 0, 0);

    public Ingest(IngestStore store, IngestLimits limits, InstantSource clock) {
        this.store = store;
        this.limits = limits;
        this.clock = clock;
        this.warnings = new Warnings(clock);
        this.decoders = new DecoderCache(limits.decoderBytes());
    }

    /**
     * Commits a batch in one transaction. A sender on whose messages the store fails is left out, unacknowledged.
     *
     * @throws IOException or whatever else the store threw, if nothing was committed. The batch may be thrown away
     */
    public List<Reply> process(List<Incoming> batch) throws IOException {
        // A few are always kept, or every message would cost the rebuilding of one.
        long budget = Math.max(limits.decoderBytes() / 10, limits.decoderBytes() - otherBytes.getAsLong());
        decoders.resize(budget, clock.millis());
        // Sorted, so that two gateways take their locks in the same order.
        Map<String, List<byte[]>> bySender = new TreeMap<>();
        for (Incoming incoming : batch) {
            if (Topics.isDeviceName(incoming.sender())) {
                bySender.computeIfAbsent(incoming.sender(), sender -> new ArrayList<>())
                        .add(incoming.payload());
            }
        }
        for (int attempt = 1; ; attempt++) {
            try {
                return commit(bySender);
            } catch (IOException | RuntimeException e) {
                touched.forEach(decoders::remove); // They have run ahead of the store.
                BatchCounters failure = new BatchCounters();
                failure.failedBatches++;
                counters = failure.plus(counters);
                if (senderAtWork == null || bySender.size() == 1 || attempt == MAX_ATTEMPTS) {
                    lastFailure = new Failure(e, clock.millis());
                    throw e;
                }
                warnings.warn(Kind.STORE, "Messages from " + senderAtWork + " could not be stored: " + e.getMessage());
                bySender.remove(senderAtWork);
            }
        }
    }

    /** Has the decoders give way to something else in this heap that grows with the fleet. Call it before any batch. */
    public void leaveRoomFor(LongSupplier bytes) {
        otherBytes = bytes;
    }

    /** What the store last threw, unless it has taken rows since or that is long past. Any thread may ask. */
    public Optional<Exception> recentFailure() {
        return Optional.ofNullable(lastFailure)
                .filter(failure -> Math.abs(clock.millis() - failure.atMillis()) < FAILURE_MILLIS)
                .map(Failure::cause);
    }

    /** Any thread may ask. */
    public IngestCounters counters() {
        return counters;
    }

    private List<Reply> commit(Map<String, List<byte[]>> bySender) throws IOException {
        List<Reply> replies = new ArrayList<>();
        BatchCounters counts = new BatchCounters();
        touched.clear();
        senderAtWork = null;
        try (Transaction transaction = store.begin()) {
            Context context = new Context(
                    transaction, limits, decoders, fragments, clones, warnings, rows, counts, clock.millis());
            for (Map.Entry<String, List<byte[]>> entry : bySender.entrySet()) {
                String sender = entry.getKey();
                transaction.lock(sender);
                senderAtWork = sender;
                for (byte[] answer : new SenderIntake(context, sender, touched::add).take(entry.getValue())) {
                    replies.add(new Reply(sender, answer));
                }
                senderAtWork = null;
            }
            transaction.commit();
        }
        counters = counts.plus(counters);
        if (counts.rows > 0) {
            lastFailure = null; // A full disk may still take a batch of mere probes.
        }
        return replies;
    }
}
