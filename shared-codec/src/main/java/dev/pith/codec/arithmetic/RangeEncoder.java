package dev.pith.codec.arithmetic;

/** Narrows an interval for each decision, and writes the shortest bytes that lie in the last one. */
public final class RangeEncoder extends RangeCoder {
    private static final long WINDOW_MASK = (1L << WINDOW_BITS) - 1;

    private byte[] bytes = {};
    private int start;
    private int limit;

    // Invariant: low + range <= 2^57. Bit 56 of low is a carry that the bytes already written are still owed.
    private long low;

    /** Starts a new message in {@code [offset, end)}. */
    public void wrap(byte[] target, int offset, int end) {
        bytes = target;
        start = offset;
        limit = end;
        low = 0;
        range = 1L << WINDOW_BITS;
        shiftedBytes = 0;
    }

    @Override
    public int bit(int bit, int probabilityOfOne) {
        long bound = (range >>> PROBABILITY_BITS) * probabilityOfOne;
        long zero = bit - 1L; // All ones for a 0. Masks, since no processor can predict this branch.
        low += bound & zero;
        narrowTo(bound + ((range - 2 * bound) & zero));
        return bit;
    }

    @Override
    public int symbol(int symbol, StaticModel model) {
        long unit = range >>> PROBABILITY_BITS;
        low += unit * model.start(symbol);
        narrowTo(unit * model.width(symbol));
        return symbol;
    }

    @Override
    int plain(int value, int count) {
        long unit = range >>> count;
        low += unit * value;
        narrowTo(unit);
        return value;
    }

    /**
     * Ends the message with as few bytes as any could, given that a decoder reads zeros past the end.
     *
     * @return the offset after the message, or -1 if it did not fit
     */
    public int finish() {
        long dropped = WINDOW_MASK;
        while (((low + dropped) & ~dropped) >= low + range) {
            dropped >>>= Byte.SIZE;
        }
        low = (low + dropped) & ~dropped;
        // The range is at least 2^32, so the point chosen has no bits below the window's top three bytes.
        shift();
        int end = start + shiftedBytes;
        if (end > limit) {
            return -1;
        }
        while (end > start && bytes[end - 1] == 0) {
            end--;
        }
        return end;
    }

    private void narrowTo(long width) {
        range = width;
        if (width < MIN_RANGE) {
            shift();
        }
    }

    private void shift() {
        int at = start + shiftedBytes;
        if (at + 3 <= limit) {
            if (low > WINDOW_MASK) {
                int carryTo = at - 1;
                while (++bytes[carryTo] == 0) {
                    carryTo--;
                }
            }
            bytes[at] = (byte) (low >>> 48);
            bytes[at + 1] = (byte) (low >>> 40);
            bytes[at + 2] = (byte) (low >>> 32);
        }
        shiftedBytes += 3;
        low = (low << SHIFT_BITS) & WINDOW_MASK;
        range <<= SHIFT_BITS;
    }
}
