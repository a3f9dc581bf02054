package dev.pith.codec.body.huffman;

import dev.pith.codec.bits.BitWriter;
import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.Log2;
import dev.pith.codec.entropy.huffman.CodeLengthBuilder;
import dev.pith.codec.entropy.huffman.HuffmanCode;
import dev.pith.codec.entropy.huffman.HuffmanEncoder;
import dev.pith.codec.entropy.huffman.LengthTable;

/**
 * Unsigned numbers on their way out. It prices them at a fixed length, under the previous table and under a new one,
 * and writes the shortest. Reusable.
 */
final class Sequence {

    private static final int[] NO_COUNTS = new int[4 * Buckets.SYMBOLS];

    private static final long TABLE_BITS_A_SYMBOL = 4;
    private static final int MIN_COUNT_FOR_SPARES = 256;
    private static final int SPARE_SYMBOLS = 2;

    final long[] numbers;
    final byte[] symbols;

    private final CodeLengthBuilder builder;
    private final HuffmanEncoder encoder;

    private final int[] counts = new int[NO_COUNTS.length];
    private final int[] weights = new int[Buckets.SYMBOLS];

    private final byte[] lengths = new byte[Buckets.SYMBOLS];
    private int count;
    /** The union of the numbers' bits, which none of them is above. */
    private long union;

    private int alphabet;
    private int codeSymbols;
    private int mode;
    private long least;
    private int width;

    Sequence(int capacity, CodeLengthBuilder builder, HuffmanEncoder encoder) {
        this.builder = builder;
        this.encoder = encoder;
        numbers = new long[capacity];
        symbols = new byte[capacity + Buckets.SLACK_BYTES];
    }

    /**
     * Finds the symbols of the first {@code size} numbers, and counts them.
     *
     * @param mostlySmall whether nearly all are under {@link Buckets#SMALL_LIMIT}, which changes only the speed
     */
    void tally(int size, boolean mostlySmall) {
        System.arraycopy(NO_COUNTS, 0, counts, 0, alphabet);
        count = size;
        union = mostlySmall ? findSmallSymbols(numbers, size, symbols) : findSymbols(numbers, size, symbols);
        if (mostlySmall && (union & -Buckets.SMALL_LIMIT) != 0) {
            findLargeSymbols(numbers, size, symbols);
        }
        alphabet = Buckets.symbol(union) + 1;
        countSymbols(symbols, size, alphabet, counts);
        while (counts[alphabet - 1] == 0) {
            alphabet--;
        }
    }

    int zeros() {
        return counts[0];
    }

    /** Whether all but the zeros have one symbol. Without the zeros, they may then need fewer bits than its tail has. */
    boolean isZerosAndOneSymbol() {
        return alphabet > Buckets.DIRECT && counts[0] > 0 && counts[0] + counts[alphabet - 1] == count;
    }

    /** Returns the bits that the numbers last tallied will take. */
    long price(HuffmanCode previous) {
        int lowest = 0;
        while (counts[lowest] == 0) {
            lowest++;
        }
        least = Buckets.number(lowest, 0);
        long last = Buckets.number(alphabet - 1, -1);
        width = Bytes.bitLength((Long.compareUnsigned(union, last) < 0 ? union : last) - least);
        mode = Modes.FIXED;
        long best = BitWriter.numberBits(least) + BitWriter.gammaBits(width + 1) + (long) width * count;
        if (lowest < alphabet - 1) {
            best = priceTables(best, lowest, previous);
        }
        return Modes.CODE_BITS + best;
    }

    /** Writes what was last priced. A new table becomes the previous one. */
    void write(BitWriter out, HuffmanCode previous) {
        out.write(mode, Modes.CODE_BITS);
        if (mode == Modes.FIXED) {
            out.number(least);
            out.writeGamma(width + 1);
            out.writeAll(numbers, count, least, width);
            return;
        }
        if (mode == Modes.NEW_TABLE) {
            LengthTable.write(lengths, codeSymbols, out);
            previous.assign(lengths, codeSymbols);
        }
        encoder.load(previous);
        encoder.encode(symbols, count, out);
        Tails tails = alphabet > Buckets.DIRECT ? Tails.of(previous) : Tails.NONE;
        if (tails == Tails.FOURS && alphabet <= Buckets.symbol(Buckets.SMALL_LIMIT)) {
            Tails.writeSmall(out, symbols, numbers, count);
        } else {
            tails.write(out, symbols, numbers, count);
        }
    }

    private long priceTables(long fixedBits, int lowest, HuffmanCode previous) {
        long best = fixedBits;
        long common = HuffmanEncoder.overheadBits(count);
        for (int symbol = Math.max(lowest, Buckets.DIRECT); symbol < alphabet; symbol++) {
            common += (long) counts[symbol] * Buckets.tailBits(symbol);
        }
        long reused = previous.cost(counts, alphabet);
        if (reused >= 0 && common + reused < best) {
            mode = Modes.PREVIOUS_TABLE;
            best = common + reused;
            // No new code gets under the entropy, so where that is near, both sides are spared its building.
            if (reused <= entropy(lowest) + TABLE_BITS_A_SYMBOL * (alphabet - lowest) + best / 64) {
                return best;
            }
        }
        long fresh = common + buildCode(lowest);
        if (fresh < best) {
            fresh += LengthTable.bits(lengths, codeSymbols);
            mode = fresh < best ? Modes.NEW_TABLE : mode;
        }
        return Math.min(best, fresh);
    }

    private long entropy(int lowest) {
        long sum = Log2.weighted(count);
        for (int symbol = lowest; symbol < alphabet; symbol++) {
            sum -= Log2.weighted(counts[symbol]);
        }
        return sum / Log2.ONE_BIT;
    }

    /**
     * Finds the lengths of a new code, and returns the bits of its codewords. Where the largest numbers are rare, the
     * next frame will have others, so their neighbours get codewords too and the code can be used again.
     */
    private long buildCode(int lowest) {
        codeSymbols = alphabet;
        if (count < MIN_COUNT_FOR_SPARES || counts[alphabet - 1] > count / 64) {
            return builder.build(counts, alphabet, lengths);
        }
        codeSymbols = Math.min(Buckets.SYMBOLS, alphabet + SPARE_SYMBOLS);
        for (int symbol = 0, rarest = 1 + count / 2048; symbol < codeSymbols; symbol++) {
            boolean near = (counts[symbol]
                            | counts[symbol + 1]
                            | counts[symbol + 2]
                            | counts[Math.max(0, symbol - 1)]
                            | counts[Math.max(0, symbol - 2)])
                    != 0;
            weights[symbol] = near ? Math.max(2 * counts[symbol], rarest) : 0;
        }
        builder.build(weights, codeSymbols, lengths);
        long bits = 0;
        for (int symbol = lowest; symbol < alphabet; symbol++) {
            bits += counts[symbol] * lengths[symbol];
        }
        return bits;
    }

    // These are loops of their own, since a counter whose place takes two loads to find holds a processor up. The first
    // two return the union of the numbers' bits.

    /** Gives any symbol for a number that is not small. */
    private static long findSmallSymbols(long[] numbers, int count, byte[] symbols) {
        long union = 0;
        for (int i = 0; i < count; i++) {
            symbols[i] = (byte) Buckets.small(numbers[i]);
            union |= numbers[i];
        }
        return union;
    }

    private static long findSymbols(long[] numbers, int count, byte[] symbols) {
        long union = 0;
        for (int i = 0; i < count; i++) {
            symbols[i] = (byte) Buckets.symbol(numbers[i]);
            union |= numbers[i];
        }
        return union;
    }

    private static void findLargeSymbols(long[] numbers, int count, byte[] symbols) {
        for (int i = 0; i < count; i++) {
            if ((numbers[i] & -Buckets.SMALL_LIMIT) != 0) {
                symbols[i] = (byte) Buckets.symbol(numbers[i]);
            }
        }
    }

    /** Keeps four tallies, so that a run of one symbol does not wait on a single counter, and adds them up. */
    private static void countSymbols(byte[] symbols, int count, int alphabet, int[] counts) {
        int i = 0;
        for (; i < count - 3; i += 4) {
            int first = symbols[i] & 0xFF;
            int second = symbols[i + 1] & 0xFF;
            int third = symbols[i + 2] & 0xFF;
            int fourth = symbols[i + 3] & 0xFF;
            counts[4 * first]++;
            counts[4 * second + 1]++;
            counts[4 * third + 2]++;
            counts[4 * fourth + 3]++;
        }
        for (; i < count; i++) {
            counts[4 * (symbols[i] & 0xFF)]++;
        }
        for (int symbol = 0; symbol < alphabet; symbol++) {
            counts[symbol] =
                    counts[4 * symbol] + counts[4 * symbol + 1] + counts[4 * symbol + 2] + counts[4 * symbol + 3];
        }
        System.arraycopy(NO_COUNTS, 0, counts, alphabet, 3 * alphabet);
    }
}
