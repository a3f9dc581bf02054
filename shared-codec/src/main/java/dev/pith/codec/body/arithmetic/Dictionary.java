package dev.pith.codec.body.arithmetic;

import dev.pith.codec.bits.Snapshot;
import dev.pith.codec.lattice.Lattice;
import dev.pith.codec.lattice.Precision;

/**
 * Values that a channel has had, in order of size. Sensors sit on irregular lattices, so a value's rank among these
 * is often a far smaller number than its distance from the prediction.
 */
public final class Dictionary {
    private static final int CAPACITY = 160;

    /** Shares no factor with the capacity, and scatters the evictions over the range. */
    private static final int HAND_STEP = 73;

    private final boolean ofDoubles;

    /** Cells, mapped so that they sort as their values do. */
    private final long[] keys = new long[CAPACITY];

    private final long[] levels = new long[CAPACITY];

    /** Whether an entry was added or used since the hand last passed it. */
    private final boolean[] fresh = new boolean[CAPACITY];

    private int size;
    private int hand;

    public Dictionary(boolean ofDoubles) {
        this.ofDoubles = ofDoubles;
    }

    void clear() {
        size = 0;
        hand = 0;
    }

    public void transfer(Snapshot snapshot, Lattice lattice) {
        size = snapshot.of(size);
        hand = snapshot.of(hand);
        for (int rank = 0; rank < size; rank++) {
            keys[rank] = key(lattice.transferCell(snapshot, key(keys[rank])));
            levels[rank] = snapshot.near(levels[rank]);
            fresh[rank] = snapshot.of(fresh[rank]);
        }
    }

    int size() {
        return size;
    }

    /** The cell of a rank, which thereby stays a while longer. */
    public long use(int rank) {
        fresh[rank] = true;
        return key(keys[rank]);
    }

    long level(int rank) {
        return levels[rank];
    }

    /** The rank of a cell, or the complement of the rank that it would get. */
    public int find(long cell) {
        long key = key(cell);
        int rank = countBelow(keys, key);
        return rank < size && keys[rank] == key ? rank : ~rank;
    }

    int countBelow(long level) {
        return countBelow(levels, level);
    }

    /** Adds a cell unless it is there, and returns its rank. It is told what {@link #find} says of the cell. */
    public int add(long cell, long level, int found) {
        if (found >= 0) {
            return found;
        }
        int place = ~found;
        int victim = size < CAPACITY ? size++ : evict();
        int rank = victim < place ? place - 1 : place;
        int from = victim < place ? victim + 1 : place;
        int to = victim < place ? victim : place + 1;
        int count = Math.abs(victim - rank);
        System.arraycopy(keys, from, keys, to, count);
        System.arraycopy(levels, from, levels, to, count);
        System.arraycopy(fresh, from, fresh, to, count);
        keys[rank] = key(cell);
        levels[rank] = level;
        fresh[rank] = true;
        return rank;
    }

    private int evict() {
        while (true) {
            hand = (hand + HAND_STEP) % CAPACITY;
            if (!fresh[hand]) {
                return hand;
            }
            fresh[hand] = false;
        }
    }

    private long key(long cell) {
        return ofDoubles ? Precision.ordered(cell) : cell;
    }

    /** A binary search in a form of which compilers make conditional moves, since a branch would be a coin toss. */
    private int countBelow(long[] sorted, long bound) {
        int count = 0;
        for (int span = size; span > 0; span >>>= 1) {
            int above = count + span - (span >>> 1);
            count = sorted[count + (span >>> 1)] < bound ? above : count;
        }
        return count;
    }
}
