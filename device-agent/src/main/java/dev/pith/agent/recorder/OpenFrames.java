package dev.pith.agent.recorder;

import dev.pith.agent.clock.Clocks;
import dev.pith.agent.spool.Batch;
import dev.pith.agent.spool.ResumePoint;
import dev.pith.agent.spool.Run;
import dev.pith.agent.spool.SpoolLimits;
import dev.pith.agent.spool.SpoolLimits.WhenFull;
import dev.pith.codec.frame.ModelPool;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.codec.message.Message;
import dev.pith.io.cli.UserException;
import dev.pith.io.protocol.LeanFrames;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * All that the inputs' threads share with the delivery thread: each stream's open frame, and the batch into which
 * frames are sealed. The lock is never held across a write to the disk, so a slow card does not delay a reading.
 */
final class OpenFrames {
    /** The models of so many channels are ready to encode, in 4 MB. Any others wait packed. */
    private static final int READY_CHANNELS = 256;

    static final int MAX_STREAMS = 1024;

    /** What all streams together may hold while their schemas grow. */
    private static final int MAX_HELD_CELLS = 2 * HeldRows.MAX_CELLS;

    /** The inputs wait while frames are sealed, so a flush of many channels is done in parts of about this size. */
    private static final int MAX_CELLS_AT_ONCE = 32 << 10;

    /** Each change of schema takes a stream number. After this many changes, a new run starts the count again. */
    private static final int SERIALS_PER_RUN = 1024;

    /** Half of the numbers stay for the open streams, which must be sealed before a run can end. */
    private static final int MAX_SERIALS = Message.MAX_STREAM / 4;

    /** Frames that reach their row limit early are written together, to spare the card. */
    private static final long FULL_FRAME_WAIT_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** Rows that come together, as lines from a pipe do, get this long to arrive, so that a flush does not part them. */
    private static final long BURST_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

    /** What a flush must do. */
    enum Due {
        NOTHING,
        WRITE_SEALED,
        SEAL_ALL
    }

    private final ModelPool models = new ModelPool(READY_CHANNELS);
    private final HeapBudget heap = HeapBudget.ofThisJvm();
    private final Clocks clocks;
    private final boolean waitWhenFull;
    private final long startNanos;
    private final List<OpenFrame> streams = new ArrayList<>();
    private final Map<String, ResumePoint> resumePoints;

    /** What to run once the batch that is being filled is synced, and the one that was taken last. */
    private final List<Runnable> batchWaiters = new ArrayList<>();

    private final List<Runnable> takenWaiters = new ArrayList<>();
    private volatile Runnable wake = () -> {};
    private Run run;
    private Batch batch;
    private int serials;
    private boolean shut;

    // Times are counted from the start, so that they compare directly.
    private long sealDueNanos = Long.MAX_VALUE;
    private long writeDueNanos = Long.MAX_VALUE;
    private long flushNanos;

    private long rowsRecorded;
    private long rowsDropped;
    private long linkBytes;
    private long spoolBytes;

    OpenFrames(Clocks clocks, SpoolLimits limits, Run run, Map<String, ResumePoint> resumePoints) {
        this.clocks = clocks;
        this.waitWhenFull = limits.whenFull() == WhenFull.WAIT;
        this.startNanos = clocks.monotonicNanos();
        this.run = run;
        this.batch = new Batch(limits, run);
        this.resumePoints = new HashMap<>(resumePoints);
    }

    /** Sets what to call when a flush has become due sooner than it was. */
    void onWork(Runnable action) {
        wake = action;
    }

    /** @param essential whether to open it whatever room the inputs have left */
    synchronized OpenFrame open(StreamSchema schema, StreamOptions options, long spoolBytes, boolean essential) {
        if (streams.stream().anyMatch(other -> other.schema().name().equals(schema.name()))) {
            throw new UserException("Two inputs write the stream " + schema.name() + ". Rename one.");
        }
        if ((!essential && streams.size() >= MAX_STREAMS) || serials >= MAX_SERIALS) {
            throw new UserException(
                    "An agent records at most " + MAX_STREAMS + " streams at once. Join some, or run a second agent.");
        }
        int channels = schema.channels().size();
        long bytes = heapBytes() + HeapBudget.bytesOf(channels, options);
        if (!essential && !heap.holds(bytes)) {
            throw heap.refusal(
                    "Stream " + schema.name() + " is left out: with its " + channels + " channels, the streams", bytes);
        }
        HeapSlack.allowFor(bytes);
        OpenFrame frame = new OpenFrame(schema, options, batch.maxFrameBytes(), spoolBytes / 2);
        frame.join(run.id(), serials++, models);
        frame.closed = shut;
        streams.add(frame);
        return frame;
    }

    synchronized boolean grow(OpenFrame frame, StreamSchema schema) {
        long bytes = heapBytes() - frame.heapBytes(frame.schema()) + frame.heapBytes(schema);
        HeapSlack.allowFor(bytes);
        return !frame.closed && heap.holds(bytes) && frame.grow(schema);
    }

    synchronized void whenSynced(OpenFrame frame, Runnable action) {
        if (frame.size() > 0) {
            frame.waiters.add(action);
        } else if (!shut) {
            batchWaiters.add(action);
            writeWithin(Math.min(FULL_FRAME_WAIT_NANOS, frame.flushIntervalNanos));
        }
    }

    /** Makes the rows due for which an action waits. */
    synchronized void syncSoon() {
        for (OpenFrame frame : streams) {
            if (!frame.waiters.isEmpty()) {
                frame.dueNanos = 0;
                sealDueNanos = 0;
            }
        }
        writeWithin(0);
    }

    /** Says that all that was taken is on the disk. */
    synchronized void synced() {
        for (int i = 0; i < takenWaiters.size(); i++) {
            takenWaiters.get(i).run();
        }
        takenWaiters.clear();
    }

    synchronized ResumePoint resumePoint(String stream) {
        return resumePoints.getOrDefault(stream, ResumePoint.START);
    }

    synchronized void append(OpenFrame frame, Rows rows) {
        for (int row = 0; row < rows.size() && !frame.closed; row++) {
            if (isFull(frame) && !sealOrWait(frame)) {
                frame.passOver(rows, row, run.timeline());
                drop(shut || frame.resumePoint() != null ? 0 : 1);
                continue;
            }
            frame.append(rows, row, run.timeline());
            rowsRecorded++;
            if (isFull(frame)) {
                seal(frame);
            }
            if (frame.size() == 1 || isFull(frame)) {
                // Flushes fall on a grid, so that streams of one interval share their messages.
                long interval = frame.flushIntervalNanos;
                long now = elapsedNanos();
                long due = Math.max((now / interval + 1) * interval, now + Math.min(interval, BURST_NANOS));
                frame.dueNanos = due;
                if (due < sealDueNanos) {
                    sealDueNanos = due;
                    wake.run();
                }
            }
        }
    }

    synchronized boolean makeRoom(OpenFrame frame) {
        return !isFull(frame) || seal(frame);
    }

    synchronized void close(OpenFrame frame) {
        if (!frame.closed && !sealOrWait(frame) && !frame.closed) {
            rowsRecorded -= frame.size();
            drop(frame.size());
            passOnWaiters(frame.waiters, batchWaiters);
        }
        // Rows left by an interrupt or the shutdown are sealed by a later flush, so their frame stays in the list.
        if (!frame.closed || frame.size() == 0) {
            streams.remove(frame);
        }
        frame.closed = true;
    }

    /** Takes no more rows, and releases the inputs that wait. */
    synchronized void shut() {
        shut = true;
        streams.forEach(frame -> frame.closed = true);
        notifyAll();
    }

    synchronized Due due() {
        long now = elapsedNanos();
        return now >= sealDueNanos ? Due.SEAL_ALL : now >= writeDueNanos ? Due.WRITE_SEALED : Due.NOTHING;
    }

    synchronized long nanosUntilDue() {
        return Math.min(sealDueNanos, writeDueNanos) - elapsedNanos();
    }

    synchronized boolean needsNewRun() {
        return serials - streams.size() >= SERIALS_PER_RUN;
    }

    /** Seals every stream's rows. Returns false if the batch filled first. */
    synchronized boolean sealAll() {
        return sealDueBy(Long.MAX_VALUE, Long.MAX_VALUE);
    }

    /** Chooses the streams for {@link #sealDue}: all, or those whose own flush interval has run out. */
    synchronized void beginFlush(boolean all) {
        flushNanos = elapsedNanos();
        for (int i = 0; all && i < streams.size(); i++) {
            streams.get(i).dueNanos = 0;
        }
    }

    /** Seals some of those streams, and returns whether none is left. */
    synchronized boolean sealDue() {
        return sealDueBy(flushNanos, MAX_CELLS_AT_ONCE);
    }

    synchronized Run run() {
        return run;
    }

    /** Those that flush most seldom come first, as health does, since not all may fit where they are sent. */
    synchronized List<Rows> newestRows() {
        return streams.stream()
                .sorted(Comparator.comparingLong(frame -> -frame.flushIntervalNanos))
                .map(frame -> frame.newestRow(run.timeline()))
                .filter(row -> row.size() > 0)
                .toList();
    }

    /** What the frames sealed so far take in lean messages. */
    synchronized long linkBytes() {
        return linkBytes;
    }

    synchronized long spoolBytes() {
        return spoolBytes;
    }

    /** Hands over the batch and goes on in {@code spare}, in a new file if {@code fileDue} says so. */
    synchronized Batch take(Batch spare, FileDue fileDue) {
        Batch taken = batch;
        spare.follow(taken);
        batch = spare;
        passOnWaiters(batchWaiters, takenWaiters);
        long keyFrameBytes = 0;
        for (int i = 0; i < streams.size(); i++) {
            keyFrameBytes += streams.get(i).keyFrameBytes();
        }
        taken.setKeyFrameBytes(keyFrameBytes);
        if (taken.length() > 0 && fileDue.after(taken)) {
            batch.startFile();
            for (int i = 0; i < streams.size(); i++) {
                streams.get(i).startSegment();
            }
        }
        writeDueNanos = Long.MAX_VALUE;
        notifyAll();
        return taken;
    }

    /** Whether the batch that follows one should start a file. */
    interface FileDue {
        boolean after(Batch taken);
    }

    /**
     * Seals everything, hands over the run's last batch and goes on in the next run, with no row between. Returns
     * null, and makes no run, if the batch filled first.
     */
    synchronized @Nullable Batch takeLast(Batch spare, Supplier<Run> next) {
        if (!sealAll()) {
            return null;
        }
        Batch taken = take(spare, last -> false);
        taken.endRun();
        run = next.get();
        batch.startRun(run);
        serials = 0;
        if (!shut) {
            streams.forEach(frame -> frame.join(run.id(), serials++, models));
        }
        return taken;
    }

    synchronized boolean isEmpty() {
        return batch.isEmpty() && streams.stream().allMatch(frame -> frame.size() == 0);
    }

    synchronized long shortestIntervalNanos() {
        return streams.stream()
                .mapToLong(frame -> frame.flushIntervalNanos)
                .min()
                .orElse(StreamOptions.DEFAULT_FLUSH_INTERVAL.toNanos());
    }

    /** The rows that would be lost with this process, dropped ones included. */
    synchronized long rowsAtRisk() {
        long rows = batch.rowsAtRisk();
        for (OpenFrame frame : streams) {
            rows += frame.resumePoint() == null ? frame.size() : 0;
        }
        return rows;
    }

    synchronized long rowsRecorded() {
        return rowsRecorded;
    }

    synchronized long rowsDropped() {
        return rowsDropped;
    }

    private long heapBytes() {
        return streams.stream()
                .mapToLong(frame -> frame.heapBytes(frame.schema()))
                .sum();
    }

    private boolean isFull(OpenFrame frame) {
        return frame.isFull()
                || (frame.heldCells() > 0
                        && streams.stream().mapToInt(OpenFrame::heldCells).sum() >= MAX_HELD_CELLS);
    }

    private boolean sealDueBy(long nanos, long maxCells) {
        long next = Long.MAX_VALUE;
        long cells = 0;
        for (int i = 0; i < streams.size(); i++) {
            OpenFrame frame = streams.get(i);
            if (frame.size() > 0 && frame.dueNanos > nanos) {
                next = Math.min(next, frame.dueNanos);
            } else if (frame.size() > 0) {
                boolean hasTurn = cells < maxCells;
                cells += (long) frame.size() * frame.schema().channels().size();
                if (!hasTurn || !seal(frame)) {
                    return false;
                }
            }
        }
        sealDueNanos = next;
        return true;
    }

    private boolean seal(OpenFrame frame) {
        if (frame.size() == 0) {
            return true;
        }
        if (frame.needsNumber()) {
            frame.join(run.id(), serials++, models);
        }
        boolean sealed = true;
        while (sealed && frame.size() > 0) {
            int lengthBefore = batch.length();
            sealed = frame.sealInto(batch);
            if (sealed) {
                spoolBytes += batch.length() - lengthBefore;
                linkBytes += LeanFrames.usualCost(batch.lastFrameLength());
            }
        }
        if (sealed) {
            passOnWaiters(frame.waiters, batchWaiters);
        }
        ResumePoint point = frame.resumePoint();
        if (point != null) {
            resumePoints.put(frame.schema().name(), point);
        }
        writeWithin(!sealed || batch.isFilling() ? 0 : Math.min(FULL_FRAME_WAIT_NANOS, frame.flushIntervalNanos));
        return sealed;
    }

    private static void passOnWaiters(List<Runnable> from, List<Runnable> to) {
        if (!from.isEmpty()) {
            to.addAll(from);
            from.clear();
        }
    }

    private boolean sealOrWait(OpenFrame frame) {
        while (!frame.closed) {
            if (seal(frame)) {
                return true;
            }
            if (!waitWhenFull) {
                break;
            }
            try {
                wait();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                frame.closed = true; // Later rows would leave a hole where this one should be.
            }
        }
        return false;
    }

    synchronized void drop(int rows) {
        if (rows > 0) {
            batch.addDropped(rows);
            rowsDropped += rows;
            writeWithin(shortestIntervalNanos());
        }
    }

    private void writeWithin(long nanos) {
        long due = elapsedNanos() + nanos;
        if (due < writeDueNanos) {
            writeDueNanos = due;
            wake.run();
        }
    }

    private long elapsedNanos() {
        return clocks.monotonicNanos() - startNanos;
    }
}
