package dev.pith.codec.arithmetic;

import dev.pith.codec.bits.MalformedException;

/** Follows the encoder's interval. It reads zeros past the end of the message. */
public final class RangeDecoder extends RangeCoder {
    private static final int WINDOW_BYTES = WINDOW_BITS / Byte.SIZE;

    private byte[] bytes = {};
    private int start;
    private int end;

    // Invariant: 0 <= code < range. It is how far the message's point lies above the interval's low end.
    private long code;

    /** Starts on the message in {@code [offset, limit)}. */
    public void wrap(byte[] source, int offset, int limit) {
        bytes = source;
        start = offset;
        end = limit;
        range = 1L << WINDOW_BITS;
        shiftedBytes = 0;
        code = 0;
        for (int i = 0; i < WINDOW_BYTES; i++) {
            code = code << Byte.SIZE | byteAt(offset + i);
        }
    }

    /** The offset that decoding has reached, to within a few bytes. */
    public int position() {
        return Math.min(end, start + shiftedBytes);
    }

    @Override
    public int bit(int ignored, int probabilityOfOne) {
        long bound = (range >>> PROBABILITY_BITS) * probabilityOfOne;
        long zero = ~((code - bound) >> 63);
        code -= bound & zero;
        narrowTo(bound + ((range - 2 * bound) & zero));
        return (int) zero + 1;
    }

    @Override
    public int symbol(int ignored, StaticModel model) {
        long unit = range >>> PROBABILITY_BITS;
        int symbol = model.find(code, unit);
        code -= unit * model.start(symbol);
        narrowToChecked(unit * model.width(symbol));
        return symbol;
    }

    @Override
    int plain(int ignored, int count) {
        long unit = range >>> count;
        long rest = code;
        int value = 0;
        for (int place = count - 1; place >= 0; place--) {
            long less = rest - (unit << place);
            value = 2 * value + 1 + (int) (less >> 63);
            rest = less + ((unit << place) & (less >> 63));
        }
        code = rest;
        narrowToChecked(unit);
        return value;
    }

    /** Refuses a message that goes on after its last decision. */
    public void finish() {
        if (end > start + shiftedBytes + 3 || (end > start && bytes[end - 1] == 0)) {
            throw new MalformedException("bytes follow its last value");
        }
    }

    /** Rounding the unit down leaves a sliver at the top of the interval, where no encoder puts its point. */
    private void narrowToChecked(long width) {
        if (code >= width) {
            throw new MalformedException("its range code lies outside every symbol");
        }
        narrowTo(width);
    }

    private void narrowTo(long width) {
        range = width;
        if (width < MIN_RANGE) {
            shift();
        }
    }

    private void shift() {
        int at = start + shiftedBytes + WINDOW_BYTES;
        code = code << SHIFT_BITS | byteAt(at) << 16 | byteAt(at + 1) << 8 | byteAt(at + 2);
        range <<= SHIFT_BITS;
        shiftedBytes += 3;
    }

    private int byteAt(int index) {
        return index < end ? bytes[index] & 0xFF : 0;
    }
}
