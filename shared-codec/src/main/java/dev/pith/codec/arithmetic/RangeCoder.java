package dev.pith.codec.arithmetic;

import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.Log2;

/**
 * What the encoder and the decoder have in common, so that a model is written once for both. Each method takes the
 * value to encode, which a decoder ignores, and returns the value that was coded.
 *
 * <p>The interval is held in a window of 56 bits. When its width falls under 2<sup>32</sup>, the window moves on by
 * three bytes. Nothing here divides.
 */
public abstract sealed class RangeCoder permits RangeEncoder, RangeDecoder {
    /** Probabilities count 65,536ths, and lie strictly between none and all. */
    public static final int PROBABILITY_BITS = 16;

    public static final int CERTAIN = 1 << PROBABILITY_BITS;

    static final int WINDOW_BITS = 56;
    static final int SHIFT_BITS = 24;
    static final long MIN_RANGE = 1L << (WINDOW_BITS - SHIFT_BITS);
    static final int MAX_PLAIN_BITS = 16;

    long range;

    /** The bytes that the window has moved past. */
    int shiftedBytes;

    /** Codes 0 or 1. A 1 takes the lower part of the interval. */
    public abstract int bit(int bit, int probabilityOfOne);

    /** Codes a symbol of a static model. */
    public abstract int symbol(int symbol, StaticModel model);

    /** Codes a number of 1 to {@link #MAX_PLAIN_BITS} bits, all values being equally likely. */
    abstract int plain(int value, int count);

    /** Codes the low {@code count} bits of a value, 0 to 64, at one bit each. */
    public final long bits(long value, int count) {
        long coded = 0;
        for (int left = count; left > 0; ) {
            int take = Math.min(left, MAX_PLAIN_BITS);
            left -= take;
            coded = coded << take | plain((int) (value >>> left) & ((1 << take) - 1), take);
        }
        return coded;
    }

    /** Codes a number in {@code [0, count)} by the truncated binary code, which is within 0.09 bits of uniform. */
    public final long below(long value, long count) {
        int width = Bytes.bitLength(count) - 1;
        long shortCodes = (2L << width) - count;
        long head = bits(value < shortCodes ? value : (value + shortCodes) >>> 1, width);
        return head < shortCodes ? head : 2 * head + plain((int) (value + shortCodes) & 1, 1) - shortCodes;
    }

    /** Codes any unsigned number: its bit length out of 65, then the bits under its top one. */
    public final long number(long value) {
        int length = (int) below(Bytes.bitLength(value), Long.SIZE + 1);
        return length == 0 ? 0 : 1L << (length - 1) | bits(value, length - 1);
    }

    /** The information coded so far, in the units of {@link Log2#fine}. */
    public final long information() {
        return ((long) shiftedBytes * Byte.SIZE + WINDOW_BITS) * Log2.ONE_BIT - Log2.fine(range);
    }
}
