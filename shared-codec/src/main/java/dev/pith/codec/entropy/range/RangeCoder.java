package dev.pith.codec.entropy.range;

import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.FieldCoder;
import dev.pith.codec.bits.Log2;

/**
 * What the encoder and the decoder have in common, so that a model is written once for both. Each method takes the
 * value to encode, which a decoder ignores, and returns the value that was coded.
 *
 * <p>Arithmetic coding starts with the interval [0, 1). Each decision cuts it into parts as wide as the probabilities
 * of its outcomes, and keeps the part of the outcome that happened. The message is a point in the last interval. An
 * interval of width w always holds a point of about log2(1/w) bits, so each outcome costs its information, even where
 * that is a hundredth of a bit. The decoder makes the same cuts, and sees which part holds the point.
 *
 * <p>The point is one big-endian number. The range code fills it from the top, and plain bits, which gain nothing from
 * an interval, fill it from the bottom. Neither needs a length, and they share the byte in which they meet:
 *
 * <pre>
 *  first byte                                                         last byte
 * +--------------------+-------------------+-- - - --+---------------------------+
 * |    shiftedBytes    |  window, 56 bits  |         | ... second field | first  |
 * +--------------------+-------------------+-- - - --+---------------------------+
 *   range code --&gt;                                              &lt;-- plain bits
 * </pre>
 *
 * <p>Only the window is computed on. Above it the interval's two ends agree, but for a carry; below it the interval
 * knows nothing yet. Invariant between decisions: 2<sup>32</sup> &lt;= range &lt;= 2<sup>56</sup>, in units of the
 * window's last bit. Nothing has to divide, which small ARM cores are slow at.
 */
public abstract sealed class RangeCoder implements FieldCoder permits RangeEncoder, RangeDecoder {
    /** Probabilities count 65,536ths, and lie strictly between none and all. */
    public static final int PROBABILITY_BITS = 16;

    public static final int CERTAIN = 1 << PROBABILITY_BITS;

    /** Seven bytes leave room in a long for the carry, and for the sign by which masks compare two numbers. */
    static final int WINDOW_BITS = 56;

    /** A decision takes at most 16 bits from the range, so one shift of three bytes always restores the invariant. */
    static final int SHIFT_BITS = 24;

    /** A 65,536th of this still has 16 bits, so rounding that down wastes under 2^-16 of an interval. */
    static final long MIN_RANGE = 1L << (WINDOW_BITS - SHIFT_BITS);

    long range;

    /** The bytes that the window has moved past. */
    int shiftedBytes;

    /** Codes 0 or 1. A 1 takes the lower part of the interval. */
    public abstract int bit(int bit, int probabilityOfOne);

    /** Does the same with a branch, which is quicker where the caller takes one on the result anyway. */
    public abstract boolean flag(boolean flag, int probabilityOfTrue);

    /** Codes a symbol of a static model. */
    public abstract int symbol(int symbol, StaticModel model);

    /** Codes the low {@code count} bits of a value, 0 to 63. */
    public abstract long plain(long value, int count);

    /** The plain bits coded so far. */
    abstract int plainBits();

    @Override
    public final long bits(long value, int count) {
        if (count < Long.SIZE) {
            return plain(value, count);
        }
        return plain(value, Integer.SIZE) | plain(value >>> Integer.SIZE, Integer.SIZE) << Integer.SIZE;
    }

    /** Codes a number in {@code [0, count)} by the truncated binary code, which is within 0.09 bits of uniform. */
    public final long below(long value, long count) {
        int width = Bytes.bitLength(count) - 1;
        long shortCodes = (2L << width) - count;
        // The first shortCodes values take width bits and the rest one more. Of 5 values: 00 01 10 110 111.
        // ~(a - b) >> 63 is all ones if a >= b. A decoder learns from the head alone whether a bit follows.
        long isLong = ~(value - shortCodes) >> 63;
        long code = value + (shortCodes & isLong);
        long head = plain(code >>> -isLong, width);
        isLong = ~(head - shortCodes) >> 63;
        return head + ((head - shortCodes) & isLong) + plain(code, (int) -isLong);
    }

    /** Codes any unsigned number: its bit length out of 65, then the bits under its top one. */
    @Override
    public final long number(long value) {
        int length = (int) below(Bytes.bitLength(value), Long.SIZE + 1);
        return length == 0 ? 0 : 1L << (length - 1) | plain(value, length - 1);
    }

    /** The information coded so far, in the units of {@link Log2#fine}. */
    public final long information() {
        return ((long) shiftedBytes * Byte.SIZE + plainBits() + WINDOW_BITS) * Log2.ONE_BIT - Log2.fine(range);
    }
}
