package dev.pith.codec.column;

import java.util.Arrays;

/** One channel's cells. A cell is 64 bits: an integer, or the bits of a double. A missing cell's slot holds anything. */
public final class Column {
    // Copying these is several times as fast as Arrays.fill, whose last few hundred bytes go one by one.
    private static final boolean[] ALL_PRESENT = new boolean[1024];
    private static final boolean[] ALL_MISSING = new boolean[ALL_PRESENT.length];

    static {
        Arrays.fill(ALL_MISSING, true);
    }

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

    public void fill(int fromRow, int toRow, long cell) {
        if (isDouble) {
            Arrays.fill(doubles, fromRow, toRow, Double.longBitsToDouble(cell));
        } else {
            Arrays.fill(longs, fromRow, toRow, cell);
        }
    }

    /** The array in use, for {@code System.arraycopy}. */
    public Object cells() {
        return isDouble ? doubles : longs;
    }

    public void appendMissing(int firstRow, int count) {
        mark(ALL_MISSING, firstRow, count);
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
        mark(ALL_PRESENT, 0, size);
        missingCount = 0;
    }

    private void mark(boolean[] marks, int firstRow, int count) {
        for (int done = 0; done < count; done += marks.length) {
            System.arraycopy(marks, 0, missing, firstRow + done, Math.min(marks.length, count - done));
        }
    }
}
