package dev.pith.codec.entropy.range;

import dev.pith.codec.bits.Snapshot;
import java.util.Arrays;

/**
 * A set of binary probabilities that learn from what they code. Each starts at a half and follows the
 * Krichevsky-Trofimov estimate, until after 127 decisions it settles into a moving average.
 */
public final class AdaptiveBits {
    private static final int COUNT_BITS = 8;
    private static final int MAX_COUNT = 127;
    private static final int FINE_BITS = 22;
    private static final int FINE_MASK = (1 << FINE_BITS) - 1;
    private static final int START = 1 << (FINE_BITS - 1 + COUNT_BITS);
    private static final int[] STEPS = steps();

    /** Each is a probability of a 1 in 22 bits, above a count of decisions in 8. */
    private final int[] cells;

    public AdaptiveBits(int size) {
        cells = new int[size];
        reset();
    }

    public void reset() {
        Arrays.fill(cells, START);
    }

    public int bit(RangeCoder coder, int index, int bit) {
        int cell = cells[index];
        int coded = coder.bit(bit, probability(cell));
        cells[index] = learnt(cell, -coded & FINE_MASK);
        return coded;
    }

    public boolean flag(RangeCoder coder, int index, boolean flag) {
        int cell = cells[index];
        boolean coded = coder.flag(flag, probability(cell));
        cells[index] = learnt(cell, coded ? FINE_MASK : 0);
        return coded;
    }

    /**
     * Codes up to {@code limit} flags under one probability, and stops after the first that is true. An encoder gives
     * the count of false ones before that, and either side gets it, or the limit.
     */
    public int run(RangeCoder coder, int index, int count, int limit) {
        int cell = cells[index];
        int coded = 0;
        while (coded < limit && !coder.flag(coded == count, probability(cell))) {
            cell = learnt(cell, 0);
            coded++;
        }
        cells[index] = coded < limit ? learnt(cell, FINE_MASK) : cell;
        return coded;
    }

    /** Codes a number of {@code depth} bits, high bit first, on the 2<sup>depth</sup> cells from {@code first}. */
    public int tree(RangeCoder coder, int first, int depth, int value) {
        int node = 1;
        for (int place = depth - 1; place >= 0; place--) {
            node = 2 * node + bit(coder, first + node, (value >>> place) & 1);
        }
        return node - (1 << depth);
    }

    public void transfer(Snapshot snapshot) {
        int used = cells.length;
        while (used > 0 && cells[used - 1] == START) {
            used--;
        }
        used = snapshot.of(used);
        for (int i = 0; i < used; i++) {
            cells[i] = snapshot.of(cells[i] - START) + START;
        }
        Arrays.fill(cells, used, cells.length, START);
    }

    private static int probability(int cell) {
        return cell >>> (COUNT_BITS + FINE_BITS - RangeCoder.PROBABILITY_BITS) | 1;
    }

    /** Moves the probability towards none or all, and counts up to the limit. */
    private static int learnt(int cell, int target) {
        int count = cell & MAX_COUNT;
        int move = (int) (((long) (target - (cell >>> COUNT_BITS)) * STEPS[count]) >> 16);
        return cell + (move << COUNT_BITS) + ((count - MAX_COUNT) >>> 31);
    }

    private static int[] steps() {
        int[] steps = new int[MAX_COUNT + 1];
        Arrays.setAll(steps, count -> 65_536 / (count + 2));
        return steps;
    }
}
