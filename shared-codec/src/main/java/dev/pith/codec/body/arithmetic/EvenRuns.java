package dev.pith.codec.body.arithmetic;

import static dev.pith.codec.body.arithmetic.ResidualCoder.ESCAPE;
import static dev.pith.codec.body.arithmetic.ResidualCoder.RESIDUAL;
import static dev.pith.codec.body.arithmetic.ResidualCoder.SAME;

import dev.pith.codec.entropy.range.RangeDecoder;
import dev.pith.codec.entropy.range.RangeEncoder;
import dev.pith.codec.lattice.Placement;

/**
 * {@link ValueModel#codeRun} for most values: those on an even lattice, once their residuals have a scale. Each
 * direction has a loop of its own, which holds only what must be done a row at a time. An encoder knows all the levels,
 * so it predicts them beforehand. A decoder turns levels into cells afterwards.
 *
 * <p>Both methods are longer than the 325 bytes up to which HotSpot inlines. Inside a caller, they would share its
 * allowance for inlining with the rare cases, and lose a tenth of their speed whenever those got it first.
 */
final class EvenRuns {
    /** For fewer rows, predicting beforehand costs more than it saves. */
    private static final int MIN_ROWS = 4;

    private EvenRuns() {}

    static int encode(RangeEncoder io, ValueModel values, ColumnStretch stretch, int from, int end, int notSame) {
        long[] levels = stretch.own.levels;
        if (from >= stretch.predictedEnd) {
            // A constant stretch has not been split.
            int to = stretch.size - from < MIN_ROWS || stretch.constant ? from : endOfOrdinary(values, stretch, from);
            if (to == from) {
                values.code(io, stretch, from, notSame);
                return from + 1;
            }
            System.arraycopy(stretch.parts.indexes, from, levels, from, to - from);
            values.predictor.findResiduals(stretch, from, to, values.level);
            stretch.predictedEnd = to;
        }
        long[] residuals = stretch.residuals;
        byte[] events = stretch.own.events;
        ChangeFlags changes = values.changes;
        ResidualCoder coder = values.residuals;
        long last = values.level;
        int stop = Math.min(end, stretch.predictedEnd);
        int row = from;
        do {
            long level = levels[row];
            int symbol = level == last ? SAME : coder.symbolOf(residuals[row]);
            coder.encodeSymbol(io, symbol, notSame);
            last = level;
            if (symbol == SAME) {
                events[row++] = changes.noteRepeat();
                if (changes.isDue()) {
                    break;
                }
            } else {
                long residual = residuals[row];
                coder.finish(io, symbol == ESCAPE ? coder.escape(io, RESIDUAL, residual) : symbol, residual);
                if (!values.onlyPoints) {
                    stretch.placement.takeFit(stretch.parts, row);
                    values.fits.code(io, stretch.placement, values.lattice);
                }
                events[row++] = changes.noteChange(symbol);
            }
        } while (row < stop);
        values.cell = stretch.cells[row - 1];
        values.level = last;
        return row;
    }

    static int decode(RangeDecoder io, ValueModel values, ColumnStretch stretch, int from, int end, int notSame) {
        long[] cells = stretch.cells;
        long[] levels = stretch.own.levels;
        byte[] events = stretch.own.events;
        ResidualCoder residuals = values.residuals;
        int outcome = RESIDUAL;
        int row = from;
        do {
            int symbol = residuals.decodeSymbol(io, notSame);
            if (symbol == SAME) {
                cells[row] = values.cell;
                levels[row] = values.level;
                events[row++] = values.changes.noteRepeat();
                if (values.changes.isDue()) {
                    break;
                }
                continue;
            }
            int bucket = symbol == ESCAPE ? residuals.escape(io, RESIDUAL, 0) : symbol;
            if (bucket < 0) {
                outcome = ~bucket;
                break;
            }
            events[row] = values.changes.noteChange(symbol);
            long residual = residuals.finish(io, bucket, 0);
            long change = ResidualCoder.changeOf(residual, values.predictor.predict(stretch, row));
            values.level += change;
            levels[row] = values.level;
            values.predictor.update(change);
            if (!values.onlyPoints) {
                values.fits.code(io, stretch.placement, values.lattice);
                values.cell = stretch.placement.cell(values.lattice, values.level);
                cells[row] = values.cell;
            }
            row++;
        } while (row < end);

        if (values.onlyPoints) {
            // Repeats of a value from before the run have their cells, which need not be points.
            int first = from;
            while (first < row && events[first] > Trace.MISSING) {
                first++;
            }
            if (first < row) {
                values.lattice.cellsAt(levels, first, row, cells);
                values.cell = cells[row - 1];
            }
        }
        if (outcome != RESIDUAL) {
            values.codeOdd(io, stretch, row++, outcome);
        }
        return row;
    }

    /** The first row whose parts do not tell all, or whose value changes while its index does not, or the reverse. */
    private static int endOfOrdinary(ValueModel values, ColumnStretch stretch, int from) {
        int to = stretch.size;
        long[] cells = stretch.cells;
        long[] indexes = stretch.parts.indexes;
        if ((cells[from] == values.cell) != (indexes[from] == values.level)) {
            return from;
        }
        if (values.onlyPoints) {
            return to;
        }
        int row = from;
        while (row < to
                && Placement.isToldByParts(values.lattice, cells[row], stretch.parts, row)
                && (row == from || indexes[row] != indexes[row - 1] || cells[row] == cells[row - 1])) {
            row++;
        }
        return row;
    }
}
