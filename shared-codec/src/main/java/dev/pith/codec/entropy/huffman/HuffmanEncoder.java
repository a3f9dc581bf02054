package dev.pith.codec.entropy.huffman;

import dev.pith.codec.bits.BitWriter;
import dev.pith.codec.bits.Bytes;
import java.util.Arrays;

/**
 * Writes symbols under a {@link HuffmanCode}, high bit first. Reusable.
 *
 * <p>A decoder cannot know where a codeword starts until it has read the one before, so one stream keeps a processor
 * waiting. A long sequence therefore goes as two halves, with the length of the first ahead of them:
 *
 * <pre>
 * +-----------------+----------------------------+---------------------------+
 * | bits of the 1st | codewords of count / 2     | codewords of the rest     |
 * +-----------------+----------------------------+---------------------------+
 * </pre>
 *
 * <p>Nothing is padded. The first field is as wide as the longest possible half needs, which both sides know from the
 * count, so it is written as zeros and filled in afterwards.
 */
public final class HuffmanEncoder {
    /** The shortest sequence that is halved. Under it, the field would cost more than the time is worth. */
    static final int MIN_SPLIT = 128;

    private static final long[] NO_CODES = new long[HuffmanCode.MAX_SYMBOLS];

    static {
        Arrays.fill(NO_CODES, BitWriter.NO_CODE);
    }

    /** For each symbol, its codeword at the top and its length at the bottom, so that one load fetches both. */
    private final long[] entries = NO_CODES.clone();

    private int loadedSymbols;

    /** What a sequence of so many symbols takes beside its codewords. */
    public static int overheadBits(int count) {
        return count < MIN_SPLIT ? 0 : Bytes.bitLength((long) (count / 2) * HuffmanCode.MAX_LENGTH);
    }

    /** Takes the code for the following sequences. */
    public void load(HuffmanCode code) {
        System.arraycopy(NO_CODES, 0, entries, 0, loadedSymbols);
        loadedSymbols = code.symbolCount();
        code.codewords(entries);
    }

    /** Writes the first {@code count} symbols. It stops, and returns false, at one that has no codeword. */
    public boolean encode(byte[] symbols, int count, BitWriter out) {
        int half = 0;
        if (count >= MIN_SPLIT) {
            half = count / 2;
            int field = out.bitCount();
            int width = overheadBits(count);
            out.write(0, width);
            if (!out.writeCodes(symbols, 0, half, entries)) {
                return false;
            }
            out.patch(field, width, out.bitCount() - field - width);
        }
        return out.writeCodes(symbols, half, count, entries);
    }
}
