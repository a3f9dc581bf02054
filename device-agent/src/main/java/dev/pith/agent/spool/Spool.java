package dev.pith.agent.spool;

import dev.pith.agent.clock.Timeline;
import dev.pith.codec.message.Ack;
import dev.pith.codec.message.Message;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs of frames in append-only files, and how far the gateway has each. Only whole files are deleted. */
public final class Spool {
    private static final Logger LOG = LoggerFactory.getLogger(Spool.class);

    /** Delivered runs that are remembered, in case their clock is corrected or the gateway loses them. */
    private static final int MAX_DELIVERED_RUNS = 256;

    /** Runs whose files were all dropped are remembered up to here, so that the gateway can count their rows. */
    private static final int MAX_RUNS = 2 * SpoolLimits.MAX_FILES;

    private final Disk disk;
    private final int origin;
    private final long era;
    private final RecordReader reader;
    private final Ledger ledger;
    private final FrameFiles files;

    /** Whether to make sure that the gateway has no rows from this folder that the folder does not know of. */
    private boolean guarded;

    private boolean outdated;
    private long lastOrdinal;

    /** Whether the last batch ended in dropped rows, which no frame shows yet. */
    private boolean endsInHole;

    /**
     * Recovers what the disk holds.
     *
     * @param origin this machine and state folder
     * @param era that of the monotonic clock
     */
    public Spool(Disk disk, SpoolLimits limits, int origin, long era) throws IOException {
        this.disk = disk;
        this.origin = origin;
        this.era = era;
        reader = new RecordReader(disk);
        ledger = Ledger.recover(disk, reader, origin);
        lastOrdinal = ledger.lastOrdinal;
        files = new FrameFiles(disk, limits, ledger);
        try {
            syncNewestFile();
        } catch (IOException e) {
            if (limits.whenFull() == SpoolLimits.WhenFull.WAIT && !ledger.resumePoints.isEmpty()) {
                throw e;
            }
        }
        try {
            ledger.save();
            ledger.watermark.reserve();
        } catch (IOException e) {
            files.noteFailure(e);
        }
        tidy();
    }

    /** The spool's own folder in an agent's state folder. */
    public static Path folderIn(Path stateFolder) {
        return stateFolder.resolve("spool");
    }

    /** The backlog as last written down. It changes nothing, and after a crash may count rows that have arrived. */
    public static Backlog survey(Path stateFolder) throws IOException {
        if (!Files.isDirectory(folderIn(stateFolder))) {
            return new Backlog(0, 0, 0);
        }
        try (Disk disk = new FolderDisk(folderIn(stateFolder))) {
            return Ledger.recover(disk, new RecordReader(disk), 0).backlog();
        }
    }

    /** A run to follow all others. The spool knows of it from its first batch on. */
    public Run newRun(long id, Timeline timeline) {
        return new Run(++lastOrdinal, id, origin, timeline);
    }

    /** Oldest first. */
    public List<Timeline> timelines() {
        return ledger.runs.stream()
                .filter(run -> run.origin() == origin)
                .map(Run::timeline)
                .toList();
    }

    public Map<String, ResumePoint> resumePoints() {
        return Map.copyOf(ledger.resumePoints);
    }

    /** The bytes that frames have to share: the cap, or less if the disk has less. */
    public long workingBytes() {
        return files.workingBytes();
    }

    /** Whether the batch after this one, which is the next to be appended, should start a file. */
    public boolean isFileDue(Batch batch, long nowNanos) {
        return files.isFileDue(batch, nowNanos);
    }

    /**
     * Writes and syncs a batch, or holds it in memory if the disk fails. If it returns false, {@link #problem} says
     * why, and what is left of the batch must come again.
     */
    public boolean append(Batch batch, long nowNanos) {
        Run run = batch.endIndex > 0 ? enlist(batch.run) : batch.run;
        run.isResumable |= !batch.resumePoints.isEmpty();
        if (run.isResumable && ledger.resumePoints.isEmpty()) {
            // Recovery must know that a hole in this write may have had rows which are read again.
            batch.resumePoints.keySet().forEach(stream -> ledger.resumePoints.put(stream, ResumePoint.START));
            saveRuns();
        }
        if (!files.append(batch, nowNanos)) {
            return false;
        }
        run.endIndex = batch.endIndex;
        run.endRows = batch.endRows;
        endsInHole = batch.endsInHole;
        if (batch.endsRun) {
            run.closed = true;
            run.isEndCertain = true;
            saveRuns();
        }
        return true;
    }

    /**
     * Notes how many rows a run has taken, so that those which a crash destroys are counted.
     *
     * @param waitingRows the rows that are dropped or wait in memory behind the last that was appended
     */
    public void noteRows(Run run, long waitingRows) {
        boolean atRisk = waitingRows > 0 || files.holdsFrames() || endsInHole;
        if (!atRisk && (run.endIndex == 0 || run.isResumable)) {
            return;
        }
        try {
            enlist(run);
            ledger.saveIfBehind(); // It must have the run, and have taken over from the last note.
            ledger.watermark.note(run.id(), files.holdsFrames() ? run.endIndex : 0, run.endRows + waitingRows, atRisk);
        } catch (IOException e) {
            LOG.debug("The rows will be noted later", e);
        }
    }

    /** Writes down a change to a run or its timeline. */
    public void saveRuns() {
        ledger.isBehind = true;
        tidy();
    }

    /**
     * The oldest run of which the gateway lacks anything. Later runs wait, so rows arrive in the order recorded.
     *
     * <p>Before a run is begun, the gateway is asked again about the one before, unless it has just answered for it.
     * That is how a gateway that has gone back to a backup is found out, however many runs it has lost.
     */
    public @Nullable Run undelivered() {
        for (int i = 0; i < ledger.runs.size() && !isOutdated(); i++) {
            Run run = ledger.runs.get(i);
            if (run.endIndex > 0 && !run.isDelivered()) {
                Run before = i > 0 && run.acked.index() == 0 ? ledger.runs.get(i - 1) : null;
                if (before != null && !before.isConfirmed && (guarded || before.origin() == origin)) {
                    before.isInDoubt = true;
                    return before;
                }
                return run;
            }
        }
        return null;
    }

    /**
     * Whether the run was recorded and ended here. If not, this spool may be a copy, and the original may have added to
     * the run: an image of a running device looks just like a card that lost its power.
     */
    public boolean isEndCertain(Run run) {
        return run.origin() == origin && run.isEndCertain;
    }

    /** Reads frames for one message: at least one, and more while their costs fit in {@code maxBytes}. */
    public Stretch read(Run run, Place from, int maxBytes, ToIntFunction<Message.Frame> costs) throws IOException {
        return reader.read(run, from, maxBytes, costs);
    }

    /** Takes the gateway's word for how far it has a run, which may be less than it once had. */
    public void acknowledge(Run run, long next, long revision, long wallMillis) throws IOException {
        noteAck(run, next, revision, wallMillis);
        tidy();
    }

    /** Likewise for several runs, with one write of the ledger. */
    public void acknowledgeAll(Map<Run, Ack> acks, long wallMillis) throws IOException {
        for (Map.Entry<Run, Ack> entry : acks.entrySet()) {
            noteAck(entry.getKey(), entry.getValue().next(), entry.getValue().revision(), wallMillis);
        }
        tidy();
    }

    /** The run before this one, this one and all after it. None if there is no run before. */
    public List<Run> runsAround(Run run) {
        int place = ledger.runs.indexOf(run);
        return place > 0 ? List.copyOf(ledger.runs.subList(place - 1, ledger.runs.size())) : List.of();
    }

    private void noteAck(Run run, long next, long revision, long wallMillis) throws IOException {
        int place = next == 0 && run.acked.index() > 0 ? ledger.runs.indexOf(run) : 0;
        if (place > 0) {
            ledger.runs.get(place - 1).isConfirmed = false;
        }
        run.isConfirmed = true;
        run.isInDoubt = false;
        if (next > run.endIndex && !ledger.resumePoints.isEmpty()) {
            outdated = true;
        } else if (next > run.endIndex && run.closed && !run.isEndCertain) {
            // The gateway has frames that are lost here. It counts the rows beyond them if it is asked at that place.
            run.endIndex = next;
            run.isInDoubt = true;
        }
        run.acked = reader.seek(run, next);
        run.ackedRevision = revision;
        ledger.lastAckMillis = wallMillis;
        ledger.isBehind |= run.closed && run.isDelivered();
    }

    /** Takes the gateway's word for the newest run that it has from the origin of the run that it acknowledges. */
    public void compareNewestRun(long id) {
        outdated |= guarded && ledger.runs.stream().noneMatch(run -> run.id() == id);
    }

    /** Has the spool send nothing if its resume points prove to be {@linkplain #isOutdated outdated}. */
    public void guardResumePoints() {
        guarded = !ledger.resumePoints.isEmpty();
    }

    /** Whether the gateway has rows from this folder that the folder does not know of, as after a restore. */
    public boolean isOutdated() {
        return guarded && outdated;
    }

    /** Whether acks should be asked for at once, since room is getting short. */
    public boolean isCrowded() {
        return files.isCrowded();
    }

    public Backlog backlog() {
        return ledger.backlog();
    }

    /** What remains to be sent behind a place. */
    public long bytesAfter(Run from, Place place) {
        long bytes = from.bytesAfter(place);
        for (Run run : ledger.runs) {
            bytes += run.ordinal > from.ordinal ? run.bytesAfter(run.acked) : 0;
        }
        return bytes;
    }

    /** The rows that a run's origin has delivered, or reported lost, in the runs before it. */
    public long rowsDeliveredBefore(Run later) {
        long rows = later.origin() == origin ? ledger.forgottenRows : 0;
        for (Run run : ledger.runs.subList(0, Math.max(0, ledger.runs.indexOf(later)))) {
            rows += run.origin() == later.origin() ? run.endRows : 0;
        }
        return rows;
    }

    /** The unacknowledged rows that this process deleted to make room. Some may have arrived all the same. */
    public long droppedRows() {
        return files.droppedRows();
    }

    public long damagedBytes() {
        return reader.damagedBytes();
    }

    /** Why rows are not reaching the disk, if they are not. */
    public @Nullable String problem() {
        return files.problem();
    }

    /** Writes down how far the gateway has come, for {@link #survey}, and lets go of the disk. */
    public void close() throws IOException {
        if (!files.writeHeld() && undelivered() != null) {
            LOG.warn("The rows that wait in memory are lost. {}", problem());
        }
        saveRuns();
        disk.close();
    }

    /** A killed process may have written and not synced. A replay would double the rows that a power cut took back. */
    private void syncNewestFile() throws IOException {
        for (int i = ledger.runs.size() - 1; i >= 0; i--) {
            if (!ledger.runs.get(i).files.isEmpty()) {
                disk.sync(ledger.runs.get(i).files.lastEntry().getValue().name);
                return;
            }
        }
    }

    private Run enlist(Run run) {
        if (run.ordinal > ledger.lastOrdinal) {
            ledger.lastOrdinal = run.ordinal;
            ledger.runs.add(run);
            ledger.isBehind = true;
        }
        return run;
    }

    /** Deletes acknowledged files, forgets finished runs, and saves the ledger if it is behind. */
    private void tidy() {
        List<Run> runs = ledger.runs;
        int delivered = (int) runs.stream().takeWhile(Run::isDelivered).count();
        long firstKept = delivered > MAX_DELIVERED_RUNS ? runs.get(delivered - MAX_DELIVERED_RUNS).ordinal : 0;
        // The frames of another origin are its own to send again. Here they may be those of an image.
        files.trim(run -> run.origin() == origin && run.ordinal >= firstKept);
        runs.removeIf(run -> run.closed && run.endIndex == 0 && run.files.isEmpty());
        // Only from the front, so that the forgotten rows are all before the listed ones.
        while (runs.size() > 1 && runs.get(0).files.isEmpty()) {
            Run run = runs.get(0);
            boolean finished = run.isDelivered()
                    && runs.get(1).acked.index() > 0
                    && (!run.timeline().isOpenIn(era) || run.ordinal < firstKept);
            if (!finished && runs.size() <= MAX_RUNS) {
                break;
            }
            runs.remove(0);
            ledger.forgottenRows += run.origin() == origin ? run.endRows : 0;
        }
        try {
            ledger.saveIfBehind();
        } catch (IOException e) {
            LOG.debug("The ledger will be saved later", e);
        }
    }
}
