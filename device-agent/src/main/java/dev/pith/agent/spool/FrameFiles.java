package dev.pith.agent.spool;

import dev.pith.agent.spool.SpoolLimits.WhenFull;
import dev.pith.io.cli.Cli;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A spool's files of frames, and the room that they take. Records go to the disk as far as they fit. What a full or
 * failing disk refuses is <em>held</em> in memory as the end of its file, is sent from there, and is written once the
 * disk allows. So no state of the disk stops delivery.
 */
final class FrameFiles {
    private static final Logger LOG = LoggerFactory.getLogger(FrameFiles.class);

    /** Ends the segments of slow streams. A key frame and a model to relearn, four times a day, cost little. */
    private static final long FILE_AGE_NANOS = TimeUnit.HOURS.toNanos(6);

    /** Frames leave so much of the disk free, for the ledger to grow into. */
    private static final int RESERVE_BYTES = 8 << 10;

    /** A disk with less than this to spare may have failed for want of space. */
    private static final int SPARE_BYTES = 64 << 10;

    /** The most that is kept of what the gateway has, and so the most that a restored gateway costs the link. */
    private static final long MAX_KEPT_BYTES = 8 << 20;

    private static final long WARNING_NANOS = TimeUnit.MINUTES.toNanos(10);
    private static final String AT_CAP = "The spool is full. Restore the link to the gateway, or raise its max-size.";
    private static final String NO_SPACE = "The spool's disk is full. Free some space on it.";

    private final Disk disk;
    private final SpoolLimits limits;
    private final Ledger ledger;

    /** The file being appended to. */
    private @Nullable SpoolFile tail;

    // Since the streams last began their segments. The tail may be younger, if it was deleted to make room.
    private long segmentBytes;
    private long segmentStartNanos;

    private int count;
    private long storedBytes;
    private long heldBytes;
    private long keptBytes;

    /** What the files may take on the disk in all, as last measured. */
    private long capacity;

    private long droppedRows;
    private long nowNanos;
    private @Nullable String problem;
    private @Nullable Long warnedNanos;

    FrameFiles(Disk disk, SpoolLimits limits, Ledger ledger) {
        this.disk = disk;
        this.limits = limits;
        this.ledger = ledger;
        for (Run run : ledger.runs) {
            for (SpoolFile file : run.files.values()) {
                storedBytes += file.storedLength;
                count++;
            }
        }
        measureRoom();
    }

    /** What all files together should stay within: the room on the disk, or in memory if the disk is of no use. */
    long workingBytes() {
        return capacity < SpoolLimits.MIN_BYTES
                ? limits.heldBytes()
                : heldBytes > 0 ? Math.min(capacity, limits.heldBytes()) : capacity;
    }

    /** Whether unacknowledged frames take so much of the room that acks should not be put off. */
    boolean isCrowded() {
        return 2 * (storedBytes + heldBytes - keptBytes) > workingBytes();
    }

    boolean holdsFrames() {
        return heldBytes > 0;
    }

    long droppedRows() {
        return droppedRows;
    }

    @Nullable
    String problem() {
        return problem;
    }

    boolean isFileDue(Batch batch, long atNanos) {
        long fileBytes = Math.min(limits.fileBytes(batch.keyFrameBytes), workingBytes() / 8);
        if (batch.startsFile) {
            return batch.length >= fileBytes;
        }
        return segmentBytes + batch.length >= fileBytes
                || atNanos - segmentStartNanos >= FILE_AGE_NANOS
                || (tail != null && tail.checkedThrough > 0); // Frames that chain on a damaged one would be lost too.
    }

    /** Takes records from the front of the batch, and returns whether it took all. */
    boolean append(Batch batch, long atNanos) {
        nowNanos = atNanos;
        if (batch.startsFile && batch.length > 0) {
            tail = null;
            segmentBytes = 0;
            segmentStartNanos = atNanos;
        }
        makeRoom(heldBytes + batch.length);
        problem = null;
        if (writeHeld()) {
            write(batch);
        }
        // A source that is read again after a crash must send nothing that the disk would not show as sent.
        if (batch.length > 0 && batch.resumePoints.isEmpty() && (holdsFrames() || !AT_CAP.equals(problem))) {
            hold(batch);
        }
        if (problem != null && !(AT_CAP.equals(problem) && limits.whenFull() == WhenFull.WAIT)) {
            warn(problem + " New rows wait in memory, and once that is full they follow the spool's when-full.");
        }
        return batch.length == 0;
    }

    /** Moves what is held to the disk, oldest first, and returns whether nothing is left. */
    boolean writeHeld() {
        for (int i = 0; holdsFrames() && i < ledger.runs.size(); i++) {
            for (SpoolFile file : ledger.runs.get(i).files.values()) {
                int length = fitting(file.held, file.heldLength());
                if (length > 0 && store(file, file.held, length)) {
                    file.release(length);
                    heldBytes -= length;
                }
                if (file.heldLength() > 0) {
                    return false;
                }
            }
        }
        return true;
    }

    /**
     * Deletes the files that the gateway has, but for the newest of them: while there is room to spare, those are kept
     * for a gateway that goes back to a backup.
     *
     * @param mayKeep the runs whose files are worth it
     */
    void trim(Predicate<Run> mayKeep) {
        measureRoom();
        // A write that fails on a disk with free space may have met a quota.
        long allowance = problem == null || disk.isReadOnly() ? Math.min(MAX_KEPT_BYTES, capacity / 4) : 0;
        keptBytes = 0;
        for (int i = ledger.runs.size() - 1; i >= 0; i--) {
            Run run = ledger.runs.get(i);
            SpoolFile file = run.newestFileBefore(run.closed ? run.acked.index() + 1 : run.acked.index());
            for (; file != null; file = run.newestFileBefore(file.firstIndex)) {
                if ((file != tail || run.closed) && run.isAcknowledged(file)) {
                    allowance -= Math.max(file.length, Disk.BLOCK_BYTES);
                    boolean keep = allowance >= 0 && file.storedLength > 0 && mayKeep.test(run);
                    keptBytes += keep || !delete(run, file, true) ? file.length : 0;
                }
            }
        }
    }

    void noteFailure(IOException e) {
        problem = isShortOfSpace() ? NO_SPACE : "The spool cannot be written (" + Cli.explain(e) + "). Mend its disk.";
    }

    private void write(Batch batch) {
        int length = fitting(batch.bytes, batch.length);
        if (length == 0) {
            return;
        }
        Batch part = batch.head(length);
        SpoolFile file = tailFor(batch);
        if (store(file, batch.bytes, length)) {
            file.length += length;
            ledger.putResumePoints(part.resumePoints);
            take(batch, part);
        } else if (isShortOfSpace()) {
            evict(false); // A disk that counts its space in its own way. The batch has a better chance next time.
        }
    }

    private void hold(Batch batch) {
        while (heldBytes + batch.length > limits.heldBytes()) {
            if (!evict(true)) {
                return;
            }
        }
        tailFor(batch).hold(batch.bytes, batch.length);
        heldBytes += batch.length;
        take(batch, batch);
    }

    private void take(Batch batch, Batch part) {
        batch.run.endIndex = part.endIndex;
        batch.run.endRows = part.endRows;
        tailFor(batch).endAt(part.endIndex, part.endRows);
        segmentBytes += part.length;
        batch.remove(part);
    }

    private SpoolFile tailFor(Batch batch) {
        SpoolFile file = tail;
        if (file == null) {
            file = new SpoolFile(batch.run.ordinal, batch.run.id(), batch.firstIndex, batch.rowsBefore);
            batch.run.files.put(file.firstIndex, file);
            batch.startsFile = false;
            count++;
            tail = file;
        }
        return file;
    }

    /** How many bytes of these records the disk has room for. If not all, that is the problem. */
    private int fitting(byte[] records, int length) {
        if (length == 0) {
            return 0;
        }
        long room = measureRoom();
        if (length <= room || disk.isReadOnly()) {
            return length; // A read-only disk then fails with its own cause.
        }
        problem = hasTooManyFiles() || storedBytes + length > limits.maxBytes() ? AT_CAP : NO_SPACE;
        return RecordFormat.wholeRecordsWithin(records, (int) room);
    }

    private boolean store(SpoolFile file, byte[] records, int length) {
        try {
            if (file.storedLength == 0) {
                // Recovery reads a run's last file alone, so the ledger must first take over from the one before.
                ledger.save();
            }
            disk.write(file.name, file.storedLength, records, length);
            disk.sync(file.name);
        } catch (IOException e) {
            noteFailure(e);
            return false;
        }
        file.storedLength += length;
        storedBytes += length;
        return true;
    }

    private long measureRoom() {
        long free = Math.min(disk.freeBytes(), limits.maxBytes() + RESERVE_BYTES) - RESERVE_BYTES;
        capacity = Math.max(0, Math.min(limits.maxBytes() - storedBytes, free) + storedBytes);
        return hasTooManyFiles() ? 0 : Math.max(0, capacity - storedBytes);
    }

    private boolean hasTooManyFiles() {
        return tail == null && count >= SpoolLimits.MAX_FILES;
    }

    private boolean isShortOfSpace() {
        return disk.freeBytes() < SPARE_BYTES && !disk.isReadOnly();
    }

    private void makeRoom(long bytes) {
        boolean evicted = true;
        while (evicted && measureRoom() < bytes) {
            evicted = evict(false);
        }
    }

    /** Deletes the oldest file that takes up memory, or else the disk, if the gateway has it or the policy allows. */
    private boolean evict(boolean fromMemory) {
        for (Run run : ledger.runs) {
            for (SpoolFile file : run.files.values()) {
                if (fromMemory ? file.heldLength() == 0 : file.storedLength == 0) {
                    continue;
                }
                boolean acknowledged = run.isAcknowledged(file);
                long rows = acknowledged ? 0 : file.endRows - Math.max(file.rowsBefore, run.acked.rows());
                boolean allowed = acknowledged || (file != tail && limits.whenFull() == WhenFull.DROP_OLDEST);
                if (!allowed || !delete(run, file, acknowledged || fromMemory)) {
                    return false;
                }
                if (rows > 0) {
                    droppedRows += rows;
                    warn("The spool is full, so its oldest rows are dropped: " + droppedRows + " so far.");
                }
                return true;
            }
        }
        return false;
    }

    /** @param anyway whether to forget the file even if the disk keeps it, for the next start to find */
    private boolean delete(Run run, SpoolFile file, boolean anyway) {
        if (file.storedLength > 0 && isNeededToRecover(run, file) && !ledger.takeOverFrom(run)) {
            return false;
        }
        try {
            disk.delete(file.name);
        } catch (IOException e) {
            LOG.debug("{} stays for now", file.name, e);
            if (!anyway) {
                return false;
            }
        }
        run.files.remove(file.firstIndex);
        count--;
        storedBytes -= file.storedLength;
        heldBytes -= file.heldLength();
        keptBytes = Math.max(0, keptBytes - file.length);
        tail = file == tail ? null : tail;
        return true;
    }

    /** The ledger takes over from a file when the next reaches the disk, and not while that is only in memory. */
    private boolean isNeededToRecover(Run run, SpoolFile file) {
        Map.Entry<Long, SpoolFile> next = run.files.higherEntry(file.firstIndex);
        return next == null || (next.getValue().storedLength == 0 && ledger.hasUnsavedResumePoints());
    }

    private void warn(String text) {
        if (warnedNanos == null || nowNanos - warnedNanos >= WARNING_NANOS) {
            warnedNanos = nowNanos;
            LOG.warn(text);
        }
    }
}
