package dev.pith.codec.body.huffman;

import dev.pith.codec.bits.Bytes;

/**
 * The passes between values and the unsigned numbers that are sent. But for the sums, the compiler makes vector
 * instructions of them. It does so only for a loop that uses one index in all its arrays and gathers no total, which is
 * why a difference takes its earlier value from a shifted copy.
 */
final class Residuals {
    private Residuals() {}

    /** Gives each value less the one before it. */
    static void changes(long[] values, int count, long start, long[] changes) {
        shift(values, count, start, changes);
        for (int i = 0; i < count; i++) {
            changes[i] = values[i] - changes[i];
        }
    }

    /** The same in zigzag form. */
    static void unsignedChanges(long[] values, int count, long start, long[] numbers) {
        shift(values, count, start, numbers);
        for (int i = 0; i < count; i++) {
            numbers[i] = Bytes.zigzag(values[i] - numbers[i]);
        }
    }

    /** Replaces numbers with their residuals, plus a centre. */
    static void toSigned(long[] numbers, int count, long centre) {
        for (int i = 0; i < count; i++) {
            numbers[i] = centre + Bytes.unzigzag(numbers[i]);
        }
    }

    /** Gives the running sums, in the same array or another. */
    static void sum(long[] changes, int count, long start, long[] sums) {
        long sum = start;
        for (int i = 0; i < count; i++) {
            sum += changes[i];
            sums[i] = sum;
        }
    }

    private static void shift(long[] values, int count, long start, long[] earlier) {
        earlier[0] = start;
        System.arraycopy(values, 0, earlier, 1, count - 1);
    }
}
