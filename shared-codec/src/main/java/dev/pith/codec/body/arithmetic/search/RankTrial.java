package dev.pith.codec.body.arithmetic.search;

import dev.pith.codec.bits.Log2;
import dev.pith.codec.bits.Snapshot;
import dev.pith.codec.body.arithmetic.ColumnStretch;
import dev.pith.codec.body.arithmetic.Dictionary;
import dev.pith.codec.lattice.Lattice;
import dev.pith.codec.lattice.Parts;

/**
 * An encoder's running judgement of whether a channel is cheaper by ranks. It prices a thousand changes both ways,
 * and then backs off for ever longer.
 */
final class RankTrial {
    // In 16ths of a bit a change.
    private static final int SAVING_TO_START = 4;
    private static final int SAVING_TO_STAY = 1;

    private static final int GAIN_BITS = 8;
    private static final int TRIAL_CHANGES = 1280;
    private static final int FIRST_BACKOFF_ROWS = 1024;
    private static final int MAX_BACKOFF_ROWS = 1 << 16;
    private static final int ONE = 1 << 16;

    private final Dictionary seen;
    private int left;
    private int backoffRows = FIRST_BACKOFF_ROWS;
    private int rowsToSkip;
    private long lastCell;
    private long lastIndex;
    private int lastRank;
    private int hitRate = ONE / 2;

    /** The sum of the last 256 savings or so, in 16ths of a bit. */
    private int gain;

    /** The same for what the changes cost without ranks. */
    private int price;

    private boolean pays;

    RankTrial(boolean ofDoubles) {
        seen = new Dictionary(ofDoubles);
        left = 2 * TRIAL_CHANGES;
    }

    void transfer(Snapshot snapshot, Lattice lattice) {
        seen.transfer(snapshot, lattice);
        left = snapshot.of(left);
        backoffRows = snapshot.of(backoffRows);
        rowsToSkip = snapshot.of(rowsToSkip);
        lastCell = snapshot.of(lastCell);
        lastIndex = snapshot.of(lastIndex);
        lastRank = snapshot.of(lastRank);
        hitRate = snapshot.of(hitRate);
        gain = snapshot.of(gain);
        price = snapshot.of(price);
        pays = snapshot.of(pays);
    }

    /** Looks at a stretch that has been split into {@code parts}, and says whether to use ranks. */
    boolean prefersRanks(ColumnStretch stretch, Parts parts) {
        if (rowsToSkip > 0) {
            rowsToSkip -= stretch.size;
            return pays;
        }
        for (int row = 0; row < stretch.size; row++) {
            if (stretch.cells[row] != lastCell) {
                int correction = parts.hasOffsets ? Parts.bits(parts.offsets[row]) : 0;
                weigh(
                        stretch.cells[row],
                        parts.indexes[row],
                        correction + (parts.hasUlps && parts.ulps[row] != 0 ? 4 : 0));
            }
        }
        // Ranks take more time, so they have to save something, and the more the dearer a change is.
        pays = gain > ((pays ? SAVING_TO_STAY : SAVING_TO_START) << GAIN_BITS) + price / (pays ? 32 : 16);
        if (left <= 0) {
            left = TRIAL_CHANGES;
            rowsToSkip = backoffRows;
            backoffRows = Math.min(2 * backoffRows, MAX_BACKOFF_ROWS);
        }
        return pays;
    }

    private void weigh(long cell, long index, int correctionBits) {
        int rank = seen.find(cell);
        boolean hit = rank >= 0;
        // Telling hits from misses has a price, a little under this since the model has contexts for it.
        int saving = ((Log2.fine(hit ? hitRate : ONE - hitRate) - Log2.fine(ONE)) * 7) >> 7;
        hitRate += ((hit ? ONE - 512 : 512) - hitRate) >> 4;
        int plainCost = cost(index - lastIndex) + 16 * correctionBits;
        price += plainCost - (price >> GAIN_BITS);
        if (hit) {
            seen.use(rank);
            saving += plainCost - cost(rank - lastRank);
        }
        gain += saving - (gain >> GAIN_BITS);
        lastRank = seen.add(cell, index, rank);
        lastCell = cell;
        lastIndex = index;
        left--;
    }

    private static int cost(long change) {
        return Log2.coarse(Math.max(0, Math.abs(change) - 1));
    }
}
