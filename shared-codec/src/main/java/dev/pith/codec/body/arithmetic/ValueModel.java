package dev.pith.codec.body.arithmetic;

import static dev.pith.codec.body.arithmetic.ResidualCoder.ESCAPE;
import static dev.pith.codec.body.arithmetic.ResidualCoder.OTHER;
import static dev.pith.codec.body.arithmetic.ResidualCoder.RAW;
import static dev.pith.codec.body.arithmetic.ResidualCoder.RESIDUAL;
import static dev.pith.codec.body.arithmetic.ResidualCoder.SAME;
import static dev.pith.codec.body.arithmetic.ResidualCoder.UNCHANGED;
import static dev.pith.codec.body.arithmetic.ResidualCoder.ZERO;
import static dev.pith.codec.body.arithmetic.ResidualCoder.changeOf;
import static dev.pith.codec.body.arithmetic.ResidualCoder.residualOf;

import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.Snapshot;
import dev.pith.codec.entropy.range.RangeCoder;
import dev.pith.codec.entropy.range.RangeDecoder;
import dev.pith.codec.entropy.range.RangeEncoder;
import dev.pith.codec.lattice.Lattice;
import dev.pith.codec.lattice.Placement;
import dev.pith.codec.lattice.Placement.Fit;
import dev.pith.codec.lattice.Precision;

/**
 * Codes a column's values by the distance of their points on the lattice from the prediction. {@link #code} has every
 * case, once for both directions, and {@link EvenRuns} does the commonest faster.
 */
final class ValueModel {
    final Lattice lattice;
    final ChangeFlags changes;
    final Predictor predictor = new Predictor();
    final ResidualCoder residuals = new ResidualCoder(false);
    final FitCoder fits = new FitCoder();

    /** The last value. */
    long cell;

    /** The level of the last value that had one. */
    long level;

    /** Whether the values of the present stretch are all exactly points of the lattice. */
    boolean onlyPoints;

    /** Whether a value has been placed on this lattice, so that there is something to predict from. */
    private boolean anchored;

    private boolean even;

    ValueModel(Lattice lattice, ChangeFlags changes) {
        this.lattice = lattice;
        this.changes = changes;
    }

    void reset(ColumnPlan plan) {
        cell = 0;
        predictor.setPartners(plan, 0, 0);
        restart();
    }

    /** Forgets what was learnt on the last lattice. */
    void restart() {
        anchored = false;
        even = lattice.isEven();
        level = 0;
        predictor.reset();
        residuals.reset();
        fits.reset();
    }

    /** Follows the plan's own transfer. */
    void transfer(Snapshot snapshot, ColumnPlan plan) {
        predictor.transfer(snapshot, plan);
        residuals.transfer(snapshot);
        fits.transfer(snapshot);
        cell = snapshot.of(cell);
        level = snapshot.of(level);
        anchored = snapshot.of(anchored);
        even = lattice.isEven();
    }

    /**
     * Codes one row or more, none of them missing, and returns the next. It stops at {@code end}, and where change
     * flags fall due.
     *
     * @param notSame 1 if there is one row, whose value is known to differ from the last, and else 0
     */
    int codeRun(RangeCoder io, ColumnStretch stretch, int from, int end, int notSame) {
        if (even && residuals.hasScale()) {
            return io instanceof RangeEncoder encoder
                    ? EvenRuns.encode(encoder, this, stretch, from, end, notSame)
                    : EvenRuns.decode((RangeDecoder) io, this, stretch, from, end, notSame);
        }
        code(io, stretch, from, notSame);
        return from + 1;
    }

    /** Codes one row, and says whether it gave the column a level. */
    boolean code(RangeCoder io, ColumnStretch stretch, int row, int notSame) {
        boolean encoding = io instanceof RangeEncoder;
        int outcome = encoding && stretch.cells[row] != cell ? locate(stretch, row) : UNCHANGED;
        long index = stretch.placement.index;
        long next = even ? index : stretch.placement.level;
        long centre = outcome == RESIDUAL ? centre(stretch, row) : 0;
        long residual = even ? residualOf(next - level, centre - level) : next - centre;

        // Until there is a scale, all goes in plain bits.
        boolean scaled = residuals.hasScale();
        int symbol;
        int bucket;
        if (scaled) {
            symbol = residuals.symbol(io, residuals.symbolOf(outcome, residual), notSame);
            bucket = symbol == ESCAPE ? residuals.escape(io, outcome, residual) : symbol;
        } else {
            outcome = (int) io.below(outcome, ResidualCoder.OUTCOMES);
            symbol = outcome == UNCHANGED ? SAME : ESCAPE;
            bucket = outcome <= UNCHANGED ? 0 : ~outcome;
        }
        if (bucket < 0) {
            return codeOdd(io, stretch, row, ~bucket);
        }
        if (symbol != SAME) {
            centre = encoding ? centre : centre(stretch, row);
            if (scaled && even) {
                next = index = level + changeOf(residuals.finish(io, bucket, residual), centre - level);
            } else {
                if (scaled) {
                    long lowest = centre + residuals.lowest(bucket);
                    index = UnevenPoints.code(io, lattice.precision(), lowest, residuals.openBits(bucket), next, index);
                } else {
                    long base = even ? centre : 0;
                    index = base + Bytes.unzigzag(io.number(Bytes.zigzag(index - base)));
                }
                next = encoding ? next : lattice.levelAt(index);
                if (anchored) {
                    residuals.learn(next - centre);
                }
            }
            accept(codeCell(io, stretch, row, index), next);
        }
        record(stretch, row, symbol);
        return symbol != SAME;
    }

    /** Codes the rest of a row whose escape has told of an outcome without a residual, and answers as {@link #code}. */
    boolean codeOdd(RangeCoder io, ColumnStretch stretch, int row, int outcome) {
        if (outcome == RAW) {
            cell = fits.raw(io, stretch.cells[row]);
        } else {
            predictor.predict(stretch, row);
            accept(outcome == ZERO ? 0 : codeCell(io, stretch, row, level), outcome == ZERO ? 0 : level);
        }
        record(stretch, row, ESCAPE);
        return outcome != RAW;
    }

    /** Takes a value whose level has been predicted. */
    void accept(long value, long next) {
        long change = next - level;
        cell = value;
        level = next;
        if (anchored) {
            predictor.update(change);
        } else {
            anchored = true;
            predictor.reset();
        }
    }

    /** Gives a row the last value, which was coded by this symbol. */
    void record(ColumnStretch stretch, int row, int symbol) {
        stretch.cells[row] = cell;
        stretch.own.levels[row] = level;
        stretch.own.events[row] = symbol == SAME ? changes.noteRepeat() : changes.noteChange(symbol);
    }

    /** Codes how a row's value differs from the point at an index, if it may, and returns it. */
    private long codeCell(RangeCoder io, ColumnStretch stretch, int row, long index) {
        if (!onlyPoints) {
            fits.code(io, stretch.placement, lattice);
        }
        if (io instanceof RangeEncoder) {
            return stretch.cells[row];
        }
        return onlyPoints ? lattice.cellAt(index) : stretch.placement.cell(lattice, index);
    }

    private long centre(ColumnStretch stretch, int row) {
        long centre = level + predictor.predict(stretch, row);
        return even ? centre : Math.max(-Precision.MAX_LEVEL, Math.min(Precision.MAX_LEVEL, centre));
    }

    /** Places a value that differs from the last one, and says how it is to be coded. */
    private int locate(ColumnStretch stretch, int row) {
        Placement placement = stretch.placement;
        if (onlyPoints && even) {
            placement.index = stretch.parts.indexes[row];
        } else {
            placement.locate(lattice, stretch.cells[row], stretch.parts, row);
            if (placement.fit == Fit.RAW || placement.fit == Fit.ZERO) {
                return placement.fit == Fit.RAW ? RAW : ZERO;
            }
        }
        return even && placement.index == level ? OTHER : RESIDUAL;
    }
}
