package dev.pith.codec.lattice;

import static dev.pith.codec.lattice.DecimalMath.ROUNDER;
import static dev.pith.codec.lattice.DecimalMath.ROUNDER_BITS;

import dev.pith.codec.bits.Bytes;
import java.util.Arrays;

/**
 * Makes values of indexes on a lattice that {@link Lattice#isPlainDecimal}, which most channels have. An index that is
 * added to the bits of {@link DecimalMath#ROUNDER} is a double with no conversion, and all the rest is one loop on
 * doubles alone, of which the compiler makes vector instructions. Each method is told the most bits that an index's
 * magnitude has, since small ones need no division.
 */
public final class PlainDecimals {
    private static final long[] SIGNED = new long[256];

    static {
        Arrays.setAll(SIGNED, Bytes::unzigzag);
    }

    private PlainDecimals() {}

    /** Whether it can take indexes whose magnitudes have at most so many bits. */
    public static boolean reaches(Lattice lattice, int indexBits) {
        return lattice.isPlainDecimal() && ordinalBits(lattice, indexBits) < Bytes.bitLength(DecimalMath.MAX_SCALED);
    }

    /** Gives the values at the running sums of some changes, and returns the last of those indexes. */
    public static long fromChanges(
            Lattice lattice, int indexBits, long start, long[] changes, int count, double[] values) {
        long bits = ROUNDER_BITS + start;
        for (int i = 0; i < count; i++) {
            bits += changes[i];
            values[i] = Double.longBitsToDouble(bits);
        }
        scale(lattice, indexBits, values, count);
        return bits - ROUNDER_BITS;
    }

    /** The same for changes that are a byte each, in zigzag form. */
    public static long fromChanges(
            Lattice lattice, int indexBits, long start, byte[] changes, int count, double[] values) {
        long bits = ROUNDER_BITS + start;
        for (int i = 0; i < count; i++) {
            bits += SIGNED[changes[i] & 0xFF];
            values[i] = Double.longBitsToDouble(bits);
        }
        scale(lattice, indexBits, values, count);
        return bits - ROUNDER_BITS;
    }

    public static void fromIndexes(Lattice lattice, int indexBits, long[] indexes, int count, double[] values) {
        for (int i = 0; i < count; i++) {
            values[i] = Double.longBitsToDouble(ROUNDER_BITS + indexes[i]);
        }
        scale(lattice, indexBits, values, count);
    }

    private static void scale(Lattice lattice, int indexBits, double[] values, int count) {
        Reciprocal reciprocal = Reciprocal.of(lattice.precision().places());
        if (ordinalBits(lattice, indexBits) >= reciprocal.maxBits()) {
            divide(
                    values,
                    count,
                    (double) lattice.step(),
                    (double) lattice.origin(),
                    lattice.precision().scale());
            return;
        }
        double step = (double) lattice.step() * reciprocal.high();
        double origin = (double) lattice.origin() * reciprocal.high();
        double rest = reciprocal.rest();
        for (int i = 0; i < count; i++) {
            double product = (values[i] - ROUNDER) * step + origin;
            values[i] = product + product * rest;
        }
    }

    private static void divide(double[] values, int count, double step, double origin, double scale) {
        for (int i = 0; i < count; i++) {
            values[i] = ((values[i] - ROUNDER) * step + origin) / scale;
        }
    }

    /** The origin is under the step, so it adds no bit. */
    private static int ordinalBits(Lattice lattice, int indexBits) {
        return indexBits + Bytes.bitLength(lattice.step() - 1);
    }
}
