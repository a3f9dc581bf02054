package dev.pith.codec.entropy.range;

import dev.pith.codec.bits.Bytes;

/**
 * Narrows an interval for each decision, and writes the shortest bytes that lie in the last one. {@link RangeCoder} has
 * the idea and the message's layout.
 *
 * <p>The interval is {@code [low, low + range)}, after the bytes already written:
 *
 * <pre>
 *        63    57   56    55            32 31               0
 *       +--------+-------+----------------+------------------+
 *  low  |   0    | carry | next 3 bytes   |  stays, moved up |
 *       +--------+-------+----------------+------------------+
 * </pre>
 *
 * <p>Bytes are written before they are certain. An interval that straddles 0x12FFFF and 0x130000 writes the first, and
 * if it later narrows to the upper side, {@code low} overflows into bit 56 and the carry is added to the array. So no
 * bytes are held back and no precision is given up, as coders that write to a stream must do.
 */
public final class RangeEncoder extends RangeCoder {
    /** The room that a message needs beyond its own length while it is written: a word at each end. */
    public static final int SLACK_BYTES = 16;

    private static final long WINDOW_MASK = (1L << WINDOW_BITS) - 1;

    private byte[] bytes = {};
    private int start;
    private int limit;

    // Invariant: low + range <= 2^57. Bit 56 of low is a carry that the bytes already written are still owed.
    private long low;

    // Plain bits that are not yet written, the newest highest. Invariant: heldBits < 64.
    private long held;
    private int heldBits;

    /** The bytes of plain bits, which grow down from the limit until the message is finished. */
    private int plainBytes;

    /** Starts a new message in {@code [offset, end)}. */
    public void wrap(byte[] target, int offset, int end) {
        bytes = target;
        start = offset;
        limit = end;
        low = 0;
        range = 1L << WINDOW_BITS;
        shiftedBytes = 0;
        held = 0;
        heldBits = plainBytes = 0;
    }

    @Override
    public int bit(int bit, int probabilityOfOne) {
        long bound = (range >>> PROBABILITY_BITS) * probabilityOfOne;
        long zero = bit - 1L; // All ones for a 0. Masks, since no processor can predict this branch.
        // A 1 keeps [low, low + bound). A 0 keeps the rest: bound + (range - 2 * bound) is range - bound.
        low += bound & zero;
        narrowTo(bound + ((range - 2 * bound) & zero));
        return bit;
    }

    @Override
    public boolean flag(boolean flag, int probabilityOfTrue) {
        long width = (range >>> PROBABILITY_BITS) * probabilityOfTrue;
        if (!flag) {
            low += width;
            width = range - width;
        }
        narrowTo(width);
        return flag;
    }

    @Override
    public int symbol(int symbol, StaticModel model) {
        take(model.start(symbol), model.width(symbol));
        return symbol;
    }

    @Override
    public long plain(long value, int count) {
        long field = value & ~(-1L << count);
        held |= field << heldBits;
        heldBits += count;
        if (heldBits >= Long.SIZE) {
            write(Long.BYTES);
            held = field >>> (count - heldBits); // What did not fit in that word.
        }
        return field;
    }

    @Override
    int plainBits() {
        return plainBytes * Byte.SIZE + heldBits;
    }

    /**
     * Ends the message with as few bytes as any could, given that a decoder reads zeros past the end.
     *
     * @return the offset after the message, or -1 if it did not fit
     */
    public int finish() {
        int lastBytes = heldBits >>> 3;
        write(lastBytes);
        held >>>= lastBytes * Byte.SIZE;
        if (start + shiftedBytes + plainBytes + SLACK_BYTES > limit) {
            return -1;
        }
        // The window's top bits are free to choose, and the plain bits show through under them. So first gather the
        // newest of those at the top of a word. "<< 1 << ~n" is "<< (64 - n)", but gives 0 for an n of 0.
        long topOfPlain = held << 1 << ~heldBits;
        for (int i = 0; i < Math.min(plainBytes, Long.BYTES - 1); i++) {
            topOfPlain |= (bytes[limit - plainBytes + i] & 0xFFL) << (56 - Byte.SIZE * i - heldBits);
        }
        // The rest of the unfinished byte costs nothing. Whole bytes are added until some choice lies in the interval.
        int free = -heldBits & 7;
        while (lowestPoint(free, topOfPlain) >= low + range) {
            free += Byte.SIZE;
        }
        low = lowestPoint(free, topOfPlain);
        int at = start + shiftedBytes;
        carry(at, (int) (low >>> WINDOW_BITS));
        for (int bit = 0; bit < free; bit += Byte.SIZE) {
            bytes[at++] = (byte) (low >>> (WINDOW_BITS - Byte.SIZE - bit));
        }
        System.arraycopy(bytes, limit - plainBytes, bytes, at, plainBytes);
        return at + plainBytes;
    }

    /** The lowest point from the interval's start on that ends in the plain bits after so many free ones. */
    private long lowestPoint(int freeBits, long topOfPlain) {
        long fixed = topOfPlain >>> (Long.SIZE - WINDOW_BITS + freeBits);
        // Such points recur every 2^(56 - freeBits), so the way up to the next is a difference modulo that.
        return low + ((fixed - low) & (WINDOW_MASK >>> freeBits));
    }

    /** Keeps the part {@code [from, from + width)} of the interval's 65,536. */
    void take(long from, long width) {
        long unit = range >>> PROBABILITY_BITS;
        low += unit * from;
        narrowTo(unit * width);
    }

    private void narrowTo(long width) {
        range = width;
        if (width < MIN_RANGE) {
            shift();
        }
    }

    /** Moves the window on by three bytes, which magnifies the interval by 2^24. */
    private void shift() {
        int at = start + shiftedBytes;
        if (at + 3 <= limit) {
            carry(at, (int) (low >>> WINDOW_BITS));
            bytes[at] = (byte) (low >>> 48);
            bytes[at + 1] = (byte) (low >>> 40);
            bytes[at + 2] = (byte) (low >>> 32);
        }
        shiftedBytes += 3;
        low = (low << SHIFT_BITS) & WINDOW_MASK;
        range <<= SHIFT_BITS;
    }

    /** Adds 0 or 1 to the bytes before {@code end}. Adding 0 is quicker than asking, which no processor can predict. */
    private void carry(int end, int carry) {
        int at = end;
        int sum = carry << Byte.SIZE;
        do {
            if (at == start) {
                return;
            }
            sum = (bytes[--at] & 0xFF) + (sum >>> Byte.SIZE);
            bytes[at] = (byte) sum;
        } while (sum > 0xFF);
    }

    /** Stores the word of plain bits, of which so many bytes are full. */
    private void write(int fullBytes) {
        int at = limit - Long.BYTES - plainBytes;
        // The two ends may overwrite each other, but stay within the buffer. finish() then says that it did not fit.
        if (at >= start) {
            Bytes.putLongBigEndian(bytes, at, held);
        }
        plainBytes += fullBytes;
        heldBits -= fullBytes * Byte.SIZE;
    }
}
