package dev.pith.codec.lattice.search;

import dev.pith.codec.bits.Snapshot;
import dev.pith.codec.column.Column;
import dev.pith.codec.lattice.Lattice;
import dev.pith.codec.lattice.Parts;
import dev.pith.codec.lattice.Placement;
import dev.pith.codec.lattice.Precision;

/**
 * An encoder's running choice of lattice for one channel. It searches often at first and ever more seldom, but at once
 * when values stop fitting. What it has found outlives segments.
 */
public final class LatticeChooser {
    private static final int HISTORY = LatticeSearch.MAX_SAMPLE;

    /** Where corrections are usual, this many bits more of them are still put down to chance. */
    private static final int TOLERATED_BITS = 128;

    private final Lattice lattice;
    private final int maxInterval;

    /** The latest values that differed from the one before, as a ring. */
    private final long[] history = new long[HISTORY];

    private long remembered;
    private long rememberedAtSearch;
    private long interval = 1;
    private long sinceSearch;
    private long searches;

    /** The bits of corrections that {@link #HISTORY} values are expected to need. */
    private long expectedBits;

    /** How far the corrections have lately run over twice that. */
    private long excessBits;

    /** Chooses for a channel, searching at least once in {@code maxInterval} values. */
    public LatticeChooser(boolean ofDoubles, int maxInterval) {
        this.lattice = new Lattice(ofDoubles);
        this.maxInterval = maxInterval;
    }

    public Lattice lattice() {
        return lattice;
    }

    /** Splits the first cells of a column, none of them missing, on the lattice, which may change for them. */
    public void split(Column column, int count, Parts parts, LatticeSearch search) {
        parts.split(lattice, column, count);
        if (review(column, count, parts.correctionBits(count), search)) {
            parts.split(lattice, column, count);
        }
    }

    public void transfer(Snapshot snapshot) {
        lattice.transfer(snapshot);
        remembered = snapshot.of(remembered);
        rememberedAtSearch = snapshot.of(rememberedAtSearch);
        interval = snapshot.of(interval);
        sinceSearch = snapshot.of(sinceSearch);
        searches = snapshot.of(searches);
        expectedBits = snapshot.of(expectedBits);
        excessBits = snapshot.of(excessBits);
        for (int i = 0; i < Math.min(remembered, HISTORY); i++) {
            history[i] = lattice.transferCell(snapshot, history[i]);
        }
    }

    /** Looks at the first rows of a column. */
    void review(Column column, int count, LatticeSearch search) {
        long bits = 0;
        for (int row = 0; row < count; row++) {
            bits += column.missing[row] ? 0 : correctionBits(column.cell(row));
        }
        review(column, count, bits, search);
    }

    /** Looks at rows whose corrections take so many bits, and says whether the lattice has changed. */
    private boolean review(Column column, int count, long bits, LatticeSearch search) {
        sinceSearch += count;
        excessBits =
                Math.max(0, excessBits + bits - (count * (2 * expectedBits + HISTORY / 4) + HISTORY / 2) / HISTORY);
        boolean failing = excessBits > (expectedBits > 0 ? TOLERATED_BITS : 0);
        boolean due = failing || sinceSearch >= interval;
        if (due || count < HISTORY) {
            remember(column, failing ? aroundMisfit(column, count) : 0, count);
        }
        if (!due || remembered == rememberedAtSearch) {
            return false;
        }
        int size = (int) Math.min(remembered, HISTORY);
        long[] sample = search.sample();
        for (int i = 0; i < size; i++) {
            sample[i] = history[(int) (remembered - size + i) & (HISTORY - 1)];
        }
        // The thorough search is slow, so after the first few it is made ever more seldom.
        boolean isEarly = ++searches < HISTORY / 8;
        boolean changed = (failing || size < HISTORY || !isTight(sample, size))
                && search.improve(lattice, size, isEarly || Long.bitCount(searches) == 1);
        long left = 0;
        for (int i = 0; i < size; i++) {
            left += correctionBits(sample[i]);
        }
        // Corrections that a search could not mend must not call for the next one.
        expectedBits = Math.max(left * HISTORY / size, changed || count < HISTORY ? 0 : bits * HISTORY / count);
        // A lattice that was chosen in a spell of odd values has to be looked at again after it.
        interval = Math.min(changed ? maxInterval / 8 : maxInterval, Math.max(interval, 2 * sinceSearch));
        rememberedAtSearch = remembered;
        sinceSearch = 0;
        excessBits = 0;
        return changed;
    }

    /** Whether all are points, and so many are next to the one before that no coarser lattice could hold them. */
    private boolean isTight(long[] sample, int size) {
        int neighbours = 0;
        for (int i = 0; i < size; i++) {
            long index = lattice.indexOf(sample[i]);
            if (lattice.cellAt(index) != sample[i]) {
                return false;
            }
            neighbours += i > 0 && Math.abs(index - lattice.indexOf(sample[i - 1])) == 1 ? 1 : 0;
        }
        return lattice.isEven() && neighbours >= size / 8;
    }

    private int correctionBits(long cell) {
        if (!lattice.reaches(cell)) {
            return Long.SIZE;
        }
        Precision precision = lattice.precision();
        long ordinal = precision.ordinalOf(cell);
        return Parts.bits(ordinal - lattice.ordinalAt(lattice.indexOf(cell)))
                + Parts.bits(Placement.ulpsFrom(precision.cellAt(ordinal), cell));
    }

    /** The first row that is not a point, or an earlier one if the history needs the rows. */
    private int aroundMisfit(Column column, int count) {
        int row = 0;
        while (row < count - HISTORY && (column.missing[row] || correctionBits(column.cell(row)) == 0)) {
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
