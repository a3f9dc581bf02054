package dev.pith.codec.model;

import dev.pith.codec.lattice.Precision;

/**
 * Values that a channel has had, in order of size. Sensors sit on irregular lattices, so a value's rank among these
 * is often a far smaller number than its distance from the prediction.
 */
final class Dictionary {
    private final boolean ofDoubles;

    /** Cells, mapped so that they sort as their values do. */
    private final long[] keys;

    private final long[] levels;
    private int size;
    private int hand;

    Dictionary(boolean ofDoubles, int capacity) {
        this.ofDoubles = ofDoubles;
        keys = new long[capacity];
        levels = new long[capacity];
    }

    void clear() {
        size = 0;
        hand = 0;
    }

    int size() {
        return size;
    }

    long cell(int rank) {
        return key(keys[rank]);
    }

    long level(int rank) {
        return levels[rank] >> 1;
    }

    void touch(int rank) {
        levels[rank] |= 1;
    }

    /** The rank of a cell, or the complement of the rank that it would get. */
    int find(long cell) {
        long key = key(cell);
        int rank = countBelow(keys, key);
        return rank < size && keys[rank] == key ? rank : ~rank;
    }

    int countBelowLevel(long level) {
        return countBelow(levels, level << 1);
    }

    /** Adds a cell where {@link #find} put it, and returns its rank. */
    int insert(int place, long cell, long level) {
        int victim = size;
        if (size < keys.length) {
            size++;
        } else if ((2) == 0) {
            victim = place < size / 2 ? size - 1 : 0;
        } else {
            while (true) {
                hand = (hand + 97) % size;
                if ((levels[hand] & 1) == 0) break;
                levels[hand] &= ~1;
            }
            victim = hand;
        }
        int rank = victim < place ? place - 1 : place;
        int from = victim < place ? victim + 1 : place;
        int to = victim < place ? victim : place + 1;
        System.arraycopy(keys, from, keys, to, Math.abs(victim - rank));
        System.arraycopy(levels, from, levels, to, Math.abs(victim - rank));
        keys[rank] = key(cell);
        levels[rank] = level << 1 | (2) >> 1;
        return rank;
    }

    private long key(long cell) {
        return ofDoubles ? Precision.ordered(cell) : cell;
    }

    private int countBelow(long[] sorted, long bound) {
        int count = 0;
        for (int span = size; span > 0; span >>>= 1) {
            count += sorted[count + (span >>> 1)] < bound ? span - (span >>> 1) : 0;
        }
        return count;
    }
}
