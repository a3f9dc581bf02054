package dev.pith.gateway.store.summary;

import java.math.BigInteger;

/**
 * A fixed-point sum that is wide enough for the square of any double, and so never rounds. It counts in digits of 32
 * bits that are held in longs, which leaves room to put off all carries for 2<sup>29</sup> additions.
 */
final class Accumulator {
    private static final int DIGIT_BITS = 32;
    private static final long DIGIT_MASK = 0xFFFF_FFFFL;
    private static final int MAX_POSITION = 2 * 2046 + Long.SIZE;

    private final long[] digits = new long[MAX_POSITION / DIGIT_BITS + 3];
    private int lowest = digits.length;
    private int highest = -1;

    /** Adds {@code value} times 2 to the power of {@code position}. */
    void add(long value, int position) {
        if (value == 0) {
            return; // A double's zero lies at position 0, and would drag every digit between into the result.
        }
        int digit = position / DIGIT_BITS;
        int shift = position % DIGIT_BITS;
        long low = (value & DIGIT_MASK) << shift;
        long high = (value >> DIGIT_BITS) << shift;
        digits[digit] += low & DIGIT_MASK;
        digits[digit + 1] += (low >>> DIGIT_BITS) + (high & DIGIT_MASK);
        digits[digit + 2] += high >> DIGIT_BITS;
        lowest = Math.min(lowest, digit);
        highest = Math.max(highest, digit + 2);
    }

    /** Adds the square of what {@link #add} would add. */
    void addSquare(long value, int position) {
        long low = value * value;
        add(low, 2 * position);
        // The low word went in as a signed number, so its top bit is still owed.
        add(Math.multiplyHigh(value, value) + (low >>> 63), 2 * position + Long.SIZE);
    }

    /** Returns the sum times {@code 2^twos / 10^tens}, and starts again from zero. */
    Exact take(int twos, int tens) {
        BigInteger units = BigInteger.ZERO;
        for (int digit = highest; digit >= lowest; digit--) {
            units = units.shiftLeft(DIGIT_BITS).add(BigInteger.valueOf(digits[digit]));
            digits[digit] = 0;
        }
        int zeros = units.getLowestSetBit();
        Exact sum = zeros < 0
                ? new Exact(units, 0, tens)
                : new Exact(units.shiftRight(zeros), twos + lowest * DIGIT_BITS + zeros, tens);
        lowest = digits.length;
        highest = -1;
        return sum;
    }
}
