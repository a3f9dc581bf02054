package dev.pith.codec.body.arithmetic;

import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.Snapshot;
import dev.pith.codec.entropy.range.AdaptiveBits;
import dev.pith.codec.entropy.range.RangeCoder;
import dev.pith.codec.entropy.range.RangeDecoder;
import dev.pith.codec.entropy.range.RangeEncoder;
import java.util.Arrays;

/**
 * Codes whether a value differs from the one before, for channels where it often does not. This is logistic regression
 * on four contexts: the sum of their weights is the log of the odds, and each weight then moves against the error.
 */
final class ChangeFlags {
    /** After this many repeats, a plain adaptive bit does as well. */
    private static final int LONG_RUN = 100;

    /** With this many changes in the last 32 values, the symbol of the residual tells a repeat nearly as well. */
    private static final int MAX_CHANGES = 14;

    private static final int MAX_RUN = 1 << 20;

    // What a whole error moves a weight by. The extra fades as one over the root of the number of decisions.
    private static final int LAST_RATE = 328;
    private static final int EXTRA_RATE = 2800;

    /** A weight counts 2,048ths of a bit of log odds, and the table of probabilities goes by 32nds. */
    private static final int WEIGHT_BITS = 11;

    private static final int ODDS_BITS = 5;
    private static final int MAX_ODDS = 16 << ODDS_BITS;
    private static final int FIRST_ODDS = -32;
    private static final char[] PROBABILITIES = probabilities();

    // Where each context has its weights.
    private static final int BY_RUN = 0;
    private static final int BY_VALUE = 256;
    private static final int BY_PARTNER = 512;
    private static final int BY_HISTORY = 640;

    private final short[] weights = new short[768];
    private final AdaptiveBits inLongRun = new AdaptiveBits(8);
    private long uses;

    /** Follows from the bit length of the uses. The first use sets it. */
    private int rate;

    /** A 1 for each of the last 32 values that changed, newest lowest. */
    private int recent;

    /** The repeats since the last change, and those before that change. */
    private int run;

    private int lastRun;

    void reset() {
        Arrays.fill(weights, (short) 0);
        inLongRun.reset();
        uses = 0;
        run = lastRun = 0;
        recent = -1;
    }

    void transfer(Snapshot snapshot) {
        inLongRun.transfer(snapshot);
        uses = snapshot.of(uses);
        rate = snapshot.of(rate);
        recent = snapshot.of(recent);
        run = snapshot.of(run);
        lastRun = snapshot.of(lastRun);
        // A mask for each 32 weights says which of them are not 0.
        for (int first = 0; first < weights.length; first += Integer.SIZE) {
            int used = 0;
            if (snapshot.isSaving()) {
                for (int i = 0; i < Integer.SIZE; i++) {
                    used |= (Integer.signum(weights[first + i]) & 1) << i;
                }
            } else {
                Arrays.fill(weights, first, first + Integer.SIZE, (short) 0);
            }
            for (used = snapshot.of(used); used != 0; used &= used - 1) {
                int at = first + Integer.numberOfTrailingZeros(used);
                weights[at] = (short) snapshot.of(weights[at]);
            }
        }
    }

    /** Whether repeats are common enough to be worth a decision of their own. */
    boolean isDue() {
        return Integer.bitCount(recent) < MAX_CHANGES;
    }

    /**
     * Codes a 0 for each row from {@code first} on that repeats a value, and a 1 for the next that does not. Returns
     * that row, or {@code end}. None of the rows is missing.
     */
    int codeRepeats(RangeCoder io, ColumnStretch stretch, int first, int end, long cell, long level) {
        int row = first;
        if (run < LONG_RUN) {
            int stop = Math.min(end, first + LONG_RUN - run);
            row = codeShortRun(io, stretch, first, stop, cell, level);
            if (row < stop) {
                return row;
            }
        }
        return row < end ? codeLongRun(io, stretch, row, end, cell, level) : end;
    }

    /** Returns the symbol as an event for a {@link Trace}. */
    byte noteChange(int symbol) {
        recent = recent << 1 | 1;
        lastRun = run;
        run = 0;
        return (byte) symbol;
    }

    /** Returns the event for a {@link Trace}. */
    byte noteRepeat() {
        recent <<= 1;
        run = Math.min(run + 1, MAX_RUN);
        return (byte) Math.min(Trace.MISSING + run, Trace.MAX_EVENT);
    }

    /** Gives rows the last value, where that makes a run so long that all its events are the same. */
    void repeat(ColumnStretch stretch, int from, int to, long cell, long level) {
        Arrays.fill(stretch.cells, from, to, cell);
        Arrays.fill(stretch.own.levels, from, to, level);
        Arrays.fill(stretch.own.events, from, to, (byte) Trace.MAX_EVENT);
        recent = 0;
        run = Math.min(run + to - from, MAX_RUN);
    }

    private int codeShortRun(RangeCoder io, ColumnStretch stretch, int first, int end, long cell, long level) {
        int hash = (int) ((level * 0x9E37_79B9_7F4A_7C15L) >>> 56);
        int row = first;
        // A loop for each direction lets the compiler leave the other one out of it.
        if (io instanceof RangeEncoder encoder) {
            for (; row < end && !regress(encoder, stretch, row, hash, stretch.cells[row] != cell); row++) {
                stretch.own.levels[row] = level;
                stretch.own.events[row] = noteRepeat();
            }
        } else {
            for (; row < end && !regress((RangeDecoder) io, stretch, row, hash, false); row++) {
                stretch.cells[row] = cell;
                stretch.own.levels[row] = level;
                stretch.own.events[row] = noteRepeat();
            }
        }
        return row;
    }

    /** Codes whether a row changes. */
    private boolean regress(RangeCoder io, ColumnStretch stretch, int row, int hash, boolean flag) {
        short[] w = weights;
        int shortRun = Math.min(run, 3);
        int asBefore = ((run ^ lastRun) - 1) >>> 31; // 1 if they are equal.
        // With "+" for "|", the compiler would keep each index twice: whole to check it, and in parts to use it.
        int a = BY_RUN | run << 1 | asBefore;
        int b = BY_VALUE | ((hash + shortRun) & 255);
        int c = BY_PARTNER | stretch.partnerEvents[row] << 2 | shortRun;
        int d = BY_HISTORY | (recent & 63) << 1 | stretch.neighbourEvents[row] >> 4;
        int odds = ((w[a] + w[b] + w[c] + w[d]) >> (WEIGHT_BITS - ODDS_BITS)) + FIRST_ODDS + MAX_ODDS;
        // So seldom out of bounds that a branch is quicker than a clamp.
        if (odds < 0 || odds >= PROBABILITIES.length) {
            odds = odds < 0 ? 0 : PROBABILITIES.length - 1;
        }
        int probability = PROBABILITIES[odds];
        boolean changed = io.flag(flag, probability);
        int step = step((changed ? RangeCoder.CERTAIN : 0) - probability);
        w[a] = (short) (w[a] + 2 * step);
        w[b] += (short) step;
        w[c] += (short) step;
        w[d] += (short) step;
        return changed;
    }

    /** What an error moves a weight by. */
    private int step(int error) {
        uses++;
        if ((uses & (uses - 1)) == 0) {
            rate = LAST_RATE + (EXTRA_RATE >> (Bytes.bitLength(uses) >> 1));
        }
        // Without the dither, small errors would round to nothing, and probabilities would stall short of the truth.
        return (error * rate + (char) ((int) uses * 40_503)) >> 16;
    }

    private int codeLongRun(RangeCoder io, ColumnStretch stretch, int first, int end, long cell, long level) {
        long[] cells = stretch.cells;
        byte[] partner = stretch.partnerEvents;
        byte[] neighbour = stretch.neighbourEvents;
        int row = first;
        for (; row < end; row++) {
            int asBefore = Math.min(run + row - first, MAX_RUN) == lastRun ? 4 : 0;
            if (inLongRun.flag(io, asBefore + 2 * (partner[row] >> 4) + (neighbour[row] >> 4), cells[row] != cell)) {
                break;
            }
        }
        repeat(stretch, first, row, cell, level);
        return row;
    }

    /** For each step of log odds, the probability at its middle. */
    private static char[] probabilities() {
        char[] table = new char[2 * MAX_ODDS];
        long against = 1_062_175_491; // 2^(-1/64), in 30 bits.
        for (int odds = 0; odds < MAX_ODDS; odds++) {
            int probability = (int) ((1L << 46) / ((1L << 30) + against));
            table[MAX_ODDS + odds] = (char) probability;
            table[MAX_ODDS - 1 - odds] = (char) (RangeCoder.CERTAIN - probability);
            against = (against * 1_050_733_751) >> 30; // 2^(-1/32)
        }
        return table;
    }
}
