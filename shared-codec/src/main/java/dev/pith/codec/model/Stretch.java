package dev.pith.codec.model;

import java.util.Arrays;

/** The column in hand for a few rows, and the traces of those before it. It holds nothing between stretches. */
final class Stretch {
    static final int MAX_ROWS = 256;

    final long[] cells;
    final boolean[] missing;
    int size;
    int missingCount;

    /** Whether every cell is the column's last one from before the stretch. */
    boolean constant;

    /** Whether every cell is a point of the lattice. */
    boolean exact;

    /** Stands in where there is no partner, or no column before. */
    final Trace none;

    private final Trace[] traces;

    Stretch(int rows, int columns) {
        cells = new long[rows];
        missing = new boolean[rows];
        none = new Trace(rows);
        Arrays.fill(none.events, (byte) Trace.MAX_EVENT);
        traces = new Trace[Math.min(columns, Plan.PARTNER_REACH + 1)];
        Arrays.setAll(traces, column -> new Trace(rows));
    }

    /** The trace of the column so many before this one, or {@link #none} for 0. */
    Trace before(int column, int back) {
        return back == 0 ? none : trace(column - back);
    }

    Trace trace(int column) {
        return traces[column % traces.length];
    }
}
