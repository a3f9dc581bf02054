package dev.pith.codec.lattice;

import java.math.BigDecimal;

/** Doubles as decimal fractions. An integer under 2^53 over a power of ten up to 10^22 is one exact rounding away. */
public final class DecimalMath {
    public static final int MAX_PLACES = 22;

    /** Scaled values stay under this, where a product's rounding cannot reach the next integer. */
    public static final long MAX_SCALED = 1L << 51;

    public static final int MAX_DIGITS = 15;

    /** Added to a double under 2^51, this leaves the nearest integer in the low bits of the sum. */
    static final double ROUNDER = 0x1.8p52;

    static final long ROUNDER_BITS = Double.doubleToRawLongBits(ROUNDER);

    private static final long MAX_EXACT = 1L << 53;

    private static final double[] POWERS = {
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22
    };
    private static final long[] WHOLE_POWERS = new long[19];

    static {
        for (int i = 0; i < WHOLE_POWERS.length; i++) {
            WHOLE_POWERS[i] = (long) POWERS[i];
        }
    }

    private DecimalMath() {}

    /** The double nearest to {@code scaled} times 10<sup>-places</sup>. Beyond 2^53 it allocates. */
    public static double toDouble(long scaled, int places) {
        if (places == 0 || (scaled > -MAX_EXACT && scaled < MAX_EXACT)) {
            return scaled / POWERS[places];
        }
        return Double.parseDouble(BigDecimal.valueOf(scaled, places).toString());
    }

    /** The integer nearest to a double within 2^51 of 0, and some integer for any other. */
    static long nearestInteger(double value) {
        return Double.doubleToRawLongBits(value + ROUNDER) - ROUNDER_BITS;
    }

    /** An integer within 2^51 of 0 as a double. A cast would wait for the last use of its register. */
    static double exactly(long value) {
        return Double.longBitsToDouble(ROUNDER_BITS + value) - ROUNDER;
    }

    public static double power(int exponent) {
        return POWERS[exponent];
    }

    static long wholePower(int exponent) {
        return WHOLE_POWERS[exponent];
    }

    /** The decimal digits of a number that is not negative; 0 has none. */
    public static int digits(long value) {
        int guess = ((Long.SIZE - Long.numberOfLeadingZeros(value)) * 1233) >>> 12; // 1233/4096 is just under log10(2).
        return guess + (int) ((WHOLE_POWERS[guess] - 1 - value) >>> 63);
    }

    static double round(double value, int places) {
        return Math.rint(value * POWERS[places]) / POWERS[places];
    }

    /** The fewest places that spell a value to within so many units in its last place, or -1 if 15 digits do not. */
    public static int places(double value, int ulps) {
        double magnitude = Math.abs(value);
        double tolerance = ulps * Math.ulp(magnitude);
        for (int places = 0; places <= MAX_PLACES && magnitude * POWERS[places] < POWERS[MAX_DIGITS]; places++) {
            if (Math.abs(round(magnitude, places) - magnitude) <= tolerance) {
                return places;
            }
        }
        return -1;
    }
}
