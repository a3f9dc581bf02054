package dev.pith.codec.lattice;

import static dev.pith.codec.lattice.DecimalMath.ROUNDER;
import static dev.pith.codec.lattice.DecimalMath.ROUNDER_BITS;

import dev.pith.codec.bits.Bytes;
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
    public final long[] indexes;
    public final long[] offsets;
    public final long[] ulps;

    /** If false, the array holds anything and counts as zeros. */
    public boolean hasOffsets;

    public boolean hasUlps;

    private final DecimalPoints points;
    private final double[] rounded;

    public Parts(int capacity) {
        indexes = new long[capacity];
        offsets = new long[capacity];
        ulps = new long[capacity];
        rounded = new double[capacity];
        points = new DecimalPoints(rounded);
    }

    /** Takes the first {@code count} cells of a column. */
    public void split(Lattice lattice, Column column, int count) {
        hasOffsets = false;
        hasUlps = false;
        Precision precision = lattice.precision();
        if (lattice.isPlainDecimal() && points.find(lattice, column.doubles, count, indexes)) {
            return;
        }
        if (precision.kind() == Kind.INTEGER) {
            System.arraycopy(column.longs, 0, indexes, 0, count);
        } else if (precision.kind() == Kind.FLOAT64) {
            splitDoubles(column.doubles, count);
        } else if (!(precision.kind() == Kind.FLOAT32
                ? splitFloats(column.doubles, count)
                : splitDecimals(precision, column.doubles, count))) {
            splitAny(precision, column.doubles, count);
        }
        if (lattice.spacing() == Spacing.STEP) {
            splitSteps(lattice.origin(), lattice.step(), count);
        } else if (lattice.isGrid()) {
            splitGrid(lattice, column, count);
        }
    }

    /** The bits in the corrections of the cells last split. */
    public long correctionBits(int count) {
        return (hasOffsets ? bits(offsets, count) : 0) + (hasUlps ? bits(ulps, count) : 0);
    }

    /** The bits in a signed number, such as a correction or a residual. */
    public static int bits(long number) {
        return Bytes.bitLength(Bytes.zigzag(number));
    }

    /** Fills the first {@code count} cells of a column, and spoils the indexes. */
    public void join(Lattice lattice, Column column, int count) {
        long[] ordinals = indexes;
        Precision precision = lattice.precision();
        if (lattice.spacing() == Spacing.STEP) {
            long origin = lattice.origin();
            long step = lattice.step();
            for (int i = 0; i < count; i++) {
                ordinals[i] = origin + ordinals[i] * step;
            }
        } else if (lattice.isGrid()) {
            lattice.toOrdinals(ordinals, count);
        }
        if (hasOffsets) {
            long[] moves = offsets;
            for (int i = 0; i < count; i++) {
                ordinals[i] += moves[i];
            }
        }
        if (precision.kind() == Kind.INTEGER) {
            System.arraycopy(ordinals, 0, column.longs, 0, count);
            return;
        }
        double[] values = column.doubles;
        if (precision.kind() == Kind.FLOAT64) {
            for (int i = 0; i < count; i++) {
                values[i] = Double.longBitsToDouble(Precision.ordered(ordinals[i]));
            }
            return;
        }
        if (precision.kind() == Kind.FLOAT32) {
            for (int i = 0; i < count; i++) {
                values[i] = Precision.floatAt(ordinals[i]);
            }
            return;
        }
        precision.levelsAt(ordinals, count, values);
        divide(values, count, precision.scale());
    }

    private static void divide(double[] values, int count, double scale) {
        // On its own, the division is vectorised.
        if (scale != 1) {
            for (int i = 0; i < count; i++) {
                values[i] /= scale;
            }
        }
    }

    private void splitDoubles(double[] values, int count) {
        for (int i = 0; i < count; i++) {
            indexes[i] = Precision.ordered(Double.doubleToRawLongBits(values[i]));
        }
    }

    /** Gives up unless every value is a float. */
    private boolean splitFloats(double[] values, int count) {
        for (int i = 0; i < count; i++) {
            float single = (float) values[i];
            if (single != values[i]) {
                return false;
            }
            indexes[i] = Precision.orderedFloat(Float.floatToRawIntBits(single));
        }
        return true;
    }

    /** Gives up unless every value is in reach, and has no more than the significant digits when it is rounded. */
    private boolean splitDecimals(Precision precision, double[] values, int count) {
        double scale = precision.scale();
        long[] ordinals = indexes;
        long excess = 0;
        for (int i = 0; i < count; i++) {
            long bits = Double.doubleToRawLongBits(values[i] * scale + ROUNDER);
            excess |= bits ^ ROUNDER_BITS;
            ordinals[i] = bits - ROUNDER_BITS;
        }
        // Only a value out of reach changes the sum's sign or exponent.
        if (excess >>> 52 != 0 || !precision.toOrdinals(ordinals, count)) {
            return false;
        }
        double[] nearest = rounded;
        for (int i = 0; i < count; i++) {
            nearest[i] = (values[i] * scale + ROUNDER - ROUNDER) / scale;
        }
        hasUlps = Arrays.mismatch(values, 0, count, nearest, 0, count) >= 0;
        for (int i = 0; hasUlps && i < count; i++) {
            ulps[i] = Placement.ulpsFrom(Double.doubleToRawLongBits(nearest[i]), Double.doubleToRawLongBits(values[i]));
        }
        return true;
    }

    private void splitAny(Precision precision, double[] values, int count) {
        long union = 0;
        long ordinal = 0;
        for (int i = 0; i < count; i++) {
            long cell = Double.doubleToRawLongBits(values[i]);
            // A cell out of reach repeats the ordinal before it, which costs the least.
            ordinal = precision.reaches(cell) ? precision.nearest(values[i]) : ordinal;
            indexes[i] = ordinal;
            ulps[i] = Placement.ulpsFrom(precision.cellAt(ordinal), cell);
            union |= ulps[i];
        }
        hasUlps = union != 0;
    }

    /** A product stands in for the division wherever it leaves no remainder. */
    private void splitSteps(long origin, long step, int count) {
        double inverse = 1.0 / (double) step;
        for (int i = 0; i < count; i++) {
            long rest = indexes[i] - origin;
            long index = DecimalMath.nearestInteger((double) rest * inverse);
            long offset = rest - index * step;
            if (offset != 0) {
                index = Math.floorDiv(rest + step / 2, step);
                offset = rest - index * step;
                hasOffsets |= offset != 0;
            }
            indexes[i] = index;
            offsets[i] = offset;
        }
    }

    private void splitGrid(Lattice lattice, Column column, int count) {
        long union = 0;
        long index = 0;
        for (int i = 0; i < count; i++) {
            index = lattice.indexOr(column.cell(i), index);
            offsets[i] = indexes[i] - lattice.ordinalAt(index);
            indexes[i] = index;
            union |= offsets[i];
        }
        hasOffsets = union != 0;
    }

    /** The bits in the first {@code count} of some signed numbers. */
    public static long bits(long[] numbers, int count) {
        long bits = 0;
        for (int i = 0; i < count; i++) {
            bits += bits(numbers[i]);
        }
        return bits;
    }
}
