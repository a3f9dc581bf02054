package dev.pith.codec.body.huffman;

import dev.pith.codec.bits.BitWriter;
import dev.pith.codec.bits.Log2;
import dev.pith.codec.entropy.huffman.CodeLengthBuilder;
import dev.pith.codec.entropy.huffman.HuffmanEncoder;

/**
 * Writes unsigned numbers one by one, or as runs of zeros and the numbers that end them, whichever is shorter. No
 * prefix code gets under a bit a symbol, but a run is one symbol for many numbers. Reusable.
 */
final class NumberWriter {
    private static final int MIN_COUNT_FOR_RUNS = 8;
    private static final int PROBES = 32;

    /** What happens to no more than one number in this many is cheapest found by a branch. */
    private static final int QUIET = 8;

    private final Sequence all;
    private final Sequence runs;
    private final Sequence ends;

    NumberWriter(int capacity) {
        CodeLengthBuilder builder = new CodeLengthBuilder();
        HuffmanEncoder encoder = new HuffmanEncoder();
        all = new Sequence(capacity, builder, encoder);
        runs = new Sequence(capacity, builder, encoder);
        ends = new Sequence(capacity, builder, encoder);
    }

    /** For the caller to fill. */
    long[] numbers() {
        return all.numbers;
    }

    /** Writes any count of zeros. */
    static void writeZeros(BitWriter out) {
        out.write(Modes.RUNS, Modes.CODE_BITS);
        out.writeGamma(1);
    }

    /** Writes the first {@code count} numbers, at least one. */
    void write(BitWriter out, int count, Series series) {
        long[] numbers = all.numbers;
        int probes = 0;
        int nonZero = 0;
        int large = 0;
        for (int i = 0, stride = count / PROBES | 1; i < count; i += stride) {
            probes++;
            nonZero += isNonZero(numbers[i]);
            large += isNonZero(numbers[i] & -Buckets.SMALL_LIMIT);
        }
        boolean quiet = nonZero * QUIET <= probes;
        boolean mostlySmall = large == 0;
        if (!quiet) {
            all.tally(count, mostlySmall);
            if (count < MIN_COUNT_FOR_RUNS || !(all.isZerosAndOneSymbol() || runsMayPay(count))) {
                all.price(series.all);
                all.write(out, series.all);
                return;
            }
        }
        int found = quiet ? findFewEnds(count) : findEnds(count);
        if (found == 0) {
            writeZeros(out);
            return;
        }
        runs.tally(found, true);
        ends.tally(found, mostlySmall);
        long runBits = Modes.CODE_BITS + BitWriter.gammaBits(found + 1) + runs.price(series.runs);
        long endBits = ends.price(series.ends);
        // Where zeros are the majority, the best code gives them one bit and puts one bit before each of the others.
        if (2 * found >= count || runBits >= count - count / 16) {
            if (quiet) {
                all.tally(count, mostlySmall);
            }
            if (all.price(series.all) <= runBits + endBits) {
                all.write(out, series.all);
                return;
            }
        }
        out.write(Modes.RUNS, Modes.CODE_BITS);
        out.writeGamma(found + 1);
        runs.write(out, series.runs);
        ends.write(out, series.ends);
    }

    /**
     * Whether runs could tell where the zeros are in well under a bit a number. They take about the entropy of that
     * pattern, given for each number whether the one before it was 0.
     */
    private boolean runsMayPay(int count) {
        int zeros = all.zeros();
        if (5 * zeros < 2 * count) {
            return false;
        }
        int switches = 0;
        long before = 0;
        for (int from = 0; from < count; from += Long.SIZE) {
            long pattern = Buckets.atLeast(all.symbols, from, count, 1);
            switches += Long.bitCount(pattern ^ (pattern << 1 | before >>> 63));
            before = pattern;
        }
        long entropy = entropy(switches / 2, zeros) + entropy(switches / 2, count - zeros);
        return entropy < (long) count * Log2.ONE_BIT * 7 / 8;
    }

    /** The information in which of some events were special, in the units of {@link Log2#fine}. */
    private static long entropy(int special, int events) {
        return Log2.weighted(events) - Log2.weighted(special) - Log2.weighted(events - special);
    }

    // These two gather the numbers that are not 0, and the count of zeros before each. They return how many there are.

    private int findEnds(int count) {
        int found = 0;
        for (int from = 0, next = 0; from < count; from += Long.SIZE) {
            for (long left = Buckets.atLeast(all.symbols, from, count, 1); left != 0; left &= left - 1) {
                int at = from + Long.numberOfTrailingZeros(left);
                runs.numbers[found] = (long) at - next;
                ends.numbers[found++] = all.numbers[at];
                next = at + 1;
            }
        }
        return found;
    }

    private int findFewEnds(int count) {
        long[] numbers = all.numbers;
        int found = 0;
        for (int at = 0, next = 0; at < count; at++) {
            if (numbers[at] != 0) {
                runs.numbers[found] = (long) at - next;
                ends.numbers[found++] = numbers[at];
                next = at + 1;
            }
        }
        return found;
    }

    private static int isNonZero(long number) {
        return (int) ((number | -number) >>> 63);
    }
}
