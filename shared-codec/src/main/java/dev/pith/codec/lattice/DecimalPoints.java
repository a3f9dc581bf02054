package dev.pith.codec.lattice;

import static dev.pith.codec.lattice.DecimalMath.ROUNDER;

import dev.pith.codec.bits.Variants;
import java.util.Arrays;

/**
 * The reverse of {@link PlainDecimals}: finds the indexes of values that are all points of such a lattice. Each value is
 * rounded to an index, from which it is made again. The difference, its <em>miss</em>, is +0.0 only if it has the very
 * bits of that point: -0.0 less 0.0 is -0.0, and NaN stays NaN. Reusable.
 */
final class DecimalPoints {
    private final boolean inVectors = Variants.checksInVectors();
    /** Each index plus {@link DecimalMath#ROUNDER}. */
    private final double[] sums;

    private final double[] misses;

    DecimalPoints(double[] scratch) {
        sums = scratch;
        misses = new double[scratch.length];
    }

    /** Leaves each value's index in {@link #sums}, and gives up unless every value is a point. */
    boolean find(Lattice lattice, double[] values, int count) {
        double scale = lattice.precision().scale();
        double step = (double) lattice.step();
        double origin = (double) lattice.origin();
        if (step > DecimalMath.MAX_SCALED) {
            return false;
        }
        if (!inVectors) {
            return findInOnePass(values, count, scale, step, origin);
        }
        findMisses(values, count, scale, step, origin);
        return Double.doubleToRawLongBits(misses[0]) == 0 && Arrays.equals(misses, 0, count - 1, misses, 1, count);
    }

    private boolean findInOnePass(double[] values, int count, double scale, double step, double origin) {
        double[] rounded = sums;
        double stepsPerUnit = scale / step;
        double stepsToOrigin = origin / step;
        long union = 0;
        for (int i = 0; i < count; i++) {
            double sum = values[i] * stepsPerUnit - stepsToOrigin + ROUNDER;
            union |= Double.doubleToRawLongBits(miss(values[i], sum, scale, step, origin));
            rounded[i] = sum;
        }
        return union == 0;
    }

    /** The compiler makes vector instructions of a loop only if it keeps to doubles. */
    private void findMisses(double[] values, int count, double scale, double step, double origin) {
        double[] rounded = sums;
        double[] differences = misses;
        double stepsPerUnit = scale / step;
        double stepsToOrigin = origin / step;
        for (int i = 0; i < count; i++) {
            double value = values[i];
            double sum = value * stepsPerUnit - stepsToOrigin + ROUNDER;
            rounded[i] = sum;
            differences[i] = miss(value, sum, scale, step, origin);
        }
    }

    private static double miss(double value, double sum, double scale, double step, double origin) {
        double ordinal = (sum - ROUNDER) * step + origin;
        // Both products are exact, unless the ordinal is out of reach. Then the first overflows, without a branch.
        return value - ordinal * 0x1p974 * 0x1p-974 / scale;
    }
}
