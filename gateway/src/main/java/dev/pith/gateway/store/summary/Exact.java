package dev.pith.gateway.store.summary;

import java.math.BigDecimal;
import java.math.BigInteger;

/** The number {@code units * 2^twos / 10^tens}: any sum or product of integers, decimals and finite doubles. */
record Exact(BigInteger units, int twos, int tens) {
    static final Exact ZERO = new Exact(BigInteger.ZERO, 0, 0);

    static final int FRACTION_BITS = 52;

    /** The smallest double is 2 to this power, and every other is a multiple of it. */
    static final int LEAST_TWOS = Double.MIN_EXPONENT - FRACTION_BITS;

    static Exact of(long value) {
        return new Exact(BigInteger.valueOf(value), 0, 0);
    }

    /** Takes a finite {@link Double}, or a {@link BigDecimal} whose scale is not negative. */
    static Exact of(Number value) {
        if (value instanceof BigDecimal decimal) {
            return new Exact(decimal.unscaledValue(), 0, decimal.scale());
        }
        long bits = Double.doubleToRawLongBits(value.doubleValue());
        long significand = significand(bits);
        return significand == 0 ? ZERO : new Exact(BigInteger.valueOf(significand), position(bits) + LEAST_TWOS, 0);
    }

    /** A finite double is its signed significand times 2 to the power of its position plus {@link #LEAST_TWOS}. */
    static long significand(long bits) {
        long fraction = bits & ((1L << FRACTION_BITS) - 1);
        long magnitude = biasedExponent(bits) == 0 ? fraction : fraction | 1L << FRACTION_BITS;
        return bits < 0 ? -magnitude : magnitude;
    }

    static int position(long bits) {
        return Math.max(0, biasedExponent(bits) - 1);
    }

    Exact plus(Exact other) {
        int commonTwos = Math.min(twos, other.twos);
        int commonTens = Math.max(tens, other.tens);
        return new Exact(
                unitsAt(commonTwos, commonTens).add(other.unitsAt(commonTwos, commonTens)), commonTwos, commonTens);
    }

    Exact minus(Exact other) {
        return plus(new Exact(other.units.negate(), other.twos, other.tens));
    }

    Exact times(Exact other) {
        return new Exact(units.multiply(other.units), twos + other.twos, tens + other.tens);
    }

    BigDecimal toDecimal() {
        return twos >= 0
                ? new BigDecimal(units.shiftLeft(twos), tens)
                : new BigDecimal(units.multiply(BigInteger.valueOf(5).pow(-twos)), tens - twos);
    }

    /** The double nearest to this over a positive divisor, with ties going to the even one. */
    double over(BigInteger divisor) {
        if (units.signum() == 0) {
            return 0;
        }
        BigInteger numerator = units.abs();
        BigInteger denominator = divisor.multiply(BigInteger.TEN.pow(tens));
        // The quotient gets 55 or 56 bits. The lowest is set if anything remained, so that it cannot pass for a tie.
        int shift = 55 - (numerator.bitLength() - denominator.bitLength());
        BigInteger[] division =
                numerator.shiftLeft(Math.max(0, shift)).divideAndRemainder(denominator.shiftLeft(Math.max(0, -shift)));
        long quotient = division[0].longValueExact() | division[1].signum();
        int exponent = twos - shift;
        int surplusBits = Math.max(division[0].bitLength() - (FRACTION_BITS + 1), LEAST_TWOS - exponent);
        int dropped = Math.min(surplusBits, Long.SIZE - 2);
        long rounded = (quotient + (1L << (dropped - 1)) - 1 + (quotient >> dropped & 1)) >> dropped;
        return Math.copySign(Math.scalb((double) rounded, exponent + dropped), units.signum());
    }

    /** The square root of this over a positive divisor, also where the quotient itself is too large for a double. */
    double rootOver(BigInteger divisor) {
        int half = (units.bitLength() + twos) / 2;
        return Math.scalb(Math.sqrt(new Exact(units, twos - 2 * half, tens).over(divisor)), half);
    }

    private BigInteger unitsAt(int fewerTwos, int moreTens) {
        BigInteger shifted = units.shiftLeft(twos - fewerTwos);
        return moreTens == tens ? shifted : shifted.multiply(BigInteger.TEN.pow(moreTens - tens));
    }

    private static int biasedExponent(long bits) {
        return (int) (bits >>> FRACTION_BITS) & 0x7FF;
    }
}
