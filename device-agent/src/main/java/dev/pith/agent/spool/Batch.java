package dev.pith.agent.spool;

import dev.pith.codec.bits.ByteReader;
import dev.pith.codec.bits.Bytes;
import dev.pith.codec.frame.FrameEncoder;
import dev.pith.codec.frame.Limits;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.message.Message;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Records in memory, which reach the disk in one write and one sync. It is reused, by one thread at a time. */
public final class Batch {
    /** Grows as far as it has to, which for most devices is a small part of the limit. */
    byte[] bytes;

    private final int maxBytes;
    final Map<String, ResumePoint> resumePoints = new HashMap<>();
    private final RecordFormat format = new RecordFormat();
    Run run;
    int length;
    long firstIndex;
    long rowsBefore;
    long endIndex;
    long endRows;
    boolean startsFile = true;
    boolean endsRun;
    private int lastFrameLength;
    boolean endsInHole;
    long keyFrameBytes;

    /** Of sources that are read again if the batch is lost. */
    private long resumableRows;

    /** An empty batch at the start of a run. */
    public Batch(SpoolLimits limits, Run run) {
        this(new byte[0], limits.batchBytes(), run);
    }

    private Batch(byte[] bytes, int maxBytes, Run run) {
        this.maxBytes = maxBytes;
        this.bytes = bytes;
        this.run = run;
    }

    /** The longest frame that is sure to fit both here and in a message. */
    public int maxFrameBytes() {
        return Math.min(Message.MAX_PAYLOAD_BYTES - Message.Frame.OVERHEAD_BYTES, maxBytes / 2);
    }

    public int length() {
        return length;
    }

    /** Of the frame that was added last, without its record. */
    public int lastFrameLength() {
        return lastFrameLength;
    }

    public Run run() {
        return run;
    }

    /** The rows that would be lost with this batch, dropped ones included. */
    public long rowsAtRisk() {
        return endRows - rowsBefore - resumableRows;
    }

    public boolean isEmpty() {
        return endIndex == firstIndex && !endsRun;
    }

    /** Whether to write now, while there is still room for what is sealed during the write. */
    public boolean isFilling() {
        return length >= maxBytes / 4;
    }

    /** Seals rows as the run's next frame. Returns false, with nothing changed, if it might not fit. */
    public boolean add(int stream, FrameEncoder encoder, Rows rows, @Nullable ResumePoint after) {
        int needed = length + RecordFormat.MAX_OVERHEAD_BYTES + encoder.maxFrameLength(rows.size());
        if (needed > maxBytes) {
            return false;
        }
        if (needed > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.min(maxBytes, 2 * needed));
        }
        bytes[length] = RecordFormat.MAGIC;
        bytes[length + 1] = length == 0 ? RecordFormat.STARTS_WRITE : RecordFormat.CONTINUES_WRITE;
        int at = Bytes.putVarint(bytes, length + RecordFormat.HEAD_BYTES, endIndex);
        at = Bytes.putVarint(bytes, at, endRows + rows.size());
        at = Bytes.putVarint(bytes, at, stream);
        at = Bytes.putVarint(
                bytes, at, (long) rows.size() * rows.schema().channels().size());
        at = after == null
                ? Bytes.putVarint(bytes, at, 0)
                : putResumePoint(at, rows.schema().name(), after);
        lastFrameLength = encoder.seal(rows, bytes, at);
        at += lastFrameLength;
        Bytes.putInt(bytes, length + 2, at - length - RecordFormat.HEAD_BYTES);
        Bytes.putInt(bytes, at, format.checksum(run.id(), bytes, length, at - length));
        length = at + RecordFormat.CHECKSUM_BYTES;
        endIndex++;
        endRows += rows.size();
        resumableRows += after == null ? 0 : rows.size();
        endsInHole = false;
        return true;
    }

    /** Counts rows that found no room. They leave a hole in the run, by which the gateway learns of them. */
    public void addDropped(int rows) {
        endIndex += endsInHole ? 0 : 1;
        endRows += rows;
        endsInHole = true;
    }

    /** Says what the key frames would take if a new file followed this batch. */
    public void setKeyFrameBytes(long bytes) {
        keyFrameBytes = bytes;
    }

    /** Sends this batch to a new file. Each stream's next frame must be a key frame. */
    public void startFile() {
        startsFile = true;
    }

    /** Empties this batch, to follow {@code previous} in its run. */
    public void follow(Batch previous) {
        reset(previous.run, previous.endIndex, previous.endRows);
        startsFile = previous.startsFile && previous.length == 0;
    }

    /** Makes this batch the last of its run. */
    public void endRun() {
        endsRun = true;
    }

    /** Empties this batch, to be the first of a run. */
    public void startRun(Run next) {
        reset(next, 0, 0);
        startsFile = true;
    }

    /** The records that lie in the first bytes, as a batch that shares them. */
    Batch head(int headLength) {
        if (headLength == length) {
            return this;
        }
        Batch head = new Batch(bytes, maxBytes, run);
        head.reset(run, firstIndex, rowsBefore);
        ByteReader in = new ByteReader();
        for (; head.length < headLength; head.length += RecordFormat.lengthAt(bytes, head.length)) {
            in.wrap(bytes, head.length + RecordFormat.HEAD_BYTES, headLength);
            head.endIndex = in.readVarint() + 1;
            long rows = in.readVarint() - head.endRows;
            head.endRows += rows;
            in.readVarint(); // The stream.
            in.readVarint(); // The values.
            String stream = in.readText(Limits.MAX_NAME_BYTES);
            if (!stream.isEmpty()) {
                head.resumePoints.put(stream, new ResumePoint(in.readVarint(), in.readLong()));
                head.resumableRows += rows;
            }
        }
        return head;
    }

    /** Goes on after a {@link #head}, which the spool has taken. */
    void remove(Batch head) {
        System.arraycopy(bytes, head.length, bytes, 0, length - head.length);
        firstIndex = head.endIndex;
        rowsBefore = head.endRows;
        resumableRows -= head.resumableRows;
        length -= head.length;
    }

    private void reset(Run next, long index, long rows) {
        run = next;
        length = 0;
        firstIndex = index;
        endIndex = index;
        rowsBefore = rows;
        endRows = rows;
        resumableRows = 0;
        endsRun = false;
        endsInHole = false;
        resumePoints.clear();
    }

    private int putResumePoint(int offset, String stream, ResumePoint point) {
        resumePoints.put(stream, point);
        byte[] name = stream.getBytes(StandardCharsets.UTF_8);
        int at = Bytes.putVarint(bytes, offset, name.length);
        System.arraycopy(name, 0, bytes, at, name.length);
        at = Bytes.putVarint(bytes, at + name.length, point.rows());
        Bytes.putLong(bytes, at, point.digest());
        return at + Long.BYTES;
    }
}
