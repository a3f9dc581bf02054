package dev.pith.codec.body.huffman;

import static dev.pith.codec.body.huffman.Buckets.SMALL_BIAS;

import dev.pith.codec.bits.Bytes;
import dev.pith.codec.lattice.Parts;
import org.jspecify.annotations.Nullable;

/**
 * The integers of a series that is being written, and the passes that make its numbers of them. Each first tries for
 * small residuals, which spare later passes much. Reusable.
 */
final class SeriesSource {
    /** Fewer numbers often go at a fixed length, which is found more closely from words. */
    private static final int MIN_SMALL_COUNT = 64;

    /** So many are tried before all are, which is enough to rule out most series of large residuals. */
    private static final int PROBES = 8;

    private final Numbers numbers;
    private final long[] changes;
    private long[] values = {};
    private double @Nullable [] sums;

    SeriesSource(Numbers numbers) {
        this.numbers = numbers;
        changes = new long[numbers.words.length];
    }

    void setIndexes(Parts parts) {
        values = parts.indexes;
        sums = parts.sums();
    }

    void setOffsets(Parts parts) {
        values = parts.offsets;
        sums = null;
    }

    long get(int at) {
        return sums == null ? values[at] : Parts.indexOf(sums[at]);
    }

    void fromCentre(int count, long centre) {
        long[] from = words(count);
        if (count >= MIN_SMALL_COUNT && areNear(from, PROBES, centre) && areNear(from, count, centre)) {
            numbers.takeSmall(count);
            return;
        }
        long[] words = numbers.words;
        for (int i = 0; i < count; i++) {
            words[i] = Bytes.zigzag(from[i] - centre);
        }
        numbers.take(count);
    }

    void fromLast(int count, long start) {
        double[] from = sums;
        if (from == null) {
            fromLast(values, count, start);
        } else if (count >= MIN_SMALL_COUNT && changeLittle(from, PROBES, start) && changeLittle(from, count, start)) {
            numbers.takeSmall(count);
        } else {
            takeChanges(words(count), count, start);
        }
    }

    void fromLine(int count, long start, long slope) {
        Residuals.changes(words(count), count, start, changes);
        fromLast(changes, count, slope);
    }

    private void fromLast(long[] from, int count, long start) {
        if (count >= MIN_SMALL_COUNT && changeLittle(from, PROBES, start) && changeLittle(from, count, start)) {
            numbers.takeSmall(count);
        } else {
            takeChanges(from, count, start);
        }
    }

    private void takeChanges(long[] from, int count, long start) {
        Residuals.unsignedChanges(from, count, start, numbers.words);
        numbers.take(count);
    }

    private long[] words(int count) {
        if (sums != null) {
            Parts.toIndexes(sums, count, values);
        }
        return values;
    }

    // These three fill in small residuals, and say whether all of them were.

    private boolean areNear(long[] from, int count, long centre) {
        char[] small = numbers.small;
        long least = centre - SMALL_BIAS;
        long union = 0;
        for (int i = 0; i < count; i++) {
            long biased = from[i] - least;
            union |= biased;
            small[i] = (char) biased;
        }
        return Buckets.isSmall(union);
    }

    private boolean changeLittle(long[] from, int count, long start) {
        char[] small = numbers.small;
        long last = start;
        long union = 0;
        for (int i = 0; i < count; i++) {
            long biased = from[i] - last + SMALL_BIAS;
            last = from[i];
            union |= biased;
            small[i] = (char) biased;
        }
        return Buckets.isSmall(union);
    }

    /** The bits of two sums differ by as much as their indexes do. */
    private boolean changeLittle(double[] from, int count, long start) {
        char[] small = numbers.small;
        long last = start - Parts.indexOf(0.0);
        long union = 0;
        for (int i = 0; i < count; i++) {
            long bits = Double.doubleToRawLongBits(from[i]);
            long biased = bits - last + SMALL_BIAS;
            last = bits;
            union |= biased;
            small[i] = (char) biased;
        }
        return Buckets.isSmall(union);
    }
}
