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
 * and writes the shortest, unless a new table would save too little for its time. Reusable.
 */
final class Sequence {

    private static final long TABLE_BITS_A_SYMBOL = 4;
    private static final int MIN_COUNT_FOR_SPARES = 16;
    private static final int SPARE_SYMBOLS = 4;

    // Both sides spend time on a new table, so it has to save a bit for every so many rows of the frame, up to a limit.
    private static final int ROWS_A_BIT = 16;
    private static final int MAX_TIME_BITS = 64;

    final Numbers numbers;

    private final CodeLengthBuilder builder;
    private final HuffmanEncoder encoder;

    private final int[] counts;
    private final int[] weights = new int[Buckets.SYMBOLS];

    private final byte[] lengths = new byte[Buckets.SYMBOLS];
    private int count;
    private int alphabet;
    private int codeSymbols;
    private int mode;
    private long least;
    private int width;

    Sequence(Numbers numbers, CodeLengthBuilder builder, HuffmanEncoder encoder) {
        this.numbers = numbers;
        this.builder = builder;
        this.encoder = encoder;
        counts = numbers.counts;
    }

    /**
     * Returns the bits that the numbers last taken will take.
     *
     * @param rival the bits of another way to send them. No table is built that is unlikely to beat it
     */
    long price(HuffmanCode previous, int rows, long rival) {
        numbers.tally();
        count = numbers.count;
        alphabet = numbers.alphabet;
        int lowest = 0;
        while (counts[lowest] == 0) {
            lowest++;
        }
        least = Buckets.number(lowest, 0);
        long last = Buckets.number(alphabet - 1, -1);
        width = Bytes.bitLength((Long.compareUnsigned(numbers.bound, last) < 0 ? numbers.bound : last) - least);
        mode = Modes.FIXED;
        long best = BitWriter.numberBits(least) + BitWriter.gammaBits(width + 1) + (long) width * count;
        if (lowest < alphabet - 1) {
            best = priceTables(best, lowest, previous, Math.min(rows / ROWS_A_BIT, MAX_TIME_BITS), rival);
        }
        return Modes.CODE_BITS + best;
    }

    /** Whether what was last priced goes under the previous table. */
    boolean reusesTable() {
        return mode == Modes.PREVIOUS_TABLE;
    }

    /**
     * Writes what was last priced. A new table becomes the previous one.
     *
     * @return the bits that 1,024 of its codewords take
     */
    int write(BitWriter out, HuffmanCode previous) {
        out.write(mode, Modes.CODE_BITS);
        if (mode == Modes.FIXED) {
            out.number(least);
            out.writeGamma(width + 1);
            out.writeAll(numbers.widen(), count, least, width);
            return 0;
        }
        if (mode == Modes.NEW_TABLE) {
            LengthTable.write(lengths, codeSymbols, out);
            previous.assign(lengths, codeSymbols);
        }
        int rate = writeCodewords(out, previous);
        if (alphabet > Buckets.DIRECT) {
            TailWriter.write(out, numbers, previous);
        }
        return rate;
    }

    /**
     * Writes the numbers last taken under the previous table, unpriced. It takes that back if one has no codeword, or if
     * their bits are not near the rate from before, which is a sign that the table may no longer suit them.
     */
    boolean writeAsBefore(BitWriter out, HuffmanCode previous, int rate) {
        int start = out.bitCount();
        out.write(Modes.PREVIOUS_TABLE, Modes.CODE_BITS);
        if (Math.abs(writeCodewords(out, previous) - rate) > rate / 20) {
            out.rewind(start);
            return false;
        }
        if (previous.symbolCount() > Buckets.DIRECT) {
            TailWriter.write(out, numbers, previous);
        }
        return true;
    }

    /** Returns the bits that 1,024 take, or -1 if a symbol has no codeword. */
    private int writeCodewords(BitWriter out, HuffmanCode code) {
        int start = out.bitCount();
        encoder.load(code);
        return encoder.encode(numbers.symbols, numbers.count, out)
                ? (int) (1024L * (out.bitCount() - start) / numbers.count)
                : -1;
    }

    private long priceTables(long fixedBits, int lowest, HuffmanCode previous, int timeBits, long rival) {
        long best = fixedBits;
        long common = HuffmanEncoder.overheadBits(count);
        for (int symbol = Math.max(lowest, Buckets.DIRECT); symbol < alphabet; symbol++) {
            common += (long) counts[symbol] * Buckets.tailBits(symbol);
        }
        long reused = previous.cost(counts, alphabet);
        if (reused >= 0 && common + reused < best) {
            mode = Modes.PREVIOUS_TABLE;
            best = common + reused;
        }
        // The estimate is too rough for the shortest frames, unless it speaks for a table that both sides have.
        if ((timeBits > 0 || reusesTable())
                && Math.min(best, rival) <= common + estimateCode(lowest) + best / 64 + timeBits) {
            return best;
        }
        long fresh = common + buildCode(lowest);
        if (fresh < best) {
            fresh += LengthTable.bits(lengths, codeSymbols);
            mode = fresh < best ? Modes.NEW_TABLE : mode;
        }
        return Math.min(best, fresh);
    }

    /** About the bits of a new code and its codewords: the entropy, but a whole bit a number where one symbol prevails. */
    private long estimateCode(int lowest) {
        long known = 0;
        int most = 0;
        int used = 0;
        for (int symbol = lowest; symbol < alphabet; symbol++) {
            known += Log2.weighted(counts[symbol]);
            most = Math.max(most, counts[symbol]);
            used += Integer.signum(counts[symbol]);
        }
        long whole = 5 * most > 2 * count
                ? (long) count * Log2.ONE_BIT + Log2.weighted(count - most) + Log2.weighted(most)
                : Log2.weighted(count);
        return (whole - known) / Log2.ONE_BIT + TABLE_BITS_A_SYMBOL * used;
    }

    /**
     * Finds the lengths of a new code, and returns the bits of its codewords. Where the largest numbers are rare, the
     * next frame will have others, so their neighbours get codewords too and the code can be used again.
     */
    private long buildCode(int lowest) {
        codeSymbols = alphabet;
        if (count < MIN_COUNT_FOR_SPARES || counts[alphabet - 1] > 1 + count / 16) {
            return builder.build(counts, alphabet, lengths);
        }
        codeSymbols = Math.min(Buckets.SYMBOLS, alphabet + SPARE_SYMBOLS);
        // The floors keep a symbol that occurs within a decoder's usual table, and a spare clear of the longest length.
        int leastUsed = count / 120;
        int leastSpare = 1 + count / 512;
        for (int symbol = 0; symbol < codeSymbols; symbol++) {
            if (counts[symbol] > 0) {
                weights[symbol] = Math.max(2 * counts[symbol], leastUsed);
            } else {
                weights[symbol] = isNearOneUsed(symbol) ? leastSpare : 0;
            }
        }
        builder.build(weights, codeSymbols, lengths);
        long bits = 0;
        for (int symbol = lowest; symbol < alphabet; symbol++) {
            bits += counts[symbol] * lengths[symbol];
        }
        return bits;
    }

    private boolean isNearOneUsed(int symbol) {
        int uses = 0;
        for (int near = Math.max(0, symbol - SPARE_SYMBOLS); near <= symbol + SPARE_SYMBOLS; near++) {
            uses |= counts[near];
        }
        return uses != 0;
    }
}
