package dev.pith.codec.lattice;

import static dev.pith.codec.lattice.DecimalMath.ROUNDER;
import static dev.pith.codec.lattice.DecimalMath.ROUNDER_BITS;

import dev.pith.codec.bits.Bytes;
import dev.pith.codec.column.Column;
import dev.pith.codec.lattice.Lattice.Spacing;
import dev.pith.codec.lattice.Precision.Kind;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A whole column told on a lattice: each cell is the point {@code indexes[i]}, moved by {@code offsets[i]} numbers of
 * the precision and then by {@code ulps[i]} doubles. It is what {@link Placement} does for one cell, in loops that are
 * short enough for the compiler to unroll or vectorise. Reusable.
 */
public final class Parts {
    /** Up to this size, a product with the inverse of a step errs by under a quarter of that inverse. */
    private static final long MAX_CLOSE = 1L << 48;

    public final long[] indexes;
    public final long[] offsets;
    public final long[] ulps;

    /** If false, the array holds anything and counts as zeros. */
    public boolean hasOffsets;

    public boolean hasUlps;

    /** After a split, the first {@link #ulpCount} of these are the rows whose ulps are not 0. */
    public final int[] rowsWithUlps;

    public int ulpCount;

    private final DecimalPoints points;
    private final double[] rounded;
    private final long[] gridPoints;

    private final boolean defers;
    private boolean isDeferred;

    public Parts(int capacity) {
        this(capacity, capacity, false);
    }

    private Parts(int capacity, int splitCapacity, boolean defers) {
        this.defers = defers;
        indexes = new long[capacity];
        offsets = new long[capacity];
        ulps = new long[capacity];
        rowsWithUlps = new int[splitCapacity];
        gridPoints = new long[splitCapacity];
        rounded = new double[splitCapacity];
        points = new DecimalPoints(rounded);
    }

    /** One that may leave the indexes in {@link #sums}, which spares a pass to a caller who can take them there. */
    public static Parts deferring(int capacity) {
        return new Parts(capacity, capacity, true);
    }

    /** One without the working memory for {@link #split}. */
    public static Parts forJoining(int capacity) {
        return new Parts(capacity, 0, false);
    }

    /** Takes the first {@code count} cells of a column. */
    public void split(Lattice lattice, Column column, int count) {
        hasOffsets = false;
        hasUlps = false;
        ulpCount = 0;
        Precision precision = lattice.precision();
        isDeferred = false;
        if (lattice.isPlainDecimal() && points.find(lattice, column.doubles, count)) {
            isDeferred = defers;
            if (!defers) {
                toIndexes(rounded, count, indexes);
            }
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

    /** The indexes as rounding left them, in the low bits of doubles, if they have not been put in their own array. */
    public double @Nullable [] sums() {
        return isDeferred ? rounded : null;
    }

    public static long indexOf(double sum) {
        return Double.doubleToRawLongBits(sum) - ROUNDER_BITS;
    }

    public static void toIndexes(double[] sums, int count, long[] indexes) {
        for (int i = 0; i < count; i++) {
            indexes[i] = indexOf(sums[i]);
        }
    }

    /** The bits in the corrections of the cells last split. */
    public long correctionBits(int count) {
        long bits = hasOffsets ? bits(offsets, count) : 0;
        for (int i = 0; i < ulpCount; i++) {
            bits += bits(ulps[rowsWithUlps[i]]);
        }
        return bits;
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

    /** Gives up unless every value is in reach. */
    private boolean splitDecimals(Precision precision, double[] values, int count) {
        double scale = precision.scale();
        double[] nearest = rounded;
        if (precision.digits() == 0
                ? !round(values, count, scale)
                : !SignificantDigits.of(precision.digits()).round(values, count, scale, indexes, nearest)) {
            return false;
        }
        divide(nearest, count, scale);
        if (Arrays.mismatch(values, 0, count, nearest, 0, count) >= 0) {
            findUlps(values, nearest, count);
        }
        return true;
    }

    /** Which cells differ is a toss-up, so they are listed without a branch. */
    private void findUlps(double[] values, double[] nearest, int count) {
        int[] rows = rowsWithUlps;
        int found = 0;
        for (int i = 0; i < count; i++) {
            long difference = Double.doubleToRawLongBits(values[i]) - Double.doubleToRawLongBits(nearest[i]);
            rows[found] = i;
            found += (int) ((difference | -difference) >>> 63);
        }
        Arrays.fill(ulps, 0, count, 0);
        for (int i = 0; i < found; i++) {
            int row = rows[i];
            ulps[row] = Placement.ulpsFrom(
                    Double.doubleToRawLongBits(nearest[row]), Double.doubleToRawLongBits(values[row]));
        }
        ulpCount = found;
        hasUlps = true;
    }

    private boolean round(double[] values, int count, double scale) {
        long[] ordinals = indexes;
        double[] levels = rounded;
        long excess = 0;
        for (int i = 0; i < count; i++) {
            double sum = values[i] * scale + ROUNDER;
            excess |= Double.doubleToRawLongBits(sum) ^ ROUNDER_BITS;
            ordinals[i] = indexOf(sum);
            levels[i] = sum - ROUNDER;
        }
        // Only a value out of reach changes the sum's sign or exponent.
        return excess >>> 52 == 0;
    }

    private void splitAny(Precision precision, double[] values, int count) {
        long ordinal = 0;
        for (int i = 0; i < count; i++) {
            long cell = Double.doubleToRawLongBits(values[i]);
            // A cell out of reach repeats the ordinal before it, which costs the least.
            ordinal = precision.reaches(cell) ? precision.nearest(values[i]) : ordinal;
            indexes[i] = ordinal;
            ulps[i] = Placement.ulpsFrom(precision.cellAt(ordinal), cell);
            rowsWithUlps[ulpCount] = i;
            ulpCount += Long.signum(ulps[i]) & 1;
        }
        hasUlps = ulpCount > 0;
    }

    /** A product stands in for the division where that is close enough. The quarter makes halves go up. */
    private void splitSteps(long origin, long step, int count) {
        double inverse = 1.0 / (double) step;
        long[] ordinals = indexes;
        long[] rests = offsets;
        long union = 0;
        for (int i = 0; i < count; i++) {
            long rest = ordinals[i] - origin;
            long index = ((rest + MAX_CLOSE) & -2 * MAX_CLOSE) == 0
                    ? DecimalMath.nearestInteger((DecimalMath.exactly(rest) + 0.25) * inverse)
                    : Math.floorDiv(rest + step / 2, step);
            ordinals[i] = index;
            rests[i] = rest - index * step;
            union |= rests[i];
        }
        hasOffsets = union != 0;
    }

    private void splitGrid(Lattice lattice, Column column, int count) {
        long[] rests = offsets;
        long[] points = gridPoints;
        System.arraycopy(indexes, 0, rests, 0, count);
        long index = 0;
        for (int i = 0; i < count; i++) {
            index = lattice.indexOr(column.cell(i), index);
            indexes[i] = index;
        }
        System.arraycopy(indexes, 0, points, 0, count);
        lattice.toOrdinals(points, count);
        hasOffsets = !Arrays.equals(rests, 0, count, points, 0, count);
        for (int i = 0; hasOffsets && i < count; i++) {
            rests[i] -= points[i];
        }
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
