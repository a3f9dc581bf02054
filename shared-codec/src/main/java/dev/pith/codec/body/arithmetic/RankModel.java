package dev.pith.codec.body.arithmetic;

import static dev.pith.codec.body.arithmetic.ResidualCoder.ESCAPE;
import static dev.pith.codec.body.arithmetic.ResidualCoder.OTHER;
import static dev.pith.codec.body.arithmetic.ResidualCoder.RESIDUAL;
import static dev.pith.codec.body.arithmetic.ResidualCoder.SAME;
import static dev.pith.codec.body.arithmetic.ResidualCoder.UNCHANGED;
import static dev.pith.codec.body.arithmetic.ResidualCoder.changeOf;
import static dev.pith.codec.body.arithmetic.ResidualCoder.residualOf;

import dev.pith.codec.bits.MalformedException;
import dev.pith.codec.bits.Snapshot;
import dev.pith.codec.entropy.range.RangeCoder;
import dev.pith.codec.entropy.range.RangeEncoder;
import dev.pith.codec.lattice.Lattice;

/** Codes a column's values by their ranks among those seen before, and leaves new ones to its {@link ValueModel}. */
final class RankModel {
    private final ValueModel values;
    private final ChangeFlags changes;
    private final ResidualCoder residuals = new ResidualCoder(true);
    private final Dictionary dictionary;

    /** The rank of the last value that had a level, or -1 if the dictionary is empty. */
    private int rank;

    RankModel(ValueModel values, ChangeFlags changes, boolean ofDoubles) {
        this.values = values;
        this.changes = changes;
        dictionary = new Dictionary(ofDoubles);
    }

    void forget() {
        dictionary.clear();
        residuals.reset();
        rank = -1;
    }

    /** Only a plan that uses ranks needs this, since they are forgotten whenever one starts to. */
    void transfer(Snapshot snapshot, Lattice lattice) {
        rank = snapshot.of(rank);
        residuals.transfer(snapshot);
        dictionary.transfer(snapshot, lattice);
    }

    /** Does as {@link ValueModel#codeRun}. */
    int codeRun(RangeCoder io, ColumnStretch stretch, int from, int end, int notSame) {
        boolean encoding = io instanceof RangeEncoder;
        int row = from;
        do {
            int narrow = 31 * (int) values.level + (int) values.predictor.lastChange();
            int outcome = UNCHANGED;
            int found = rank;
            int pivot = 0;
            long residual = 0;
            if (encoding && stretch.cells[row] != values.cell) {
                found = dictionary.find(stretch.cells[row]);
                outcome = found < 0 || found == rank ? OTHER : RESIDUAL;
                if (outcome == RESIDUAL) {
                    pivot = pivot(stretch, row);
                    residual = residualOf(found - rank, pivot - rank);
                }
            }
            // An empty dictionary does not say that it lacks the value.
            int symbol = ESCAPE;
            int bucket = ~OTHER;
            if (rank >= 0) {
                symbol = residuals.symbol(io, residuals.symbolOf(outcome, residual), notSame, narrow);
                bucket = symbol == ESCAPE ? residuals.escape(io, outcome, residual) : symbol;
            }
            if (bucket < 0) {
                if (values.code(io, stretch, row, rank < 0 ? notSame : 1)) {
                    rank = dictionary.add(values.cell, values.level, encoding ? found : dictionary.find(values.cell));
                }
                continue;
            }
            if (symbol != SAME) {
                pivot = encoding ? pivot : pivot(stretch, row);
                long coded = rank + changeOf(residuals.finish(io, bucket, residual), pivot - rank);
                if (coded < 0 || coded >= dictionary.size()) {
                    throw new MalformedException("a rank lies outside its dictionary");
                }
                rank = (int) coded;
                values.accept(dictionary.use(rank), dictionary.level(rank));
            }
            values.record(stretch, row, symbol);
        } while (++row < end && !changes.isDue());
        return row;
    }

    /** The rank that the prediction would have. */
    private int pivot(ColumnStretch stretch, int row) {
        long expected = values.predictor.predict(stretch, row);
        return expected == 0 ? rank : dictionary.countBelow(values.level + expected);
    }
}
