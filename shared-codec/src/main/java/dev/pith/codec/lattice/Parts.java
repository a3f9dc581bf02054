package dev.pith.codec.lattice;

import dev.pith.codec.column.Column;
import dev.pith.codec.lattice.Lattice.Spacing;
import dev.pith.codec.lattice.Precision.Kind;
import java.util.Arrays;

/**
 * A whole column told on a lattice: each cell is the point {@code indexes[i]}, moved by {@code offsets[i]} numbers of
 * the precision and then by {@code ulps[i]} doubles. It is what {@link Placement} does for one cell, in loops that are
 * short enough for the compiler to unroll or vectorise. Reusable.
 */
public final class Parts {
    /** Added to a double under 2^51, this leaves the nearest integer in the low bits of the sum. */
    private static final double ROUNDER = 0x1.8p52;

    private static final long ROUNDER_BITS = Double.doubleToRawLongBits(ROUNDER);

    public final long[] indexes;
    public final long[] offsets;
    public final long[] ulps;

    /** If false, the array holds anything and counts as zeros. */
    public boolean hasOffsets;

    public boolean hasUlps;

    private final double[] rounded;

    public Parts(int capacity) {
        indexes = new long[capacity];
        offsets = new long[capacity];
        ulps = new long[capacity];
        rounded = new double[capacity];
    }

    /** Takes the first {@code count} cells of a column, and returns about how many are not points. */
    public int split(Lattice lattice, Column column, int count) {
        hasOffsets = false;
        hasUlps = false;
        int misfits = 0;
        Precision precision = lattice.precision();
        if (precision.kind() == Kind.INTEGER) {
            System.arraycopy(column.longs, 0, indexes, 0, count);
        } else if (precision.isEven()) {
            misfits = splitDecimals(precision, column.doubles, count);
        } else {
            misfits = splitAny(precision, column.doubles, count);
        }
        if (lattice.spacing() == Spacing.STEP) {
            misfits = Math.max(misfits, splitSteps(lattice.origin(), lattice.step(), count));
        } else if (lattice.isGrid()) {
            misfits = Math.max(misfits, splitGrid(lattice, column, count));
        }
        return misfits;
    }

    /** Fills the first {@code count} cells of a column, and spoils the indexes. */
    public void join(Lattice lattice, Column column, int count) {
        long[] ordinals = indexes;
        if (lattice.spacing() == Spacing.STEP) {
            long origin = lattice.origin();
            long step = lattice.step();
            for (int i = 0; i < count; i++) {
                ordinals[i] = origin + ordinals[i] * step;
            }
        } else if (lattice.isGrid()) {
            for (int i = 0; i < count; i++) {
                ordinals[i] = lattice.ordinalAt(ordinals[i]);
            }
        }
        for (int i = 0; hasOffsets && i < count; i++) {
            ordinals[i] += offsets[i];
        }
        Precision precision = lattice.precision();
        if (precision.kind() == Kind.INTEGER) {
            System.arraycopy(ordinals, 0, column.longs, 0, count);
            return;
        }
        double[] values = column.doubles;
        if (precision.kind() != Kind.DECIMAL) {
            for (int i = 0; i < count; i++) {
                values[i] = Double.longBitsToDouble(precision.cellAt(ordinals[i]));
            }
            return;
        }
        precision.scaleAll(ordinals, count);
        for (int i = 0; i < count; i++) {
            values[i] = (double) ordinals[i];
        }
        double scale = precision.scale();
        for (int i = 0; scale != 1 && i < count; i++) {
            values[i] /= scale;
        }
    }

    private int splitDecimals(Precision precision, double[] values, int count) {
        double scale = precision.scale();
        long[] ordinals = indexes;
        long excess = 0;
        for (int i = 0; i < count; i++) {
            long bits = Double.doubleToRawLongBits(values[i] * scale + ROUNDER);
            excess |= bits ^ ROUNDER_BITS;
            ordinals[i] = bits - ROUNDER_BITS;
        }
        // Only a value out of reach changes the sum's sign or exponent.
        if (excess >>> 52 != 0) {
            return splitAny(precision, values, count);
        }
        double[] points = rounded;
        for (int i = 0; i < count; i++) {
            points[i] = (values[i] * scale + ROUNDER - ROUNDER) / scale;
        }
        int first = Arrays.mismatch(values, 0, count, points, 0, count);
        if (first < 0) {
            return 0;
        }
        hasUlps = true;
        int misfits = 0;
        for (int i = 0; i < count; i++) {
            ulps[i] = Placement.ulpsFrom(Double.doubleToRawLongBits(points[i]), Double.doubleToRawLongBits(values[i]));
            misfits += isNonZero(ulps[i]);
        }
        return misfits;
    }

    private int splitAny(Precision precision, double[] values, int count) {
        if (precision.kind() == Kind.FLOAT64) {
            for (int i = 0; i < count; i++) {
                indexes[i] = Precision.ordered(Double.doubleToRawLongBits(values[i]));
            }
            return 0;
        }
        int misfits = 0;
        long ordinal = 0;
        for (int i = 0; i < count; i++) {
            long cell = Double.doubleToRawLongBits(values[i]);
            // A cell out of reach repeats the ordinal before it, which costs the least.
            ordinal = precision.reaches(cell) ? precision.nearest(values[i]) : ordinal;
            indexes[i] = ordinal;
            ulps[i] = Placement.ulpsFrom(precision.cellAt(ordinal), cell);
            misfits += isNonZero(ulps[i]);
        }
        hasUlps = misfits > 0;
        return misfits;
    }

    /** Any index is right, as the offset makes up for it, so a product can stand in for the division. */
    private int splitSteps(long origin, long step, int count) {
        double inverse = 1.0 / (double) step;
        int misfits = 0;
        for (int i = 0; i < count; i++) {
            long rest = indexes[i] - origin;
            long index = Double.doubleToRawLongBits((double) rest * inverse + ROUNDER) - ROUNDER_BITS;
            long offset = rest - index * step;
            if (offset != 0) {
                index = Math.floorDiv(rest + step / 2, step);
                offset = rest - index * step;
                misfits += isNonZero(offset);
            }
            indexes[i] = index;
            offsets[i] = offset;
        }
        hasOffsets = misfits > 0;
        return misfits;
    }

    private int splitGrid(Lattice lattice, Column column, int count) {
        int misfits = 0;
        long index = 0;
        for (int i = 0; i < count; i++) {
            long cell = column.cell(i);
            index = lattice.reaches(cell) ? lattice.indexOf(cell) : index;
            offsets[i] = indexes[i] - lattice.ordinalAt(index);
            indexes[i] = index;
            misfits += isNonZero(offsets[i]);
        }
        hasOffsets = misfits > 0;
        return misfits;
    }

    private static int isNonZero(long value) {
        return (int) ((value | -value) >>> 63);
    }
}
