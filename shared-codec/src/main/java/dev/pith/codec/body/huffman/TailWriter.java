package dev.pith.codec.body.huffman;

import static dev.pith.codec.body.huffman.Buckets.tail;
import static dev.pith.codec.body.huffman.Buckets.tailBits;

import dev.pith.codec.bits.BitWriter;
import dev.pith.codec.entropy.huffman.HuffmanCode;

/** Writes what {@link Tails} reads. A loop stops at a group too wide for a word, and returns how far it has come. */
final class TailWriter {
    private TailWriter() {}

    static void write(BitWriter out, Numbers numbers, HuffmanCode code) {
        int count = numbers.count;
        if (Tails.areFew(code)) {
            writeFew(out, numbers);
            return;
        }
        if (numbers.isSmall) {
            out.writeCodes(numbers.small, count, numbers.smallTails);
            return;
        }
        Tails way = Tails.of(code);
        for (int done = 0; done < count; done++) {
            done = switch (way) {
                case FOURS -> writeFours(out, numbers.symbols, numbers.words, done, count);
                case PAIRS -> writePairs(out, numbers.symbols, numbers.words, done, count);
                case SINGLES -> writeSingles(out, numbers.symbols, numbers.words, done, count);
            };
            if (done < count) {
                writeOne(out, numbers, done);
            }
        }
    }

    private static void writeFew(BitWriter out, Numbers numbers) {
        for (int block = 0; block < numbers.count; block += Long.SIZE) {
            long left = Buckets.atLeast(numbers.symbols, block, numbers.count, Buckets.DIRECT);
            for (; left != 0; left &= left - 1) {
                writeOne(out, numbers, block + Long.numberOfTrailingZeros(left));
            }
        }
    }

    private static int writeFours(BitWriter out, byte[] symbols, long[] numbers, int from, int to) {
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

    private static int writePairs(BitWriter out, byte[] symbols, long[] numbers, int from, int to) {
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

    private static int writeSingles(BitWriter out, byte[] symbols, long[] numbers, int from, int to) {
        int i = from;
        for (; i < to && tailBits(symbols[i] & 0xFF) <= BitWriter.MAX_BITS; i++) {
            out.write(tail(symbols[i] & 0xFF, numbers[i]), tailBits(symbols[i] & 0xFF));
        }
        return i;
    }

    private static void writeOne(BitWriter out, Numbers numbers, int at) {
        out.bits(numbers.get(at), tailBits(numbers.symbols[at] & 0xFF));
    }

    private static long append(long tails, int symbol, long number) {
        return tails << tailBits(symbol) | tail(symbol, number);
    }
}
