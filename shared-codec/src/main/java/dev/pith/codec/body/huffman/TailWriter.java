package dev.pith.codec.body.huffman;

import static dev.pith.codec.bits.BitWriter.MAX_BITS;
import static dev.pith.codec.body.huffman.Buckets.tail;
import static dev.pith.codec.body.huffman.Buckets.tailBits;

import dev.pith.codec.bits.BitWriter;
import dev.pith.codec.entropy.huffman.HuffmanCode;

/** Writes what {@link Tails} reads. */
final class TailWriter {
    private TailWriter() {}

    static void write(BitWriter out, Numbers numbers, HuffmanCode code) {
        if (Tails.areFew(code)) {
            writeFew(out, numbers);
        } else if (numbers.isSmall) {
            out.writeCodes(numbers.small, numbers.count, numbers.smallTails);
        } else {
            writeWords(out, numbers.symbols, numbers.words, numbers.count);
        }
    }

    private static void writeFew(BitWriter out, Numbers numbers) {
        for (int block = 0; block < numbers.count; block += Long.SIZE) {
            long left = Buckets.atLeast(numbers.symbols, block, numbers.count, Buckets.DIRECT);
            for (; left != 0; left &= left - 1) {
                int at = block + Long.numberOfTrailingZeros(left);
                out.bits(numbers.get(at), tailBits(numbers.symbols[at] & 0xFF));
            }
        }
    }

    /**
     * Writes two at once where they fit in a word. It is written out so as to be too long for the compiler to inline,
     * which would leave it short of registers.
     */
    private static void writeWords(BitWriter out, byte[] symbols, long[] words, int count) {
        int i = 0;
        for (; i < count - 5; i += 6) {
            int first = symbols[i] & 0xFF;
            int second = symbols[i + 1] & 0xFF;
            int bits = tailBits(first) + tailBits(second);
            if (bits <= MAX_BITS) {
                out.write(tail(first, words[i]) << tailBits(second) | tail(second, words[i + 1]), bits);
            } else {
                out.bits(words[i], tailBits(first));
                out.bits(words[i + 1], tailBits(second));
            }
            first = symbols[i + 2] & 0xFF;
            second = symbols[i + 3] & 0xFF;
            bits = tailBits(first) + tailBits(second);
            if (bits <= MAX_BITS) {
                out.write(tail(first, words[i + 2]) << tailBits(second) | tail(second, words[i + 3]), bits);
            } else {
                out.bits(words[i + 2], tailBits(first));
                out.bits(words[i + 3], tailBits(second));
            }
            first = symbols[i + 4] & 0xFF;
            second = symbols[i + 5] & 0xFF;
            bits = tailBits(first) + tailBits(second);
            if (bits <= MAX_BITS) {
                out.write(tail(first, words[i + 4]) << tailBits(second) | tail(second, words[i + 5]), bits);
            } else {
                out.bits(words[i + 4], tailBits(first));
                out.bits(words[i + 5], tailBits(second));
            }
        }
        for (; i < count; i++) {
            out.bits(words[i], tailBits(symbols[i] & 0xFF));
        }
    }
}
