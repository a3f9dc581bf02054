package dev.pith.codec.lattice;

import dev.pith.codec.bits.Bytes;
import java.util.Arrays;

/**
 * Divides small integers by 10<sup>p</sup> with two products and a sum, which take under half the time and give the
 * very same double.
 *
 * <p>{@code high} is the first k bits of 10<sup>-p</sup>, so its product with an integer of 53 - k bits is exact, and
 * falls short by {@code rest} times itself. Before that sum is rounded, its relative error is under 2<sup>-51-k</sup>. A
 * quotient is never nearer than 2<sup>-54</sup> / 5<sup>p</sup> of itself to the middle between two doubles. So with 3
 * bits more in k than in 5<sup>p</sup>, both round the same way.
 *
 * @param maxBits the most bits that an integer's magnitude may have, which is 0 where there are too many places
 */
record Reciprocal(double high, double rest, int maxBits) {
    /** Beyond this, the product of {@code high} and the power, from which {@code rest} is found, is not exact. */
    private static final int MAX_PLACES = 10;

    private static final Reciprocal[] ALL = new Reciprocal[DecimalMath.MAX_PLACES + 1];

    static {
        Arrays.setAll(ALL, places -> places > MAX_PLACES ? new Reciprocal(0, 0, 0) : split(places));
    }

    static Reciprocal of(int places) {
        return ALL[places];
    }

    private static Reciprocal split(int places) {
        double power = DecimalMath.power(places);
        int maxBits = 53 - (Bytes.bitLength(DecimalMath.wholePower(places) >> places) + 3);
        double high = Double.longBitsToDouble(Double.doubleToRawLongBits(1 / power) & -1L << maxBits);
        return new Reciprocal(high, (1 - high * power) / (high * power), maxBits);
    }
}
