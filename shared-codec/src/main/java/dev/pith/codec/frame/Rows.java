package dev.pith.codec.frame;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A reusable batch of rows, held by column. A row is a time and, for each channel, a value or "missing". Rows keep the
 * order in which they were appended, whatever their times.
 *
 * <p>Integer and decimal channels take and give {@code long}; a decimal's is its count of steps.
 */
public final class Rows {
    private static final double[] POWERS_OF_TEN = {
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18
    };
    private static final long MAX_EXACT_IN_DOUBLE = 1L << 53;

    private @Nullable StreamSchema schema;
    private long[] times = {};
    private Column[] columns = {};
    private int channelCount;
    private int capacity;
    private int size;

    /** A batch for a decoder to fill. It takes the shape of each frame, and allocates only to grow. */
    public Rows() {}

    /** An empty batch with room for {@code capacity} rows. */
    public Rows(StreamSchema schema, int capacity) {
        if (capacity < 1) {
            throw new IllegalArgumentException("A batch needs room for at least one row, not " + capacity + ".");
        }
        shape(schema, capacity);
    }

    public StreamSchema schema() {
        if (schema == null) {
            throw new IllegalStateException("This batch has no schema until a frame is decoded into it.");
        }
        return schema;
    }

    public int size() {
        return size;
    }

    public int capacity() {
        return capacity;
    }

    public boolean isFull() {
        return size == capacity;
    }

    public void clear() {
        size = 0;
        for (int channel = 0; channel < channelCount; channel++) {
            columns[channel].missingCount = 0;
        }
    }

    /** Adds a row in which every value is missing, and returns its index. */
    public int append(long time) {
        int row = grow(1);
        times[row] = time;
        return row;
    }

    /** Adds a row for each of {@code count} times, with every value missing, and returns the index of the first. */
    public int append(long[] source, int offset, int count) {
        Objects.checkFromIndexSize(offset, count, source.length);
        int row = grow(count);
        System.arraycopy(source, offset, times, row, count);
        return row;
    }

    /** Adds a copy of a row of another batch whose channels have the same types, and returns its index. */
    public int append(Rows source, int sourceRow) {
        if (!source.hasTypesOf(schema())) {
            throw new IllegalArgumentException("The two batches have different channels.");
        }
        int row = append(source.time(sourceRow));
        for (int channel = 0; channel < channelCount; channel++) {
            Column from = source.columns[channel];
            columns[channel].setBits(row, from.bits(sourceRow));
            columns[channel].setMissing(row, from.missing[sourceRow]);
        }
        return row;
    }

    public long time(int row) {
        return times[Objects.checkIndex(row, size)];
    }

    public void setTime(int row, long time) {
        times[Objects.checkIndex(row, size)] = time;
    }

    public boolean isMissing(int row, int channel) {
        return column(channel).missing[Objects.checkIndex(row, size)];
    }

    public int missingCount(int channel) {
        return column(channel).missingCount;
    }

    public void setMissing(int row, int channel) {
        column(channel).setMissing(Objects.checkIndex(row, size), true);
    }

    public void setLong(int row, int channel, long value) {
        Column column = longColumn(channel);
        column.longs[Objects.checkIndex(row, size)] = value;
        column.setMissing(row, false);
    }

    public void setDouble(int row, int channel, double value) {
        Column column = doubleColumn(channel);
        column.doubles[Objects.checkIndex(row, size)] = value;
        column.setMissing(row, false);
    }

    /** The value of an integer channel, or the count of steps of a decimal one. It must not be missing. */
    public long getLong(int row, int channel) {
        return longColumn(channel).longs[present(row, channel)];
    }

    /** The value of any channel as the nearest double, a decimal's scale applied. It must not be missing. */
    public double getDouble(int row, int channel) {
        Column column = column(channel);
        if (column.type == ValueType.DOUBLE) {
            return column.doubles[present(row, channel)];
        }
        return toDouble(column.longs[present(row, channel)], column.scale);
    }

    /** Sets one channel of {@code count} rows at once. */
    public void setLongs(int firstRow, int channel, long[] source, int offset, int count) {
        Column column = longColumn(channel);
        System.arraycopy(source, offset, column.longs, Objects.checkFromIndexSize(firstRow, count, size), count);
        column.setPresent(firstRow, count, size);
    }

    /** Sets one channel of {@code count} rows at once. */
    public void setDoubles(int firstRow, int channel, double[] source, int offset, int count) {
        Column column = doubleColumn(channel);
        System.arraycopy(source, offset, column.doubles, Objects.checkFromIndexSize(firstRow, count, size), count);
        column.setPresent(firstRow, count, size);
    }

    /** Copies out the times of all rows. */
    public void getTimes(long[] target, int offset) {
        System.arraycopy(times, 0, target, offset, size);
    }

    /** Copies out an integer or decimal channel of all rows. The slots of missing values hold anything. */
    public void getLongs(int channel, long[] target, int offset) {
        System.arraycopy(longColumn(channel).longs, 0, target, offset, size);
    }

    /** Copies out a double channel of all rows. The slots of missing values hold anything. */
    public void getDoubles(int channel, double[] target, int offset) {
        System.arraycopy(doubleColumn(channel).doubles, 0, target, offset, size);
    }

    /** The double nearest to {@code steps} times 10<sup>-scale</sup>. */
    static double toDouble(long steps, int scale) {
        if (scale == 0 || (steps > -MAX_EXACT_IN_DOUBLE && steps < MAX_EXACT_IN_DOUBLE)) {
            return steps / POWERS_OF_TEN[scale];
        }
        return Double.parseDouble(BigDecimal.valueOf(steps, scale).toString());
    }

    /** Empties the batch and gives it a schema and room for at least {@code rows} rows. */
    void shape(StreamSchema newSchema, int rows) {
        if (rows <= capacity && newSchema.equals(schema)) {
            clear();
            return;
        }
        schema = newSchema;
        channelCount = newSchema.channels().size();
        capacity = rows;
        size = 0;
        if (times.length < rows) {
            times = new long[rows];
        }
        // Arrays left by frames of other shapes are kept only while together they stay within one frame's limit.
        if ((long) Math.max(columns.length, channelCount) * times.length > Limits.MAX_VALUES_PER_FRAME) {
            times = new long[rows];
            columns = new Column[0];
        }
        int kept = columns.length;
        if (kept < channelCount) {
            columns = Arrays.copyOf(columns, channelCount);
            for (int channel = kept; channel < channelCount; channel++) {
                columns[channel] = new Column();
            }
        }
        for (int channel = 0; channel < channelCount; channel++) {
            columns[channel].shape(newSchema.channels().get(channel), rows);
        }
    }

    /** Declares the first {@code rows} rows filled, after a decoder has written them to the arrays. */
    void setSize(int rows) {
        size = rows;
    }

    long[] times() {
        return times;
    }

    Column column(int channel) {
        return columns[Objects.checkIndex(channel, channelCount)];
    }

    boolean hasTypesOf(StreamSchema other) {
        if (other.channels().size() != channelCount) {
            return false;
        }
        for (int channel = 0; channel < channelCount; channel++) {
            Channel wanted = other.channels().get(channel);
            if (columns[channel].type != wanted.type() || columns[channel].scale != wanted.scale()) {
                return false;
            }
        }
        return true;
    }

    private int grow(int count) {
        if (count > capacity - size) {
            throw new IllegalStateException("This batch holds " + capacity + " rows. Seal and clear it to add more.");
        }
        for (int channel = 0; channel < channelCount; channel++) {
            columns[channel].appendMissing(size, count);
        }
        size += count;
        return size - count;
    }

    private int present(int row, int channel) {
        if (isMissing(row, channel)) {
            throw new IllegalStateException("Row " + row + " has no value for " + name(channel) + ". Ask isMissing.");
        }
        return row;
    }

    private Column longColumn(int channel) {
        Column column = column(channel);
        if (column.type == ValueType.DOUBLE) {
            throw new IllegalArgumentException("Channel " + name(channel) + " holds doubles, not longs.");
        }
        return column;
    }

    private Column doubleColumn(int channel) {
        Column column = column(channel);
        if (column.type != ValueType.DOUBLE) {
            throw new IllegalArgumentException("Channel " + name(channel) + " holds longs, not doubles.");
        }
        return column;
    }

    private String name(int channel) {
        return schema().channels().get(channel).name();
    }
}
