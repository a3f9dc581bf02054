package dev.pith.codec.body.huffman;

import dev.pith.codec.bits.Bytes;

/**
 * The alphabet of the Huffman coder. An unsigned number under 16 is its own symbol. A larger one has a symbol for its
 * bit length and its second bit, and the bits under those are its <em>tail</em>, which is sent as it is.
 */
public final class Buckets {
    public static final int SYMBOLS = 136;

    static final int DIRECT = 16;

    /** Numbers under this have their symbols in {@link #SMALL}. */
    static final int SMALL_LIMIT = 4096;

    /**
     * For each symbol: the width of its tail, a mask of that width, and its first number. One array takes one register,
     * and an entry for every byte spares the loops a bounds check.
     */
    private static final long[] FACTS = new long[3 * 256];

    private static final int MASKS = 256;
    private static final int FIRSTS = 512;

    private static final byte[] SMALL = new byte[SMALL_LIMIT];
    private static final long[] SMALL_TAILS = new long[SMALL_LIMIT];

    /** The room that an array of symbols needs beyond its last, for {@link #atLeast}. */
    static final int SLACK_BYTES = Long.SIZE;

    private static final long EACH_BYTE = 0x0101_0101_0101_0101L;
    private static final long TOP_BITS = EACH_BYTE << 7;

    /** A product with this has the top bits of a word's eight bytes side by side in its top byte. */
    private static final long GATHER = 0x0002_0408_1020_4081L;

    // By a number's leading zeros: the width of its tail, and what its symbol has over the bits above that.
    private static final byte[] SHIFTS = new byte[128];
    private static final byte[] BASES = new byte[128];

    static {
        for (int symbol = 0; symbol < SYMBOLS; symbol++) {
            int width = symbol < DIRECT ? 0 : symbol / 2 - 5;
            FACTS[symbol] = width;
            FACTS[MASKS + symbol] = (1L << width) - 1;
            FACTS[FIRSTS + symbol] = symbol < DIRECT ? symbol : (2L + symbol % 2) << width;
        }
        for (int length = 5; length <= Long.SIZE; length++) {
            SHIFTS[Long.SIZE - length] = (byte) (length - 2);
            BASES[Long.SIZE - length] = (byte) (2 * length + 4);
        }
        for (int number = 0; number < SMALL_LIMIT; number++) {
            int symbol = symbol(number);
            SMALL[number] = (byte) symbol;
            SMALL_TAILS[number] = tail(symbol, number) << -tailBits(symbol) | tailBits(symbol);
        }
    }

    private Buckets() {}

    public static int symbol(long number) {
        int zeros = Long.numberOfLeadingZeros(number) & (SHIFTS.length - 1);
        return (int) (number >>> SHIFTS[zeros]) + (BASES[zeros] & 0xFF);
    }

    /** The symbol of a number under {@link #SMALL_LIMIT}. */
    static int small(long number) {
        return SMALL[(int) number & (SMALL_LIMIT - 1)] & 0xFF;
    }

    /** The tail of such a number, as an entry for {@code BitWriter.writeFive}. */
    static long smallTail(long number) {
        return SMALL_TAILS[(int) number & (SMALL_LIMIT - 1)];
    }

    static int tailBits(int symbol) {
        return (int) FACTS[symbol];
    }

    /** As many of a word's low bits as a symbol's tail has. */
    static long tail(int symbol, long word) {
        return word & FACTS[MASKS + symbol];
    }

    /** The number of a symbol whose tail is at the bottom of a word. So 0 gives its first, and -1 its last. */
    static long number(int symbol, long word) {
        return tail(symbol, word) + FACTS[FIRSTS + symbol];
    }

    /** A bit for each of up to 64 symbols in {@code [from, end)}, the first lowest: whether it is at least 1 to 128. */
    static long atLeast(byte[] symbols, int from, int end, int least) {
        long bias = (0x80 - least) * EACH_BYTE;
        long bits = 0;
        for (int at = Long.SIZE - Long.BYTES; at >= 0; at -= Long.BYTES) {
            long word = Bytes.getLong(symbols, from + at);
            // The bias carries into the top bit of each byte that is large enough, and never out of the byte.
            long tops = (((word & ~TOP_BITS) + bias) | word) & TOP_BITS;
            bits = bits << Byte.SIZE | (tops * GATHER) >>> (Long.SIZE - Byte.SIZE);
        }
        return end - from < Long.SIZE ? bits & ~(-1L << (end - from)) : bits;
    }
}
