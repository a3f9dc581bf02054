package dev.pith.codec.body.huffman;

import static dev.pith.codec.body.huffman.Buckets.number;
import static dev.pith.codec.body.huffman.Buckets.tailBits;
import static dev.pith.codec.body.huffman.Buckets.width;

import dev.pith.codec.bits.BitReader;
import dev.pith.codec.bits.BitWriter;
import dev.pith.codec.entropy.huffman.HuffmanCode;

/**
 * The ways to read the tails of a sequence, which follow its codewords: so many from each window, or, where they are
 * {@linkplain #areFew few}, by visiting only the symbols that have one. The code tells how many tails there are and how
 * wide, and so which way is quickest.
 *
 * <p>A group of tails that does not fit in a word is left to the slow way. A loop is told beforehand how far it may go,
 * since with no test and no call in it, its state stays in registers. Rotating a word by a tail's width brings that tail
 * to its bottom and the next to its top.
 */
enum Tails {
    FOURS(4) {
        @Override
        long readGroups(byte[] bytes, long firstBit, byte[] symbols, long[] numbers, int from, int to) {
            long bit = firstBit;
            for (int i = from; i < to; i += 4) {
                long window = BitReader.window(bytes, bit);
                int symbol = symbols[i] & 0xFF;
                bit += width(symbol);
                window = Long.rotateLeft(window, tailBits(symbol));
                numbers[i] = number(symbol, window);
                symbol = symbols[i + 1] & 0xFF;
                bit += width(symbol);
                window = Long.rotateLeft(window, tailBits(symbol));
                numbers[i + 1] = number(symbol, window);
                symbol = symbols[i + 2] & 0xFF;
                bit += width(symbol);
                window = Long.rotateLeft(window, tailBits(symbol));
                numbers[i + 2] = number(symbol, window);
                symbol = symbols[i + 3] & 0xFF;
                bit += width(symbol);
                window = Long.rotateLeft(window, tailBits(symbol));
                numbers[i + 3] = number(symbol, window);
            }
            return bit;
        }
    },

    PAIRS(2) {
        @Override
        long readGroups(byte[] bytes, long firstBit, byte[] symbols, long[] numbers, int from, int to) {
            long bit = firstBit;
            for (int i = from; i < to; i += 2) {
                long window = BitReader.window(bytes, bit);
                int symbol = symbols[i] & 0xFF;
                bit += width(symbol);
                window = Long.rotateLeft(window, tailBits(symbol));
                numbers[i] = number(symbol, window);
                symbol = symbols[i + 1] & 0xFF;
                bit += width(symbol);
                window = Long.rotateLeft(window, tailBits(symbol));
                numbers[i + 1] = number(symbol, window);
            }
            return bit;
        }
    },

    SINGLES(1) {
        @Override
        long readGroups(byte[] bytes, long firstBit, byte[] symbols, long[] numbers, int from, int to) {
            long bit = firstBit;
            for (int i = from; i < to; i++) {
                long window = BitReader.window(bytes, bit);
                int symbol = symbols[i] & 0xFF;
                bit += width(symbol);
                window = Long.rotateLeft(window, tailBits(symbol));
                numbers[i] = number(symbol, window);
            }
            return bit;
        }
    };

    // Shares of HuffmanCode.KRAFT_TOTAL: of tails that are quicker found, and of wide ones that seldom spoil a group.
    private static final int FEW_SHARE = HuffmanCode.KRAFT_TOTAL / 5;
    private static final int RARE_SHARE = HuffmanCode.KRAFT_TOTAL / 64;

    private static final int SYMBOLS_OF_BYTES = Buckets.symbol(1 << Byte.SIZE);

    private final int group;

    /** The first symbol of which a group would not fit in a word. */
    private final int tooWide;

    Tails(int group) {
        this.group = group;
        tooWide = Buckets.symbol(1L << (BitWriter.MAX_BITS / group + 2));
    }

    static boolean areFew(HuffmanCode code) {
        return code.shareFrom(Buckets.DIRECT) < FEW_SHARE;
    }

    /** Whether its groups would nearly always fit. */
    boolean suits(HuffmanCode code) {
        return code.shareFrom(tooWide) < RARE_SHARE;
    }

    /** Reads the tails of symbols that are all under {@code alphabet}, and gives the numbers. */
    void read(BitReader in, byte[] symbols, long[] numbers, int count, int alphabet) {
        for (int done = 0; done < count; ) {
            int to = (int) Math.min(count, done + (long) group * in.wholeWindows());
            to = alphabet > tooWide ? endOfNarrow(symbols, done, to) : to;
            to -= (to - done) & (group - 1);
            in.seekInArray(readGroups(in.bytes(), in.bitOfArray(), symbols, numbers, done, to));
            for (done = to; done < Math.min(count, to + group); done++) {
                readOne(in, symbols, numbers, done);
            }
        }
    }

    /**
     * Reads few tails, and turns their symbols into the numbers where they lie. It stops at one that a byte does not
     * hold, or near the end of the array, and returns how far it has come.
     */
    static int readInPlace(BitReader in, byte[] symbols, int count) {
        byte[] bytes = in.bytes();
        // Nine such tails fit in the step from one window to the next.
        int to = (int) Math.min(count, 9L * in.wholeWindows() - 8);
        long bit = in.bitOfArray();
        for (int block = 0; block < to; block += Long.SIZE) {
            for (long left = Buckets.atLeast(symbols, block, to, Buckets.DIRECT); left != 0; left &= left - 1) {
                int at = block + Long.numberOfTrailingZeros(left);
                int symbol = symbols[at] & 0xFF;
                if (symbol >= SYMBOLS_OF_BYTES) {
                    in.seekInArray(bit);
                    return at;
                }
                symbols[at] = (byte) number(symbol, Long.rotateLeft(BitReader.window(bytes, bit), tailBits(symbol)));
                bit += width(symbol);
            }
        }
        in.seekInArray(bit);
        return Math.max(0, to);
    }

    /** Reads few tails, from where {@link #readInPlace} stopped, and gives all the numbers. */
    static void readRest(BitReader in, byte[] symbols, long[] numbers, int from, int count) {
        widen(symbols, numbers, count);
        for (int block = from; block < count; block += Long.SIZE) {
            for (long left = Buckets.atLeast(symbols, block, count, Buckets.DIRECT); left != 0; left &= left - 1) {
                readOne(in, symbols, numbers, block + Long.numberOfTrailingZeros(left));
            }
        }
    }

    static void widen(byte[] bytes, long[] numbers, int count) {
        for (int i = 0; i < count; i++) {
            numbers[i] = bytes[i] & 0xFF;
        }
    }

    private int endOfNarrow(byte[] symbols, int from, int to) {
        for (int block = from; block < to; block += Long.SIZE) {
            long wide = Buckets.atLeast(symbols, block, to, tooWide);
            if (wide != 0) {
                return block + Long.numberOfTrailingZeros(wide);
            }
        }
        return to;
    }

    /** Reads whole groups, and returns the bit after them. */
    abstract long readGroups(byte[] bytes, long firstBit, byte[] symbols, long[] numbers, int from, int to);

    private static void readOne(BitReader in, byte[] symbols, long[] numbers, int at) {
        int symbol = symbols[at] & 0xFF;
        numbers[at] = number(symbol, in.bits(0, tailBits(symbol)));
    }
}
