package dev.pith.codec.body.huffman;

import dev.pith.codec.bits.Bytes;

/**
 * Unsigned numbers on their way out, with their symbols. Each pass over them is a loop of its own, since the compiler
 * runs out of registers in one that does more. Reusable.
 */
final class Numbers {
    /** Where the second of two tallies starts. With one, a run of a symbol would wait on its counter. */
    private static final int SECOND = 256;

    private static final int[] NO_COUNTS = new int[Buckets.SYMBOLS];

    /** For the caller to fill, before {@link #take}. */
    final long[] words;

    /** The same for {@link #takeSmall}: signed residuals, each plus {@link Buckets#SMALL_BIAS}. */
    final char[] small;

    // The compiler unrolls a loop over a constant table so far that it spills, so these are reached through fields.
    final long[] smallTails = Buckets.SMALL_TAILS;
    private final byte[] smallSymbols = Buckets.SMALL_SYMBOLS;

    final byte[] symbols;
    int count;
    boolean isSmall;

    /** None of the numbers is above this. */
    long bound;

    // What tally() finds: how often each symbol occurs, and one more than the last that does.
    final int[] counts = new int[2 * SECOND];
    int alphabet;
    private boolean isTallied;

    Numbers(int capacity, boolean mayBeSmall) {
        words = new long[capacity];
        small = new char[mayBeSmall ? capacity : 0];
        symbols = new byte[capacity + Buckets.SLACK_BYTES];
    }

    void take(int size) {
        long[] from = words;
        byte[] to = symbols;
        long union = 0;
        for (int i = 0; i < size; i++) {
            to[i] = (byte) Buckets.symbol(from[i]);
            union |= from[i];
        }
        start(size, false, union);
    }

    /** Does as {@link #take}, sooner if all are under 256, as most runs and what ends them are. */
    void takeLikelyBytes(int size) {
        long[] from = words;
        byte[] to = symbols;
        long union = 0;
        for (int i = 0; i < size; i++) {
            to[i] = Buckets.symbolOfByte(from[i]);
            union |= from[i];
        }
        if (union >>> Byte.SIZE == 0) {
            start(size, false, union);
        } else {
            take(size);
        }
    }

    void takeSmall(int size) {
        char[] from = small;
        byte[] table = smallSymbols;
        byte[] to = symbols;
        for (int i = 0; i < size; i++) {
            to[i] = table[from[i]];
        }
        start(size, true, 2 * Buckets.SMALL_BIAS - 1);
    }

    long get(int at) {
        return isSmall ? Bytes.zigzag(small[at] - Buckets.SMALL_BIAS) : words[at];
    }

    /** Returns them all as words. */
    long[] widen() {
        for (int i = 0; isSmall && i < count; i++) {
            words[i] = get(i);
        }
        return words;
    }

    /** Counts the symbols, unless that has been done. */
    void tally() {
        if (isTallied) {
            return;
        }
        isTallied = true;
        System.arraycopy(NO_COUNTS, 0, counts, 0, alphabet);
        count(symbols, count, counts);
        alphabet = Buckets.symbol(bound) + 1;
        for (int symbol = 0; symbol < alphabet; symbol++) {
            counts[symbol] += counts[SECOND + symbol];
        }
        System.arraycopy(NO_COUNTS, 0, counts, SECOND, alphabet);
        while (counts[alphabet - 1] == 0) {
            alphabet--;
        }
    }

    private void start(int size, boolean areSmall, long most) {
        count = size;
        isSmall = areSmall;
        bound = most;
        isTallied = false;
    }

    private static void count(byte[] symbols, int count, int[] counts) {
        for (int i = 0; i < count - 1; i += 2) {
            counts[symbols[i] & 0xFF]++;
            counts[SECOND + (symbols[i + 1] & 0xFF)]++;
        }
        counts[symbols[count - 1] & 0xFF] += count & 1;
    }
}
