package dev.pith.codec.body.huffman;

import static dev.pith.codec.body.huffman.Buckets.number;
import static dev.pith.codec.body.huffman.Buckets.tail;
import static dev.pith.codec.body.huffman.Buckets.tailBits;

import dev.pith.codec.bits.BitReader;
import dev.pith.codec.bits.BitWriter;
import dev.pith.codec.entropy.huffman.HuffmanCode;

/**
 * The ways to move the tails of a sequence, which follow its codewords. All give the same bits. The code tells how many
 * tails there are and how wide, and so which way is quickest.
 *
 * <p>A group of tails that does not fit in a word is left to the slow way. A writing loop stops at one. A reading loop is
 * told beforehand how far it may go, since with no test and no call in it, its state stays in registers. Rotating a word
 * by a tail's width brings that tail to its bottom and the next to its top.
 */
enum Tails {
    /** Visits only the symbols that have a tail. */
    FEW(1) {
        @Override
        int writeGroups(BitWriter out, byte[] symbols, long[] numbers, int from, int to) {
            for (int block = from; block < to; block += Long.SIZE) {
                for (long left = Buckets.atLeast(symbols, block, to, Buckets.DIRECT); left != 0; left &= left - 1) {
                    writeOne(out, symbols, numbers, block + Long.numberOfTrailingZeros(left));
                }
            }
            return to;
        }

        @Override
        int readGroups(BitReader in, byte[] symbols, long[] numbers, int from, int to) {
            widen(symbols, numbers, from, to);
            for (int block = from; block < to; block += Long.SIZE) {
                for (long left = Buckets.atLeast(symbols, block, to, Buckets.DIRECT); left != 0; left &= left - 1) {
                    readOne(in, symbols, numbers, block + Long.numberOfTrailingZeros(left));
                }
            }
            return to;
        }
    },

    NONE(1) {
        @Override
        int writeGroups(BitWriter out, byte[] symbols, long[] numbers, int from, int to) {
            return to;
        }

        @Override
        int readGroups(BitReader in, byte[] symbols, long[] numbers, int from, int to) {
            widen(symbols, numbers, from, to);
            return to;
        }
    },

    FOURS(4) {
        @Override
        int writeGroups(BitWriter out, byte[] symbols, long[] numbers, int from, int to) {
            int i = from;
            for (; i < to - 3; i += 4) {
                int symbol = symbols[i] & 0xFF;
                int width = tailBits(symbol);
                long tails = tail(symbol, numbers[i]);
                symbol = symbols[i + 1] & 0xFF;
                width += tailBits(symbol);
                tails = append(tails, symbol, numbers[i + 1]);
                symbol = symbols[i + 2] & 0xFF;
                width += tailBits(symbol);
                tails = append(tails, symbol, numbers[i + 2]);
                symbol = symbols[i + 3] & 0xFF;
                width += tailBits(symbol);
                if (width > BitWriter.MAX_BITS) {
                    break;
                }
                out.write(append(tails, symbol, numbers[i + 3]), width);
            }
            return i;
        }

        @Override
        int readGroups(BitReader in, byte[] symbols, long[] numbers, int from, int to) {
            byte[] bytes = in.bytes();
            long bit = in.bitOfArray();
            int i = from;
            for (; i < to - 3; i += 4) {
                long window = BitReader.window(bytes, bit);
                int symbol = symbols[i] & 0xFF;
                bit += tailBits(symbol);
                window = Long.rotateLeft(window, tailBits(symbol));
                numbers[i] = number(symbol, window);
                symbol = symbols[i + 1] & 0xFF;
                bit += tailBits(symbol);
                window = Long.rotateLeft(window, tailBits(symbol));
                numbers[i + 1] = number(symbol, window);
                symbol = symbols[i + 2] & 0xFF;
                bit += tailBits(symbol);
                window = Long.rotateLeft(window, tailBits(symbol));
                numbers[i + 2] = number(symbol, window);
                symbol = symbols[i + 3] & 0xFF;
                bit += tailBits(symbol);
                window = Long.rotateLeft(window, tailBits(symbol));
                numbers[i + 3] = number(symbol, window);
            }
            in.seekInArray(bit);
            return i;
        }
    },

    PAIRS(2) {
        @Override
        int writeGroups(BitWriter out, byte[] symbols, long[] numbers, int from, int to) {
            int i = from;
            for (; i < to - 1; i += 2) {
                int first = symbols[i] & 0xFF;
                int second = symbols[i + 1] & 0xFF;
                int width = tailBits(first) + tailBits(second);
                if (width > BitWriter.MAX_BITS) {
                    break;
                }
                out.write(append(tail(first, numbers[i]), second, numbers[i + 1]), width);
            }
            return i;
        }

        @Override
        int readGroups(BitReader in, byte[] symbols, long[] numbers, int from, int to) {
            byte[] bytes = in.bytes();
            long bit = in.bitOfArray();
            int i = from;
            for (; i < to - 1; i += 2) {
                long window = BitReader.window(bytes, bit);
                int symbol = symbols[i] & 0xFF;
                bit += tailBits(symbol);
                window = Long.rotateLeft(window, tailBits(symbol));
                numbers[i] = number(symbol, window);
                symbol = symbols[i + 1] & 0xFF;
                bit += tailBits(symbol);
                window = Long.rotateLeft(window, tailBits(symbol));
                numbers[i + 1] = number(symbol, window);
            }
            in.seekInArray(bit);
            return i;
        }
    },

    SINGLES(1) {
        @Override
        int writeGroups(BitWriter out, byte[] symbols, long[] numbers, int from, int to) {
            for (int i = from; i < to; i++) {
                writeOne(out, symbols, numbers, i);
            }
            return to;
        }

        @Override
        int readGroups(BitReader in, byte[] symbols, long[] numbers, int from, int to) {
            byte[] bytes = in.bytes();
            long bit = in.bitOfArray();
            int i = from;
            for (; i < to; i++) {
                long window = BitReader.window(bytes, bit);
                int symbol = symbols[i] & 0xFF;
                bit += tailBits(symbol);
                window = Long.rotateLeft(window, tailBits(symbol));
                numbers[i] = number(symbol, window);
            }
            in.seekInArray(bit);
            return i;
        }
    };

    // Shares of HuffmanCode.KRAFT_TOTAL: of tails that are quicker found, and of wide ones that seldom spoil a group.
    private static final int FEW_SHARE = HuffmanCode.KRAFT_TOTAL / 5;
    private static final int RARE_SHARE = HuffmanCode.KRAFT_TOTAL / 64;

    private final int group;
    /** The first symbol of which a group would not fit in a word. */
    private final int tooWide;

    Tails(int group) {
        this.group = group;
        tooWide = Buckets.symbol(1L << (BitWriter.MAX_BITS / group + 2));
    }

    static Tails of(HuffmanCode code) {
        if (code.symbolCount() <= Buckets.DIRECT) {
            return NONE;
        }
        if (code.shareFrom(Buckets.DIRECT) < FEW_SHARE) {
            return FEW;
        }
        return code.shareFrom(FOURS.tooWide) < RARE_SHARE
                ? FOURS
                : code.shareFrom(PAIRS.tooWide) < RARE_SHARE ? PAIRS : SINGLES;
    }

    void write(BitWriter out, byte[] symbols, long[] numbers, int count) {
        for (int done = 0; done < count; ) {
            done = writeGroups(out, symbols, numbers, done, count);
            for (int end = Math.min(count, done + group); done < end; done++) {
                writeOne(out, symbols, numbers, done);
            }
        }
    }

    /** For numbers under {@link Buckets#SMALL_LIMIT}. Their tails are looked up as codewords are. */
    static void writeSmall(BitWriter out, byte[] symbols, long[] numbers, int count) {
        int i = 0;
        for (; i < count - 4; i += 5) {
            out.writeFive(
                    Buckets.smallTail(numbers[i]),
                    Buckets.smallTail(numbers[i + 1]),
                    Buckets.smallTail(numbers[i + 2]),
                    Buckets.smallTail(numbers[i + 3]),
                    Buckets.smallTail(numbers[i + 4]));
        }
        for (; i < count; i++) {
            writeOne(out, symbols, numbers, i);
        }
    }

    /** Reads the tails of symbols that are all under {@code alphabet}, and gives the numbers. */
    void read(BitReader in, byte[] symbols, long[] numbers, int count, int alphabet) {
        for (int done = 0; done < count; ) {
            boolean inWindows = this != NONE && this != FEW;
            int to = inWindows ? (int) Math.min(count, done + (long) group * in.wholeWindows()) : count;
            done = readGroups(in, symbols, numbers, done, alphabet > tooWide ? endOfNarrow(symbols, done, to) : to);
            for (int end = Math.min(count, done + group); done < end; done++) {
                readOne(in, symbols, numbers, done);
            }
        }
    }

    /** For numbers under 256 of which few have tails: turns each symbol into its number, where it lies. */
    static void readInPlace(BitReader in, byte[] symbols, int count, int alphabet) {
        for (int block = 0; block < count && alphabet > Buckets.DIRECT; block += Long.SIZE) {
            for (long left = Buckets.atLeast(symbols, block, count, Buckets.DIRECT); left != 0; left &= left - 1) {
                int at = block + Long.numberOfTrailingZeros(left);
                symbols[at] = (byte) number(symbols[at] & 0xFF, in.read(tailBits(symbols[at] & 0xFF)));
            }
        }
    }

    static void widen(byte[] bytes, long[] numbers, int from, int to) {
        for (int i = from; i < to; i++) {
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

    // These two return how far they have come.

    abstract int writeGroups(BitWriter out, byte[] symbols, long[] numbers, int from, int to);

    abstract int readGroups(BitReader in, byte[] symbols, long[] numbers, int from, int to);

    private static void writeOne(BitWriter out, byte[] symbols, long[] numbers, int at) {
        out.bits(numbers[at], tailBits(symbols[at] & 0xFF));
    }

    private static void readOne(BitReader in, byte[] symbols, long[] numbers, int at) {
        int symbol = symbols[at] & 0xFF;
        numbers[at] = number(symbol, in.bits(0, tailBits(symbol)));
    }

    private static long append(long tails, int symbol, long number) {
        return tails << tailBits(symbol) | tail(symbol, number);
    }
}
