package dev.pith.codec.body.arithmetic;

import dev.pith.codec.lattice.Parts;
import dev.pith.codec.lattice.Placement;
import java.util.Arrays;

/** The column in hand for a few rows, and the traces of those before it. It holds nothing between stretches. */
public final class ColumnStretch {
    public static final int MAX_ROWS = 256;

    public final long[] cells;
    public final boolean[] missing;
    public int size;
    public int missingCount;

    /** Whether every cell is the column's last one from before the stretch. */
    public boolean constant;

    /** Whether every cell is a point of the lattice. */
    public boolean exact;

    /** The cells as an encoder has split them on their lattice. A decoder's has room for none. */
    public final Parts parts;

    /** An encoder predicts ahead. Before this row, each that changes has its residual. */
    int predictedEnd;

    final long[] residuals;
    final int[] changedRows;

    final Placement placement = new Placement();

    // The trace of the column in hand, and what it needs from those of its partners and of the column before.
    Trace own;
    long[] firstLevels;
    long[] secondLevels;
    byte[] partnerEvents;
    byte[] neighbourEvents;

    /** Stands in where there is no partner, or no column before. */
    private final Trace none;

    private final Trace[] traces;

    public ColumnStretch(int rows, int columns, boolean encoding) {
        cells = new long[rows];
        residuals = new long[encoding ? rows : 0];
        changedRows = new int[encoding ? rows : 0];
        missing = new boolean[rows];
        parts = new Parts(encoding ? rows : 0);
        none = new Trace(rows);
        Arrays.fill(none.events, (byte) Trace.MAX_EVENT);
        own = none;
        firstLevels = secondLevels = none.levels;
        partnerEvents = neighbourEvents = none.events;
        traces = new Trace[Math.min(columns, ColumnPlan.PARTNER_REACH + 1)];
        Arrays.setAll(traces, column -> new Trace(rows));
    }

    /** Takes a column in hand, whose partners are so many columns back. */
    void turnTo(int column, int[] partners) {
        predictedEnd = 0;
        own = trace(column);
        Trace first = before(column, partners[0]);
        firstLevels = first.levels;
        secondLevels = before(column, partners[1]).levels;
        partnerEvents = first.events;
        neighbourEvents = before(column, Math.min(column, 1)).events;
    }

    /** The first missing row from this one on, or the size. */
    public int endOfPresent(int from) {
        int row = from;
        while (row < size && !missing[row]) {
            row++;
        }
        return row;
    }

    /**
     * Lists the rows whose level in the trace changes, and returns their count. Each change is left where its residual
     * will be. There is no branch, which the repeats of a slow channel would make a coin toss.
     */
    int listChanges(int from, int to, long levelBefore) {
        long[] levels = own.levels;
        long last = levelBefore;
        int count = 0;
        for (int row = from; row < to; row++) {
            long change = levels[row] - last;
            last = levels[row];
            residuals[row] = change;
            changedRows[count] = row;
            count += (int) ((change | -change) >>> 63);
        }
        return count;
    }

    /** The trace of the column so many before this one, or {@link #none} for 0. */
    private Trace before(int column, int back) {
        return back == 0 ? none : trace(column - back);
    }

    private Trace trace(int column) {
        return traces[column % (ColumnPlan.PARTNER_REACH + 1)];
    }
}
