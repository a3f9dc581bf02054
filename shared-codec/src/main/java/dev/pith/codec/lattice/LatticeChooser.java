package dev.pith.codec.lattice;

import dev.pith.codec.column.Column;

/**
 * An encoder's running choice of lattice for one channel. It searches often at first and ever more seldom, but at once
 * when values stop fitting. What it has found outlives segments.
 */
public final class LatticeChooser {
    private static final int HISTORY = LatticeSearch.MAX_SAMPLE;

    private final Lattice lattice;
    private final int maxInterval;

    /** The latest values that differed from the one before, as a ring. */
    private final long[] history = new long[HISTORY];

    private long remembered;
    private long rememberedAtSearch;
    private long interval = 1;
    private long sinceSearch;
    private long misfitsSinceSearch;

    /** How many in {@link #HISTORY} are expected not to be exact points. */
    private int expectedMisfits;

    /** Chooses for a channel, searching at least once in {@code maxInterval} values. */
    public LatticeChooser(boolean ofDoubles, int maxInterval) {
        this.lattice = new Lattice(ofDoubles);
        this.maxInterval = maxInterval;
    }

    public Lattice lattice() {
        return lattice;
    }

    /** Splits the first cells of a column, none missing, on the lattice, which may change. Returns the misfits. */
    public int split(Column column, int count, Parts parts, LatticeSearch search) {
        int misfits = parts.split(lattice, column, count);
        return review(column, 0, count, misfits, search) ? parts.split(lattice, column, count) : misfits;
    }

    /** Looks at the first rows of a column. */
    void review(Column column, int count, LatticeSearch search) {
        int misfits = 0;
        for (int row = 0; row < count; row++) {
            misfits += column.missing[row] || lattice.holds(column.cell(row)) ? 0 : 1;
        }
        review(column, 0, count, misfits, search);
    }

    /** Looks at rows of which so many are not points, and says whether the lattice has changed. */
    private boolean review(Column column, int from, int to, int misfits, LatticeSearch search) {
        int count = to - from;
        sinceSearch += count;
        misfitsSinceSearch += misfits;
        boolean failing = misfits > count / 32
                && misfitsSinceSearch > sinceSearch * expectedMisfits * 2 / HISTORY + (expectedMisfits > 0 ? 3 : 0);
        boolean due = failing || sinceSearch >= interval;
        if (due || count < HISTORY) {
            remember(column, failing ? aroundMisfit(column, from, to) : from, to);
        }
        if (!due || remembered == rememberedAtSearch) {
            return false;
        }
        int size = (int) Math.min(remembered, HISTORY);
        long[] sample = search.sample();
        for (int i = 0; i < size; i++) {
            sample[i] = history[(int) (remembered - size + i) & (HISTORY - 1)];
        }
        boolean changed = search.improve(lattice, size, interval < maxInterval);
        int left = 0;
        for (int i = 0; i < size; i++) {
            left += lattice.holds(sample[i]) ? 0 : 1;
        }
        expectedMisfits = left * HISTORY / size;
        interval = Math.min(maxInterval, Math.max(interval, 2 * sinceSearch));
        rememberedAtSearch = remembered;
        sinceSearch = 0;
        misfitsSinceSearch = 0;
        return changed;
    }

    private int aroundMisfit(Column column, int from, int to) {
        int row = from;
        while (row < to - HISTORY && (column.missing[row] || lattice.holds(column.cell(row)))) {
            row++;
        }
        return row;
    }

    private void remember(Column column, int from, int to) {
        long full = remembered + HISTORY;
        for (int row = from; row < to && remembered < full; row++) {
            long cell = column.cell(row);
            if (!column.missing[row] && (remembered == 0 || cell != history[(int) (remembered - 1) & (HISTORY - 1)])) {
                history[(int) remembered++ & (HISTORY - 1)] = cell;
            }
        }
    }
}
