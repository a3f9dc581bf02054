package dev.pith.agent.recorder;

import dev.pith.agent.clock.ClockWatch;
import dev.pith.agent.clock.Clocks;
import dev.pith.agent.clock.SystemClocks;
import dev.pith.agent.clock.Timeline;
import dev.pith.agent.pace.DataPlan;
import dev.pith.agent.recorder.OpenFrames.Due;
import dev.pith.agent.spool.Backlog;
import dev.pith.agent.spool.Batch;
import dev.pith.agent.spool.Disk;
import dev.pith.agent.spool.FolderDisk;
import dev.pith.agent.spool.ResumePoint;
import dev.pith.agent.spool.Run;
import dev.pith.agent.spool.Spool;
import dev.pith.agent.spool.SpoolLimits;
import dev.pith.agent.uplink.Inbox;
import dev.pith.agent.uplink.Uplink;
import dev.pith.agent.uplink.UplinkHost;
import dev.pith.agent.uplink.UsageFile;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.codec.message.ClockState;
import dev.pith.codec.message.Message;
import dev.pith.io.disk.FolderLock;
import dev.pith.io.disk.Folders;
import dev.pith.io.mqtt.Link;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns rows into frames in a spool. Any thread may call {@link #stream} and {@link #resumePoint}. The rest belongs
 * to the thread that steps it, which is a {@link Delivery}'s outside of tests and benchmarks.
 */
public final class Recorder implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(Recorder.class);

    private final Clocks clocks;
    private final Random random;
    private final int origin;
    private final Spool spool;
    private final UsageFile usage;
    private final ClockWatch clock;
    private final OpenFrames frames;
    private final OpenFrames.FileDue fileDue;
    private final BooleanSupplier sealAll;
    private final BooleanSupplier sealDue;
    private final boolean startedReadOnly;
    private final long startingSpoolBytes;
    private @Nullable FolderLock lock;
    private Runnable beforeWriting = () -> {};
    private boolean replaying;

    /** The batch that is not being filled. It holds records only while the spool will not take them. */
    private Batch spare;

    private boolean spareIsUnwritten;

    /** Whether the spool has turned the spare batch away, so that rows have piled up behind it. */
    private boolean refused;

    private long notedNanos;
    private boolean waiting;
    private boolean flushesTogether = true;
    private boolean finished;
    private long lastWriteNanos;
    private long writeGapNanos;
    private volatile long expectedGapNanos;

    /** Records to any disk, on any clocks. */
    public Recorder(Disk disk, SpoolLimits limits, Clocks clocks, int origin, Random random) throws IOException {
        this.clocks = clocks;
        this.random = random;
        this.origin = origin;
        spool = new Spool(disk, limits, origin, clocks.era());
        usage = new UsageFile(disk);
        startedReadOnly = disk.isReadOnly();
        startingSpoolBytes = spool.workingBytes();
        clock = new ClockWatch(clocks, spool.timelines());
        Run run = newRun(clock.current());
        frames = new OpenFrames(clocks, limits, run, spool.resumePoints());
        spare = new Batch(limits, run);
        fileDue = taken -> spool.isFileDue(taken, clocks.monotonicNanos());
        sealAll = frames::sealAll;
        sealDue = frames::sealDue;
        lastWriteNanos = clocks.monotonicNanos();
    }

    /**
     * Opens an agent's state folder, and keeps other processes out of it until {@link #close}. One that has become
     * read-only still has a backlog to send.
     */
    public static Recorder open(Path stateFolder, SpoolLimits limits) throws IOException {
        Path folder = Spool.folderIn(stateFolder);
        boolean readOnly = Files.isDirectory(folder) && Files.isReadable(folder) && !Files.isWritable(folder);
        FolderLock lock = readOnly ? FolderLock.share(stateFolder, "agent") : FolderLock.acquire(stateFolder, "agent");
        try {
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
                Folders.sync(stateFolder);
            }
            Recorder recorder = new Recorder(
                    new FolderDisk(folder), limits, new SystemClocks(), Origin.of(stateFolder), new SecureRandom());
            recorder.lock = lock;
            return recorder;
        } catch (IOException | RuntimeException e) {
            lock.close();
            throw e;
        }
    }

    /** Says how long it may be to the next flush, which is otherwise judged by the last. Any thread may call. */
    public void expectWritesEvery(long nanos) {
        expectedGapNanos = nanos;
    }

    /** Has something done before rows go to the disk, for state that must never be older than they are. */
    public void beforeWriting(Runnable action) {
        beforeWriting = action;
    }

    /**
     * Starts a stream. Where {@link StreamWriter#grow} cannot change its schema, close it and start it again.
     *
     * @throws RowTooWideException if a frame might not hold one of its rows
     * @throws dev.pith.io.cli.UserException if there are too many streams, or the heap might not hold this one too
     */
    public StreamWriter stream(StreamSchema schema, StreamOptions options) {
        return new StreamWriter(frames, frames.open(schema, options, startingSpoolBytes, false));
    }

    /** Starts a stream of the agent's own, which inputs cannot crowd out. */
    public StreamWriter ownStream(StreamSchema schema, StreamOptions options) {
        return new StreamWriter(frames, frames.open(schema, options, startingSpoolBytes, true));
    }

    /** Syncs the rows for which {@link StreamWriter#whenSynced} waits. Any thread may call. */
    public void syncSoon() {
        frames.syncSoon();
    }

    /** Tells this machine and state folder from others. */
    public int origin() {
        return origin;
    }

    /** Counts a row that no stream could take. Any thread may call. */
    public void dropRow() {
        frames.drop(1);
    }

    /** How far a stream that was opened with {@link StreamOptions#resumingAt} has been recorded in this spool. */
    public ResumePoint resumePoint(String stream) {
        return frames.resumePoint(stream);
    }

    /** Makes this the recorder of a replay, which has a {@link #refusal} where it might double rows. Call it first. */
    public Recorder forReplay() {
        replaying = true;
        spool.guardResumePoints();
        return this;
    }

    /** Why a replay cannot go on from this state folder, if it cannot. */
    public @Nullable String refusal() {
        if (spool.isOutdated()) {
            return "The gateway has rows from this state folder that the folder does not know of, so it is an older copy"
                    + " or has lost its end, and the replay would store rows twice. Put the newest copy back, or replay"
                    + " only the rows that the gateway lacks, with a new --state folder.";
        }
        return replaying && startedReadOnly && refused && spool.undelivered() == null
                ? "The state folder is read-only, so the replay cannot note how far it has come. Mend its disk."
                : null;
    }

    /** An uplink for this recorder's spool, to be stepped by the same thread. */
    public Uplink uplink(Link link, Inbox inbox, String topic, DataPlan plan) {
        return new Uplink(spool, usage, link, inbox, topic, plan, new AsHost(), random);
    }

    /** Watches the clock, and writes what is due. */
    public void step() {
        if (refusal() != null) {
            frames.shut(); // The input may be waiting for room that will never come.
        }
        if (writeSpare() && !finished) {
            if (clock.hasStepped()) {
                endRun(() -> newRun(clock.followStep()));
            } else if (frames.needsNewRun()) {
                endRun(() -> newRun(clock.current()));
            }
            Due due = frames.due();
            if (due == Due.SEAL_ALL) {
                frames.beginFlush(flushesTogether);
                write(sealDue);
            } else if (due == Due.WRITE_SEALED) {
                write(() -> true);
            }
        }
        if (clock.takeChanged()) {
            spool.saveRuns();
        }
    }

    /** Seals, writes and syncs every row so far. Returns false if the spool will not take them all now. */
    public boolean flush() {
        return finished ? writeSpare() : write(sealAll);
    }

    /** Whether to ask for acks at once, rather than as seldom as possible. */
    public void setWaiting(boolean isWaiting) {
        waiting = isWaiting;
    }

    /** Whether the gateway has acknowledged every row so far. */
    public boolean isDelivered() {
        return !spareIsUnwritten && frames.isEmpty() && spool.undelivered() == null && !spool.isOutdated();
    }

    /** Takes no more rows, and ends the run. Returns false if the spool will not take the last rows now. */
    boolean finish() {
        frames.shut();
        finished = finished || endRun(() -> newRun(clock.current()));
        return finished && writeSpare();
    }

    public DeliveryStatus status(Uplink uplink) {
        Backlog backlog = spool.backlog();
        return new DeliveryStatus(
                backlog.bytes(),
                backlog.rows(),
                frames.rowsRecorded(),
                frames.rowsDropped() + spool.droppedRows(),
                spool.damagedBytes(),
                uplink.bytesSent(),
                uplink.lastAckMillis(),
                uplink.hasDeliveredOwnRows(),
                uplink.isConnected(),
                clock.current().state(),
                spool.problem() != null ? spool.problem() : uplink.problem(),
                uplink.use());
    }

    @Override
    public void close() throws IOException {
        try {
            if (!finish()) {
                LOG.warn("The last rows were not written. {}", spool.problem());
                noteWaitingRows();
            }
            spool.close();
        } finally {
            if (lock != null) {
                lock.close();
            }
        }
    }

    void onWork(Runnable wake) {
        frames.onWork(wake);
    }

    /** Returns whether a batch that the spool had turned away has now been written. */
    boolean retryWrite() {
        return spareIsUnwritten && writeSpare();
    }

    /** How long {@link #step} has nothing to write. */
    long nanosUntilDue() {
        return spareIsUnwritten ? Long.MAX_VALUE : frames.nanosUntilDue();
    }

    private Run newRun(Timeline timeline) {
        return spool.newRun(random.nextLong() & Message.MAX_RUN, timeline);
    }

    /** @param seal returns false if it has more to seal, once the batch has been written */
    private boolean write(BooleanSupplier seal) {
        boolean done = false;
        while (writeSpare()) {
            if (done) {
                return true;
            }
            done = seal.getAsBoolean();
            spare = frames.take(spare, fileDue);
            spareIsUnwritten = !spare.isEmpty();
        }
        return false;
    }

    /** Returns whether the next run has begun. The last batch of this one may still be unwritten. */
    private boolean endRun(Supplier<Run> next) {
        while (writeSpare()) {
            Batch last = frames.takeLast(spare, next);
            spare = last != null ? last : frames.take(spare, fileDue);
            spareIsUnwritten = true;
            if (last != null) {
                writeSpare();
                return true;
            }
        }
        return false;
    }

    private boolean writeSpare() {
        if (!spareIsUnwritten) {
            frames.synced();
            return true;
        }
        beforeWriting.run();
        long nowNanos = clocks.monotonicNanos();
        int length = spare.length();
        if (spool.append(spare, nowNanos)) {
            spool.noteRows(frames.run(), refused ? frames.rowsAtRisk() : 0);
            spareIsUnwritten = false;
            refused = false;
            writeGapNanos = nowNanos - lastWriteNanos;
            lastWriteNanos = nowNanos;
            frames.synced();
        } else if (!refused || spare.length() < length || nowNanos - notedNanos >= frames.shortestIntervalNanos()) {
            noteWaitingRows(); // Rows of a replay are not in the note until they are written.
            refused = true;
        }
        return !spareIsUnwritten;
    }

    private void noteWaitingRows() {
        notedNanos = clocks.monotonicNanos();
        spool.noteRows(spare.run(), spare.rowsAtRisk() + frames.rowsAtRisk());
    }

    private final class AsHost implements UplinkHost {
        @Override
        public long wallMillis() {
            return clocks.wallMillis();
        }

        @Override
        public long monotonicNanos() {
            return clocks.monotonicNanos();
        }

        @Override
        public OptionalLong confirmedMillis() {
            Timeline timeline = clock.current();
            return timeline.state() == ClockState.VERIFIED || timeline.state() == ClockState.REPAIRED
                    ? OptionalLong.of(timeline.timeOf(monotonicNanos(), TimeUnit.MILLISECONDS) + timeline.shiftMillis())
                    : OptionalLong.empty();
        }

        @Override
        public long flushNanos() {
            return frames.shortestIntervalNanos();
        }

        @Override
        public long writeGapNanos() {
            return expectedGapNanos > 0 ? expectedGapNanos : Math.max(flushNanos(), writeGapNanos);
        }

        @Override
        public boolean isWaiting() {
            return waiting || spareIsUnwritten || spool.isCrowded();
        }

        @Override
        public @Nullable String problem() {
            return spool.problem();
        }

        @Override
        public void flush() {
            Recorder.this.flush();
        }

        @Override
        public void setFlushesTogether(boolean together) {
            flushesTogether = together;
        }

        @Override
        public long recordedLinkBytes() {
            return frames.linkBytes();
        }

        @Override
        public long recordedSpoolBytes() {
            return frames.spoolBytes();
        }

        @Override
        public Run recording() {
            return frames.run();
        }

        @Override
        public List<Rows> newestRows() {
            return frames.newestRows();
        }

        @Override
        public void heardGatewayClock(long epochSeconds) {
            clock.compare(epochSeconds);
            if (clock.takeChanged()) {
                spool.saveRuns();
            }
        }
    }
}
