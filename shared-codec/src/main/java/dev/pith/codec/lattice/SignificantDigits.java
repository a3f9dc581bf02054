package dev.pith.codec.lattice;

import dev.pith.codec.bits.Bytes;
import java.math.BigInteger;
import java.util.Arrays;

/**
 * Numbers the integers that have at most so many significant digits. With 3, they are 0 to 999, then 1000 to 9990 in
 * tens, and so on: each further decade has 900 of them.
 */
final class SignificantDigits {
    private static final SignificantDigits[] ALL = new SignificantDigits[DecimalMath.MAX_DIGITS + 1];

    // A decade here is the count of a magnitude's digits less 1, plus NEGATIVE for a negative number.
    private static final int NEGATIVE = 16;
    private static final int OUT_OF_REACH = 32;
    private static final int DECADES = 64;

    /**
     * By a double's sign and exponent: what, added to its bits, puts its decade in their place. The mantissa carries
     * into that where a decade ends.
     */
    private static final long[] TO_DECADE = new long[4096];

    /** The ninths of a decade on either side of 0 that have their lines in tables: those of 14 decades. */
    private static final int NINTHS = 128;

    private static final long[] LINE_SLOPES = new long[2 * NINTHS];

    static {
        Arrays.setAll(LINE_SLOPES, ninth -> DecimalMath.wholePower(Math.abs(decadeOf(ninth))));
        Arrays.setAll(TO_DECADE, SignificantDigits::toDecade);
        for (int digits = 1; digits < ALL.length; digits++) {
            ALL[digits] = new SignificantDigits(digits);
        }
    }

    private final int digits;
    private final long perDecade;
    private final long firstOfDecade;

    /** Just over 2^64 / perDecade, and what a product with it stands in for the division under. */
    private final long reciprocal;

    private final long reciprocalLimit;

    /** A high product with this, shifted, divides by a ninth of a decade to 61 bits. */
    private final long ninthReciprocal;

    private final int ninthShift;
    private final long[] lineStarts = new long[2 * NINTHS];

    // By decade: the distance between its numbers, the inverse of that, and what turns a rounded sum into an ordinal.
    private final double[] spacings = new double[DECADES];
    private final double[] tenths = new double[DECADES];
    private final long[] sumsToOrdinals = new long[DECADES];

    private SignificantDigits(int digits) {
        this.digits = digits;
        firstOfDecade = DecimalMath.wholePower(digits - 1);
        perDecade = 9 * firstOfDecade;
        reciprocal = Long.divideUnsigned(-1, perDecade) + 1;
        reciprocalLimit = Long.MAX_VALUE / perDecade;
        ninthShift = Math.max(0, Bytes.bitLength(firstOfDecade) - 3);
        ninthReciprocal = BigInteger.ONE
                .shiftLeft(Long.SIZE + ninthShift)
                .divide(BigInteger.valueOf(firstOfDecade))
                .longValue();
        Arrays.setAll(lineStarts, ninth -> decadeOf(ninth) * perDecade);
        for (int decade = 0; decade < OUT_OF_REACH; decade++) {
            int dropped = Math.max(0, decade % NEGATIVE + 1 - digits);
            spacings[decade] = DecimalMath.power(dropped);
            tenths[decade] = 1 / spacings[decade];
            sumsToOrdinals[decade] = dropped * perDecade * signOf(decade) - DecimalMath.ROUNDER_BITS;
        }
    }

    static SignificantDigits of(int digits) {
        return ALL[digits];
    }

    /** The ordinal of the number nearest to an integer within 2^51 of 0. Halves go towards 0. */
    long nearest(long value) {
        long sign = value >> 63;
        return (ordinal((value ^ sign) - sign, 1) ^ sign) - sign;
    }

    /** The ordinal of the first number that is at least an integer within 2^51 of 0. */
    long firstFrom(long value) {
        long sign = value >> 63;
        return (ordinal((value ^ sign) - sign, 2 & ~sign) ^ sign) - sign;
    }

    long numberAt(long ordinal) {
        long sign = ordinal >> 63;
        long magnitude = (ordinal ^ sign) - sign;
        // Division rounds towards 0, so the numbers under the first full decade count as of that one.
        long beyond = magnitude - firstOfDecade;
        long quotient = magnitude >= 0 && magnitude < reciprocalLimit
                ? Math.multiplyHigh(beyond & ~(beyond >> 63), reciprocal)
                : beyond / perDecade;
        int decade = (int) quotient & DecimalMath.MAX_DIGITS;
        return (((magnitude - decade * perDecade) * DecimalMath.wholePower(decade)) ^ sign) - sign;
    }

    /** Gives the numbers at some ordinals. Within a decade they lie on a line, which two tables hold. */
    void numbersAt(long[] ordinals, int count, double[] numbers) {
        long[] starts = lineStarts;
        int reach = digits > 1 ? 9 * (DecimalMath.MAX_DIGITS - digits + 1) : 0;
        for (int i = 0; i < count; i++) {
            long ordinal = ordinals[i];
            // Two lines meet where their decades do, so it does not matter which one such an ordinal is rounded to.
            long ninth = (Math.multiplyHigh(ordinal, ninthReciprocal) >> ninthShift) + NINTHS;
            numbers[i] = Math.abs(ninth - NINTHS) < reach
                    ? DecimalMath.exactly((ordinal - starts[(int) ninth]) * LINE_SLOPES[(int) ninth])
                    : (double) numberAt(ordinal);
        }
    }

    /** Gives the numbers nearest to some values times a scale, and their ordinals, unless one is out of reach. */
    boolean round(double[] values, int count, double scale, long[] ordinals, double[] numbers) {
        double[] down = tenths;
        double[] up = spacings;
        long[] starts = sumsToOrdinals;
        int union = 0;
        for (int i = 0; i < count; i++) {
            double level = values[i] * scale;
            long bits = Double.doubleToRawLongBits(level);
            int decade = (int) ((bits + TO_DECADE[(int) (bits >>> 52)]) >>> 52);
            union |= decade;
            double sum = level * down[decade] + DecimalMath.ROUNDER;
            ordinals[i] = Double.doubleToRawLongBits(sum) + starts[decade];
            numbers[i] = (sum - DecimalMath.ROUNDER) * up[decade];
        }
        return union < OUT_OF_REACH;
    }

    /** The ordinal of a magnitude, rounded down (0 halves), to the nearest (1) or up (2). */
    private long ordinal(long magnitude, long halves) {
        int dropped = Math.max(0, DecimalMath.digits(magnitude) - digits);
        long spacing = DecimalMath.wholePower(dropped);
        return (magnitude + (((spacing - 1) * halves) >> 1)) / spacing + dropped * perDecade;
    }

    private static long toDecade(int head) {
        double first = Double.longBitsToDouble((head & 0x7FFL) << 52);
        if (first >= DecimalMath.MAX_SCALED) {
            return (long) (OUT_OF_REACH - head) << 52;
        }
        int decade = Math.max(0, DecimalMath.digits((long) first) - 1);
        long toEnd = Double.doubleToRawLongBits(DecimalMath.power(decade + 1)) - Double.doubleToRawLongBits(first);
        return ((long) (decade + (head >> 11) * NEGATIVE - head) << 52) + Math.max(0, (1L << 52) - toEnd);
    }

    private static int signOf(int decade) {
        return (decade & NEGATIVE) == 0 ? 1 : -1;
    }

    /** The decade of a place in the tables, negative for negative numbers. */
    private static int decadeOf(int ninth) {
        return ninth >= NINTHS ? (ninth - NINTHS - 1) / 9 : -((NINTHS - ninth - 2) / 9);
    }
}
