package dev.pith.agent.recorder;

import dev.pith.agent.clock.Timeline;
import dev.pith.agent.spool.Batch;
import dev.pith.agent.spool.ResumePoint;
import dev.pith.codec.frame.EncoderOptions;
import dev.pith.codec.frame.FrameEncoder;
import dev.pith.codec.frame.Limits;
import dev.pith.codec.frame.ModelPool;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.codec.message.Message;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One stream's encoder, and its rows that are not yet sealed. {@link OpenFrames} guards it.
 *
 * <p>Each schema costs a key frame. So when the schema grows, rows are held back until they must be sealed, and all
 * then go under one, with the {@link ListedChannels}.
 */
final class OpenFrame {
    /** More than a frame of one row needs for each channel, beside its name and unit. */
    private static final int CHANNEL_BYTES = 64;

    final long flushIntervalNanos;
    boolean closed;

    /** When the rows that it holds must be sealed. */
    long dueNanos;

    /** What to run once those rows are synced. */
    final List<Runnable> waiters = new ArrayList<>();

    private final boolean usesDeviceClock;
    private final EncoderOptions wanted;
    private final int maxFrameBytes;
    private final long diskBytes;
    private StreamSchema schema;

    /** Has the schema of the encoder. It is empty while rows are held. */
    private Rows rows;

    private final HeldRows held = new HeldRows();
    private final ListedChannels listed = new ListedChannels();

    /** The last row that left {@link #rows}, found no room there, or is held. */
    private Rows newest;

    private @Nullable ResumePoint resumePoint;
    private @Nullable ModelPool models;
    private long streamId;
    private int number;
    private boolean hasSealed;

    /** Null from a change of schema until the next seal. */
    private @Nullable FrameEncoder encoder;

    /** @param diskBytes a further bound, which gives way to a frame of one row */
    OpenFrame(StreamSchema schema, StreamOptions choices, int maxFrameBytes, long diskBytes) {
        this.schema = schema;
        this.usesDeviceClock = choices.usesDeviceClock;
        this.flushIntervalNanos = choices.flushInterval.toNanos();
        this.resumePoint = choices.resumePoint;
        this.wanted = choices.encoder;
        this.maxFrameBytes = maxFrameBytes;
        this.diskBytes = diskBytes;
        this.rows = new Rows(schema, rowsThatFit(schema, wanted, maxFrameBytes, diskBytes));
        this.newest = new Rows(schema, 1);
    }

    StreamSchema schema() {
        return schema;
    }

    /** The most heap that the stream can come to take under a schema. */
    long heapBytes(StreamSchema under) {
        return HeapBudget.bytesOf(under.channels().size(), wanted);
    }

    /** About what it costs to start a segment: the schema, and a row that follows from nothing. */
    int keyFrameBytes() {
        return encoder == null ? 0 : encoder.maxFrameLength(1);
    }

    int heldCells() {
        return held.cells();
    }

    int size() {
        return rows.size() + held.size();
    }

    boolean isFull() {
        return rows.isFull() || held.isFull();
    }

    /** Whether the rows need another schema than the frames that have gone under this stream number. */
    boolean needsNumber() {
        if (!listed.areAll() && !listed.include(held.present())) {
            encoder = null;
        }
        return encoder == null && hasSealed;
    }

    /** Takes a schema that adds channels, widens some, or has finer times. Returns false if it is not that simple. */
    boolean grow(StreamSchema next) {
        int textChars = next.channels().stream()
                .mapToInt(channel -> channel.name().length() + channel.unit().length())
                .sum();
        boolean surelyFits = 3 * textChars + CHANNEL_BYTES * (next.channels().size() + 4) <= maxFrameBytes;
        if (resumePoint != null || !surelyFits || !HeldRows.grows(schema, next)) {
            return false;
        }
        for (int row = 0; row < rows.size(); row++) {
            held.add(rows, row);
        }
        rows.clear();
        if (!held.fit(next)) {
            return false;
        }
        listed.earn(schema.channels().size() - (long) next.channels().size());
        schema = next;
        newest = new Rows(next, 1);
        encoder = null;
        return true;
    }

    @Nullable
    ResumePoint resumePoint() {
        return resumePoint;
    }

    /** Becomes the run's stream with this serial number. */
    void join(long run, int serial, ModelPool pool) {
        number = 2 * serial + (usesDeviceClock ? 0 : 1);
        streamId = Message.streamId(run, number);
        models = pool;
        hasSealed = false;
        encoder = Objects.equals(rows.schema(), schema) ? newEncoder() : null;
    }

    void startSegment() {
        if (encoder != null) {
            encoder.startSegment();
        }
    }

    void append(Rows source, int sourceRow, Timeline timeline) {
        newest.clear();
        if (encoder != null && held.size() == 0 && listed.areAll()) {
            copy(source, sourceRow, rows, timeline);
            listed.earn(1); // At least. Counting would slow the streams that never grow.
        } else {
            copy(source, sourceRow, newest, timeline);
            listed.earn(held.add(newest, 0));
        }
    }

    /** Remembers a row that is dropped, since it is still the latest. */
    void passOver(Rows source, int sourceRow, Timeline timeline) {
        newest.clear();
        copy(source, sourceRow, newest, timeline);
    }

    /** A copy of the newest row at its true time, or no rows if there has been none. */
    Rows newestRow(Timeline timeline) {
        Rows source = newest.size() > 0 ? newest : rows;
        Rows copy = new Rows(schema, 1);
        if (source.size() > 0) {
            long shift = usesDeviceClock ? schema.timeUnit().convert(timeline.shiftMillis(), TimeUnit.MILLISECONDS) : 0;
            copy.setTime(copy.append(source, source.size() - 1), source.time(source.size() - 1) + shift);
        }
        return copy;
    }

    /** Seals one frame of the rows, which must be some. Returns false if the batch has no room for it. */
    boolean sealInto(Batch batch) {
        if (encoder == null) {
            StreamSchema chosen = listed.choose(schema, held.present());
            rows = new Rows(chosen, rowsThatFit(chosen, wanted, maxFrameBytes, diskBytes));
            encoder = newEncoder();
        }
        boolean holding = held.size() > 0;
        if (holding) {
            held.copyInto(rows, listed);
        }
        ResumePoint after = resumePoint == null ? null : resumePoint.plus(rows, 0, rows.size());
        if (!batch.add(number, encoder, rows, after)) {
            if (holding) {
                rows.clear();
            }
            return false;
        }
        held.remove(holding ? rows.size() : 0);
        resumePoint = after;
        hasSealed = true;
        if (newest.size() == 0 && listed.areAll()) {
            newest.append(rows, rows.size() - 1);
        }
        rows.clear();
        return true;
    }

    private FrameEncoder newEncoder() {
        return new FrameEncoder(rows.schema(), streamId, wanted.withMaxRowsPerFrame(rows.capacity()), models);
    }

    private void copy(Rows source, int sourceRow, Rows target, Timeline timeline) {
        int row = target.append(source, sourceRow);
        if (usesDeviceClock) {
            target.setTime(row, timeline.timeOf(target.time(row), schema.timeUnit()));
        }
    }

    private static int rowsThatFit(StreamSchema schema, EncoderOptions wanted, int maxFrameBytes, long diskBytes) {
        int channels = schema.channels().size();
        // No frame is sure to take less than a word a value.
        int rows = Math.min(
                Math.min(wanted.maxRowsPerFrame(), Limits.maxRowsPerFrame(channels)),
                Math.max(1, maxFrameBytes / Long.BYTES / (channels + 1)));
        FrameEncoder trial = new FrameEncoder(schema, 0, wanted.withMaxRowsPerFrame(1), new ModelPool(0));
        while (rows > 1 && trial.maxFrameLength(rows) > Math.min(maxFrameBytes, diskBytes)) {
            rows--;
        }
        if (trial.maxFrameLength(rows) > maxFrameBytes) {
            throw new RowTooWideException("One row of stream " + schema.name() + " may need " + trial.maxFrameLength(1)
                    + " bytes, and a frame can have " + maxFrameBytes
                    + ". Raise the spool's max-size, or split the stream.");
        }
        return rows;
    }
}
