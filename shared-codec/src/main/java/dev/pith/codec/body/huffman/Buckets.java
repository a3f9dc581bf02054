package dev.pith.codec.body.huffman;

import dev.pith.codec.bits.Bytes;
import java.util.Arrays;

/**
 * The alphabet of the Huffman coder. An unsigned number under 16 is its own symbol. A larger one has a symbol for its
 * bit length and its second bit, and the bits under those are its <em>tail</em>, which is sent as it is.
 */
public final class Buckets {
    public static final int SYMBOLS = 136;

    static final int DIRECT = 16;

    /** A signed residual is <em>small</em> if adding this puts it in {@code [0, 2 * SMALL_BIAS)}. */
    static final int SMALL_BIAS = 2048;

    /**
     * For each symbol: the width of its tail, a mask of that width, and its first number. One array takes one register,
     * and an entry for every byte spares the loops a bounds check.
     */
    private static final long[] FACTS = new long[3 * 256];

    private static final int MASKS = 256;
    private static final int FIRSTS = 512;

    // By a small residual plus the bias: its symbol, and its tail as an entry for BitWriter.writeCodes.
    static final byte[] SMALL_SYMBOLS = new byte[2 * SMALL_BIAS];
    static final long[] SMALL_TAILS = new long[2 * SMALL_BIAS];

    /** The room that an array of symbols needs beyond its last, for {@link #atLeast}. */
    static final int SLACK_BYTES = Long.SIZE;

    private static final long EACH_BYTE = 0x0101_0101_0101_0101L;
    private static final long TOP_BITS = EACH_BYTE << 7;

    /** A product with this has the top bits of a word's eight bytes side by side in its top byte. */
    private static final long GATHER = 0x0002_0408_1020_4081L;

    /** By a number's leading zeros, and under those its first four bits. */
    private static final byte[] BY_HEAD = new byte[2048];

    private static final byte[] BY_BYTE = new byte[256];

    static {
        for (int symbol = 0; symbol < SYMBOLS; symbol++) {
            int width = symbol < DIRECT ? 0 : symbol / 2 - 5;
            FACTS[symbol] = width;
            FACTS[MASKS + symbol] = (1L << width) - 1;
            FACTS[FIRSTS + symbol] = symbol < DIRECT ? symbol : (2L + symbol % 2) << width;
        }
        for (int symbol = 0; symbol < SYMBOLS; symbol++) {
            Arrays.fill(BY_HEAD, head(number(symbol, 0)), head(number(symbol, -1)) + 1, (byte) symbol);
        }
        for (int number = 0; number < BY_BYTE.length; number++) {
            BY_BYTE[number] = (byte) symbol(number);
        }
        for (int biased = 0; biased < 2 * SMALL_BIAS; biased++) {
            long number = Bytes.zigzag(biased - SMALL_BIAS);
            int symbol = symbol(number);
            SMALL_SYMBOLS[biased] = (byte) symbol;
            SMALL_TAILS[biased] = tail(symbol, number) << -tailBits(symbol) | tailBits(symbol);
        }
    }

    private Buckets() {}

    public static int symbol(long number) {
        return BY_HEAD[head(number)] & 0xFF;
    }

    /** The symbol of a number's low byte. */
    static byte symbolOfByte(long number) {
        return BY_BYTE[(int) number & 0xFF];
    }

    /** Whether residuals were all small, given the union of their bits with the bias. */
    static boolean isSmall(long union) {
        return (union & -2 * SMALL_BIAS) == 0;
    }

    static int tailBits(int symbol) {
        return (int) width(symbol);
    }

    /** The same as a word, which a loop can add to one without widening it. */
    static long width(int symbol) {
        return FACTS[symbol];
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

    private static int head(long number) {
        int zeros = Long.numberOfLeadingZeros(number);
        return (16 * zeros + (int) (number << zeros >>> 60)) & (BY_HEAD.length - 1);
    }
}
