package dev.pith.codec.body.huffman;

import dev.pith.codec.bits.BitWriter;
import dev.pith.codec.bits.Log2;
import dev.pith.codec.entropy.huffman.CodeLengthBuilder;
import dev.pith.codec.entropy.huffman.HuffmanEncoder;
import java.util.Arrays;

/**
 * Writes unsigned numbers one by one, or as runs of zeros and the numbers that end them, whichever promises fewer bits.
 * No prefix code gets under a bit a symbol, but a run is one symbol for many numbers. Reusable.
 */
final class NumberWriter {
    private static final int MIN_COUNT_FOR_RUNS = 8;

    /** Where no more than one number in this many is not 0, runs nearly always pay. */
    static final int QUIET = 6;

    /** From so many numbers on, time is saved on choices that seldom save a bit. */
    static final int MIN_LONG_COUNT = 256;

    /** While a table keeps being used again, the symbols of long frames are counted in only one of so many. */
    private static final int FRAMES_A_TALLY = 4;

    // For the caller to fill: the numbers, or the count of zeros before each that is not 0, and those.
    final Numbers numbers;
    final long[] zeros;
    final long[] nonZeros;

    private final Sequence all;
    private final Sequence runs;
    private final Sequence ends;

    NumberWriter(int capacity) {
        CodeLengthBuilder builder = new CodeLengthBuilder();
        HuffmanEncoder encoder = new HuffmanEncoder();
        numbers = new Numbers(capacity, true);
        all = new Sequence(numbers, builder, encoder);
        runs = new Sequence(new Numbers(capacity, false), builder, encoder);
        ends = new Sequence(new Numbers(capacity, false), builder, encoder);
        zeros = runs.numbers.words;
        nonZeros = ends.numbers.words;
    }

    /** Writes the numbers last taken, at least one. */
    void write(BitWriter out, Series series) {
        int count = numbers.count;
        if (series.reuses % FRAMES_A_TALLY != 0
                && count >= MIN_LONG_COUNT
                && all.writeAsBefore(out, series.all, series.codewordRate)) {
            series.reuses++;
            return;
        }
        if (count < MIN_COUNT_FOR_RUNS ? numbers.bound != 0 : !(series.isInRuns || runsMayPay())) {
            all.price(series.all, count, Long.MAX_VALUE);
            writeAll(out, series);
            return;
        }
        int found = findEnds();
        if (found > 0) {
            long runBits = priceRuns(found, count, series);
            long bits = runBits + priceEnds(found, count, series);
            // Where most are 0, the best code gives those one bit, and puts one bit before each of the others.
            if ((2 * found >= count || runBits >= count - count / 16) && all.price(series.all, count, bits) <= bits) {
                writeAll(out, series);
                return;
            }
        }
        writePricedRuns(out, found, count, series);
    }

    /** Writes {@code count} numbers of which {@code found} are not 0, from {@link #zeros} and {@link #nonZeros}. */
    void writeSparse(BitWriter out, int found, int count, Series series) {
        if (found * QUIET > count || (found > 0 && count < MIN_LONG_COUNT)) {
            Arrays.fill(numbers.words, 0, count, 0);
            for (int i = 0, at = 0; i < found; i++) {
                at += (int) zeros[i];
                numbers.words[at++] = nonZeros[i];
            }
            numbers.takeLikelyBytes(count);
            write(out, series);
            return;
        }
        if (found > 0) {
            priceRuns(found, count, series);
            priceEnds(found, count, series);
        }
        writePricedRuns(out, found, count, series);
    }

    private void writeAll(BitWriter out, Series series) {
        series.isInRuns = false;
        series.isQuiet = false;
        series.codewordRate = all.write(out, series.all);
        series.reuses = all.reusesTable() ? series.reuses + 1 : 0;
    }

    private long priceRuns(int found, int count, Series series) {
        runs.numbers.takeLikelyBytes(found);
        return Modes.CODE_BITS + BitWriter.gammaBits(found + 1) + runs.price(series.runs, count, Long.MAX_VALUE);
    }

    private long priceEnds(int found, int count, Series series) {
        ends.numbers.takeLikelyBytes(found);
        return ends.price(series.ends, count, Long.MAX_VALUE);
    }

    private void writePricedRuns(BitWriter out, int found, int count, Series series) {
        series.isInRuns = true;
        series.isQuiet = found * QUIET <= count;
        series.reuses = 0;
        out.write(Modes.RUNS, Modes.CODE_BITS);
        out.writeGamma(found + 1);
        if (found > 0) {
            runs.write(out, series.runs);
            ends.write(out, series.ends);
        }
    }

    /**
     * Whether runs could tell where the zeros are in well under a bit a number. They take about the entropy of that
     * pattern, given for each number whether the one before it was 0.
     */
    private boolean runsMayPay() {
        numbers.tally();
        int count = numbers.count;
        int zeroCount = numbers.counts[0];
        // Where all the others have one symbol, they may need fewer bits without the zeros than its tail has.
        if (numbers.alphabet > Buckets.DIRECT
                && zeroCount > 0
                && zeroCount + numbers.counts[numbers.alphabet - 1] == count) {
            return true;
        }
        if (5 * zeroCount < 2 * count) {
            return false;
        }
        int switches = 0;
        long before = 0;
        for (int from = 0; from < count; from += Long.SIZE) {
            long pattern = Buckets.atLeast(numbers.symbols, from, count, 1);
            switches += Long.bitCount(pattern ^ (pattern << 1 | before >>> 63));
            before = pattern;
        }
        long entropy = entropy(switches / 2, zeroCount) + entropy(switches / 2, count - zeroCount);
        return entropy < (long) count * Log2.ONE_BIT * 7 / 8;
    }

    /** The information in which of some events were special, in the units of {@link Log2#fine}. */
    private static long entropy(int special, int events) {
        return Log2.weighted(events) - Log2.weighted(special) - Log2.weighted(events - special);
    }

    /** Gathers the numbers that are not 0, and the count of zeros before each. It returns how many there are. */
    private int findEnds() {
        int found = 0;
        for (int from = 0, next = 0; from < numbers.count; from += Long.SIZE) {
            for (long left = Buckets.atLeast(numbers.symbols, from, numbers.count, 1); left != 0; left &= left - 1) {
                int at = from + Long.numberOfTrailingZeros(left);
                zeros[found] = (long) at - next;
                nonZeros[found++] = numbers.get(at);
                next = at + 1;
            }
        }
        return found;
    }
}
