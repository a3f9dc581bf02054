package dev.pith.codec.column;

import java.util.Arrays;

/** One channel's cells. A cell is 64 bits: an integer, or the bits of a double. A missing cell's slot holds anything. */
public final class Column {
    public boolean isDouble;
    public long[] longs = {};
    public double[] doubles = {};
    public boolean[] missing = {};
    public int missingCount;

    /** Empties the column and makes room, keeping arrays that are large enough. */
    public void shape(boolean ofDoubles, int capacity) {
        isDouble = ofDoubles;
        missingCount = 0;
        if (missing.length < capacity) {
            missing = new boolean[capacity];
        }
        if (ofDoubles && doubles.length < capacity) {
            doubles = new double[capacity];
        } else if (!ofDoubles && longs.length < capacity) {
            longs = new long[capacity];
        }
    }

    public long cell(int row) {
        return isDouble ? Double.doubleToRawLongBits(doubles[row]) : longs[row];
    }

    public void setCell(int row, long cell) {
        if (isDouble) {
            doubles[row] = Double.longBitsToDouble(cell);
        } else {
            longs[row] = cell;
        }
    }

    /** The array in use, for {@code System.arraycopy}. */
    public Object cells() {
        return isDouble ? doubles : longs;
    }

    public void appendMissing(int firstRow, int count) {
        Arrays.fill(missing, firstRow, firstRow + count, true);
        missingCount += count;
    }

    public void setMissing(int row, boolean isMissing) {
        if (missing[row] != isMissing) {
            missing[row] = isMissing;
            missingCount += isMissing ? 1 : -1;
        }
    }

    /** Marks every cell of a column of so many rows as present. */
    public void setAllPresent(int size) {
        Arrays.fill(missing, 0, size, false);
        missingCount = 0;
    }
}
