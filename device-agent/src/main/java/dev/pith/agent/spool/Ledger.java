package dev.pith.agent.spool;

import dev.pith.agent.clock.Timeline;
import dev.pith.codec.bits.Bytes;
import dev.pith.codec.message.Message;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What a spool must remember beyond its frames: its runs, their clocks, and the resume points of deleted files. It is
 * written when a file starts or a run or its clock changes, never at an ordinary flush. Two copies are overwritten one
 * after the other, so one is always whole and a full disk can still take them. Without either, the frames are still
 * delivered.
 */
final class Ledger {
    private static final Logger LOG = LoggerFactory.getLogger(Ledger.class);
    private static final List<String> COPIES = List.of("ledger-a" + SpoolFile.SUFFIX, "ledger-b" + SpoolFile.SUFFIX);
    private static final int HEAD_BYTES = 2 * Integer.BYTES;

    /** Each copy keeps so much room ahead, for a dozen more runs on a disk that has filled. */
    private static final int HEADROOM_BYTES = 2048;

    private static final int MAX_BYTES = 16 << 20;

    /** Oldest first. */
    final List<Run> runs = new ArrayList<>();

    final Map<String, ResumePoint> resumePoints = new TreeMap<>();
    long lastOrdinal;
    long lastAckMillis;

    /** The rows of the runs that this origin has delivered and no longer lists. */
    long forgottenRows;

    /** Whether something has changed that should be on the disk. */
    boolean isBehind = true;

    final Watermark watermark;

    private boolean resumePointsUnsaved;
    private final long[] copyLengths;
    private int origin;
    private final Disk disk;
    private final RecordFormat format = new RecordFormat();
    private long generation;

    /** The copy that is not needed to recover, and so is the one to overwrite first. */
    private int spare;

    /** Whether the other copy is an earlier process's, which may have been killed before it synced it. */
    private boolean inherited;

    private Ledger(Disk disk, Watermark watermark, long[] copyLengths) {
        this.disk = disk;
        this.watermark = watermark;
        this.copyLengths = copyLengths;
    }

    /** Reads the ledger and brings it up to date with the files of frames. Nothing is written. */
    static Ledger recover(Disk disk, RecordReader reader, int origin) throws IOException {
        Map<String, Long> lengths = disk.list();
        List<SpoolFile> files = new ArrayList<>();
        lengths.forEach((name, length) -> SpoolFile.parse(name).ifPresent(file -> {
            file.length = length;
            file.storedLength = length;
            files.add(file);
        }));
        Watermark watermark = new Watermark(disk);
        long[] copyLengths = COPIES.stream()
                .mapToLong(name -> lengths.getOrDefault(name, 0L))
                .toArray();
        Ledger best = new Ledger(disk, watermark, copyLengths);
        for (int copy = 0; copy < COPIES.size(); copy++) {
            Ledger found = new Ledger(disk, watermark, copyLengths);
            found.read(COPIES.get(copy), copyLengths[copy]);
            found.spare = 1 - copy;
            best = found.generation > best.generation ? found : best;
        }
        if (best.generation == 0 && !files.isEmpty()) {
            LOG.warn("Both copies of the spool's ledger are damaged or missing. Its frames will still be sent.");
        }
        best.forgottenRows = best.origin == origin ? best.forgottenRows : 0;
        best.origin = origin;
        best.adopt(files, reader);
        best.resumePointsUnsaved = !best.resumePoints.isEmpty();
        return best;
    }

    Backlog backlog() {
        long bytes = 0;
        long rows = 0;
        for (Run run : runs) {
            bytes += run.bytesAfter(run.acked);
            rows += run.unackedRows();
        }
        return new Backlog(bytes, rows, lastAckMillis);
    }

    /** Takes the points of records that have just been synced. */
    void putResumePoints(Map<String, ResumePoint> points) {
        if (!points.isEmpty()) {
            resumePoints.putAll(points);
            resumePointsUnsaved = true;
        }
    }

    boolean hasUnsavedResumePoints() {
        return resumePointsUnsaved;
    }

    /** Saves what only a run's last file says so far, and returns whether that file may go. */
    boolean takeOverFrom(Run run) {
        try {
            if (resumePointsUnsaved || !run.endIsSaved) {
                save();
            }
            return true;
        } catch (IOException e) {
            // To lose a resume point would double rows, and to lose the end would hide dropped ones.
            return !resumePointsUnsaved && run.acked.index() >= run.endIndex;
        }
    }

    void saveIfBehind() throws IOException {
        if (isBehind) {
            save();
        }
    }

    void save() throws IOException {
        ByteArrayOutputStream buffer = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(buffer);
        out.write(new byte[HEAD_BYTES]);
        out.writeLong(++generation);
        out.writeLong(lastOrdinal);
        out.writeLong(lastAckMillis);
        out.writeInt(origin);
        out.writeLong(forgottenRows);
        out.writeInt(runs.size());
        for (Run run : runs) {
            run.write(out);
        }
        out.writeInt(resumePoints.size());
        for (Map.Entry<String, ResumePoint> entry : resumePoints.entrySet()) {
            out.writeUTF(entry.getKey());
            out.writeLong(entry.getValue().rows());
            out.writeLong(entry.getValue().digest());
        }
        int length = buffer.size() - HEAD_BYTES;
        out.write(new byte[Math.floorMod(-buffer.size(), Disk.BLOCK_BYTES)]);
        byte[] bytes = buffer.toByteArray();
        Bytes.putInt(bytes, 0, length);
        Bytes.putInt(bytes, Integer.BYTES, format.checksum(length, bytes, HEAD_BYTES, length));
        if (inherited) {
            disk.sync(COPIES.get(1 - spare));
            inherited = false;
        }
        for (int i = 0; i < COPIES.size(); i++) {
            disk.write(COPIES.get(spare), 0, bytes, bytes.length);
            copyLengths[spare] = Math.max(copyLengths[spare], bytes.length);
            reserve(spare, HEAD_BYTES + length + HEADROOM_BYTES);
            disk.sync(COPIES.get(spare));
            spare = 1 - spare;
        }
        runs.forEach(run -> run.endIsSaved = run.closed);
        isBehind = false;
        resumePointsUnsaved = false;
    }

    private void reserve(int copy, int bytes) throws IOException {
        if (copyLengths[copy] < bytes && disk.freeBytes() >= Disk.BLOCK_BYTES) {
            disk.write(COPIES.get(copy), copyLengths[copy], new byte[Disk.BLOCK_BYTES], Disk.BLOCK_BYTES);
            copyLengths[copy] += Disk.BLOCK_BYTES;
        }
    }

    private void read(String name, long fileLength) throws IOException {
        if (fileLength <= HEAD_BYTES || fileLength > MAX_BYTES) {
            return;
        }
        byte[] bytes = new byte[(int) fileLength];
        disk.read(name, 0, bytes, bytes.length);
        int length = Bytes.getInt(bytes, 0);
        if (length <= 0
                || length > bytes.length - HEAD_BYTES
                || format.checksum(length, bytes, HEAD_BYTES, length) != Bytes.getInt(bytes, Integer.BYTES)) {
            return;
        }
        DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes, HEAD_BYTES, length));
        inherited = true;
        generation = in.readLong();
        lastOrdinal = in.readLong();
        lastAckMillis = in.readLong();
        origin = in.readInt();
        forgottenRows = in.readLong();
        for (int left = in.readInt(); left > 0; left--) {
            runs.add(Run.read(in));
        }
        for (int left = in.readInt(); left > 0; left--) {
            resumePoints.put(in.readUTF(), new ResumePoint(in.readLong(), in.readLong()));
        }
    }

    private void adopt(List<SpoolFile> files, RecordReader reader) throws IOException {
        Map<Long, Run> byId = new HashMap<>();
        runs.forEach(run -> byId.put(run.id(), run));
        Map<Long, Run> unlisted = new HashMap<>();
        for (SpoolFile file : files) {
            Run run = byId.get(file.run);
            if (run == null) {
                run = unlisted.computeIfAbsent(file.run, id -> new Run(file.ordinal, id, origin, Timeline.unknown()));
            }
            run.files.put(file.firstIndex, file);
        }
        runs.addAll(unlisted.values());
        runs.sort(Comparator.comparingLong(run -> run.ordinal));
        long lastListed = lastOrdinal;
        for (Run run : List.copyOf(runs)) {
            if (!run.closed) {
                // An old run that the ledger has forgotten is a deleted file come back, and its points are stale.
                boolean cameBack = !byId.containsKey(run.id()) && run.ordinal <= lastListed;
                boolean damaged = !run.files.isEmpty() && !findEnd(run, reader, !cameBack);
                if (cameBack) {
                    forgottenRows = Math.max(0, forgottenRows - run.endRows);
                } else {
                    countLostEnd(run, damaged);
                }
            }
            run.closed = true;
            run.inherited = true;
            Place end = run.end();
            for (SpoolFile file : run.files.descendingMap().values()) {
                file.endAt(end.index(), end.rows());
                end = new Place(file.firstIndex, file.rowsBefore, file.firstIndex, 0);
            }
            lastOrdinal = Math.max(lastOrdinal, run.ordinal);
        }
    }

    /**
     * Accounts for the rows that a run took after its last intact frame. They get no place in the run if that can be
     * helped: if this spool is an image, the card has frames for those places, and the gateway would pass them over.
     */
    private void countLostEnd(Run run, boolean damaged) {
        if (watermark.run == run.id() && watermark.rows > run.endRows) {
            run.endRows = watermark.rows;
            run.endIndex = Math.max(run.endIndex, watermark.frames);
            if (run.endIndex == 0) {
                run.endIndex = 1;
            }
        } else if (damaged && resumePoints.isEmpty()) {
            // A run of one lost frame and no rows, which a gateway records as a gap of unknown size.
            Run gap = new Run(run.ordinal, (run.id() + 1) & Message.MAX_RUN, run.origin(), Timeline.unknown());
            gap.endIndex = 1;
            gap.closed = true;
            gap.isEndCertain = true;
            runs.add(runs.indexOf(run) + 1, gap);
        }
    }

    /**
     * Returns whether the run ends in an intact record. Only the last file is read, so a start takes no longer with a
     * large backlog.
     *
     * <p>A power cut may keep the end of the last write and lose its middle. A resume point from beyond that hole would
     * skip rows, and the hole's own rows would be counted as lost. So a replay's run ends at the hole, and its input
     * reads the rest again. Damage that another write follows is different: those frames were synced, and may have
     * been delivered.
     */
    private boolean findEnd(Run run, RecordReader reader, boolean takeResumePoints) throws IOException {
        SpoolFile last = run.files.lastEntry().getValue();
        Place end = new Place(last.firstIndex, last.rowsBefore, last.firstIndex, 0);
        Place beforeHole = end;
        boolean inTornWrite = false;
        Map<String, ResumePoint> unconfirmed = new HashMap<>();
        reader.start(run, end);
        while (reader.next()) {
            end = reader.after();
            inTornWrite = !reader.startsWrite && (inTornWrite || reader.followsDamage);
            // The ledger knows better of frames that it has counted: this may be a deleted file come back.
            if (reader.index >= run.endIndex && !reader.resumeStream.isEmpty()) {
                unconfirmed.put(reader.resumeStream, reader.resumePoint);
            }
            if (!inTornWrite) {
                beforeHole = end;
                resumePoints.putAll(takeResumePoints ? unconfirmed : Map.of());
                unconfirmed.clear();
            }
        }
        boolean intact = last.length > 0 && end.offset() == last.length;
        end = unconfirmed.isEmpty() && resumePoints.isEmpty() ? end : beforeHole;
        run.endIndex = Math.max(run.endIndex, end.index());
        run.endRows = Math.max(run.endRows, end.rows());
        return intact;
    }
}
