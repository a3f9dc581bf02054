package dev.pith.codec.frame;

import java.util.Arrays;

/** One channel's cells in {@link Rows}. The slot of a missing value holds anything. */
final class Column {
    long[] longs = {};
    double[] doubles = {};
    boolean[] missing = {};
    int missingCount;
    ValueType type = ValueType.INTEGER;
    int scale;

    /** Empties the column and makes room for a channel's values, keeping arrays that are large enough. */
    void shape(Channel channel, int capacity) {
        type = channel.type();
        scale = channel.scale();
        missingCount = 0;
        if (missing.length < capacity) {
            missing = new boolean[capacity];
        }
        if (type == ValueType.DOUBLE && doubles.length < capacity) {
            doubles = new double[capacity];
        } else if (type != ValueType.DOUBLE && longs.length < capacity) {
            longs = new long[capacity];
        }
    }

    void appendMissing(int firstRow, int count) {
        Arrays.fill(missing, firstRow, firstRow + count, true);
        missingCount += count;
    }

    void setMissing(int row, boolean isMissing) {
        if (missing[row] != isMissing) {
            missing[row] = isMissing;
            missingCount += isMissing ? 1 : -1;
        }
    }

    void setPresent(int firstRow, int count, int size) {
        if (count == size) {
            Arrays.fill(missing, 0, size, false);
            missingCount = 0;
            return;
        }
        for (int row = firstRow; row < firstRow + count; row++) {
            setMissing(row, false);
        }
    }

    /** The 64 bits of a cell, whatever its type. */
    long bits(int row) {
        return type == ValueType.DOUBLE ? Double.doubleToRawLongBits(doubles[row]) : longs[row];
    }

    void setBits(int row, long bits) {
        if (type == ValueType.DOUBLE) {
            doubles[row] = Double.longBitsToDouble(bits);
        } else {
            longs[row] = bits;
        }
    }
}
