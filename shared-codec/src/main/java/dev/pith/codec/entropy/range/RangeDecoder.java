package dev.pith.codec.entropy.range;

import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.MalformedException;

/**
 * Follows the encoder's interval. {@link RangeCoder} has the idea and the message's layout.
 *
 * <p>It keeps not the interval's low end but the point's distance from it, so it never meets a carry:
 *
 * <pre>
 *  0                             code                             range
 *  |-- symbol 0 --|---- symbol 1 --*------|-- ... --|- symbol 15 -|-|
 *                 unit * start(1)         unit * start(2)          a sliver that no symbol has
 * </pre>
 *
 * <p>The unit is {@code range >>> 16}. Textbooks divide the code by it and look the quotient up. Here a table of
 * reciprocals gives nearly that quotient, and the products that narrow the interval show whether it was near enough.
 * Past the end of the message it reads zeros, which the encoder counts on to leave them out.
 */
public final class RangeDecoder extends RangeCoder {
    private static final int WINDOW_BYTES = WINDOW_BITS / Byte.SIZE;

    /** For each ten bits that can follow the top one of a range, 2^31 over its top 16 bits. */
    private static final char[] RECIPROCALS = reciprocals();

    private byte[] bytes = {};
    private int start;
    private int end;

    // Invariant: 0 <= code < range. It is how far the message's point lies above the interval's low end.
    private long code;

    /** The first seven bytes, for a word of plain bits that would start before the message. */
    private long head;

    // Plain bits that have been fetched but not yet given, the next lowest. Invariant: heldBits < 64.
    private long held;
    private int heldBits;

    /** The bytes that have been fetched from the end, a word at a time. */
    private int plainBytes;

    /** Starts on the message in {@code [offset, limit)}. */
    public void wrap(byte[] source, int offset, int limit) {
        bytes = source;
        start = offset;
        end = limit;
        range = 1L << WINDOW_BITS;
        shiftedBytes = 0;
        held = 0;
        heldBits = plainBytes = 0;
        code = 0;
        for (int i = 0; i < WINDOW_BYTES; i++) {
            code = code << Byte.SIZE | byteAt(offset + i);
        }
        head = code;
    }

    /** The offset that decoding has reached, to within a few bytes. */
    public int position() {
        return Math.min(end, start + shiftedBytes);
    }

    @Override
    public int bit(int ignored, int probabilityOfOne) {
        long bound = (range >>> PROBABILITY_BITS) * probabilityOfOne;
        // All ones if code >= bound, which is a 0. Then the lower part is dropped, and the width is range - bound.
        long zero = ~((code - bound) >> 63);
        code -= bound & zero;
        narrowTo(bound + ((range - 2 * bound) & zero));
        return (int) zero + 1;
    }

    @Override
    public boolean flag(boolean ignored, int probabilityOfTrue) {
        long width = (range >>> PROBABILITY_BITS) * probabilityOfTrue;
        boolean flag = code < width;
        if (!flag) {
            code -= width;
            width = range - width;
        }
        narrowTo(width);
        return flag;
    }

    @Override
    public int symbol(int ignored, StaticModel model) {
        long unit = range >>> PROBABILITY_BITS;
        int symbol = model.find(code, unit);
        if (!tryToTake(model.start(symbol), model.width(symbol))) {
            throw outsideEverySymbol();
        }
        return symbol;
    }

    /** The 32,768th of the interval in which the message's point lies, give or take a 2,000th of the result. */
    long roughPoint() {
        int zeros = Long.numberOfLeadingZeros(range);
        return ((code << zeros >>> 48) * RECIPROCALS[(int) (range << zeros >>> 53) & 1023]) >>> 16;
    }

    /** Keeps the part {@code [from, from + width)} of the interval's 65,536, if the message's point lies in it. */
    boolean tryToTake(long from, long width) {
        long unit = range >>> PROBABILITY_BITS;
        long rest = code - unit * from;
        long part = unit * width;
        if (rest < 0 || rest >= part) {
            return false;
        }
        code = rest;
        narrowTo(part);
        return true;
    }

    /** The symbol to try next, after one that starts at {@code from} did not hold the message's point. */
    int towardsPoint(int symbol, long from, int symbols) {
        if (code < (range >>> PROBABILITY_BITS) * from) {
            return symbol - 1;
        }
        if (symbol + 1 == symbols) {
            throw outsideEverySymbol();
        }
        return symbol + 1;
    }

    /** Rounding the unit down leaves a sliver at the top of the interval, where no encoder puts its point. */
    private static MalformedException outsideEverySymbol() {
        return new MalformedException("its range code lies outside every symbol");
    }

    @Override
    public long plain(long ignored, int count) {
        long bits = held;
        held = bits >>> count;
        heldBits -= count;
        if (heldBits < 0) {
            long word = fetch();
            bits |= word << (heldBits + count);
            held = word >>> -heldBits;
            heldBits += Long.SIZE;
        }
        return bits & ~(-1L << count);
    }

    @Override
    int plainBits() {
        return plainBytes * Byte.SIZE - heldBits;
    }

    /** Refuses a message that has given more than it holds. */
    public void checkWithinEnd() {
        if (freeBits() < 0) {
            throw new MalformedException("its bits run out");
        }
    }

    /** Refuses a message that is too short, or goes on after its last decision. */
    public void finish() {
        checkWithinEnd();
        // The range is at least 2^32, so the top 24 bits of the window and the rest of a byte always find a point in
        // it.
        if (freeBits() >= SHIFT_BITS + Byte.SIZE) {
            throw new MalformedException("bytes follow its last value");
        }
    }

    private long freeBits() {
        return (long) (end - start - shiftedBytes) * Byte.SIZE - plainBits();
    }

    /** The next word of plain bits, with zeros for bytes that would lie before the message. */
    private long fetch() {
        plainBytes += Long.BYTES;
        int at = end - plainBytes;
        return at >= start
                ? Bytes.getLongBigEndian(bytes, at)
                : head >>> (Byte.SIZE * Math.min(start - at - 1, WINDOW_BYTES));
    }

    private void narrowTo(long width) {
        range = width;
        if (width < MIN_RANGE) {
            shift();
        }
    }

    /** Moves the window on by three bytes, at the very decision at which the encoder did. */
    private void shift() {
        int at = start + shiftedBytes + WINDOW_BYTES;
        code = code << SHIFT_BITS | byteAt(at) << 16 | byteAt(at + 1) << 8 | byteAt(at + 2);
        range <<= SHIFT_BITS;
        shiftedBytes += 3;
    }

    private int byteAt(int index) {
        return index < end ? bytes[index] & 0xFF : 0;
    }

    private static char[] reciprocals() {
        char[] table = new char[1024];
        for (int i = 0; i < table.length; i++) {
            table[i] = (char) ((1 << 27) / (2 * (table.length + i) + 1));
        }
        return table;
    }
}
