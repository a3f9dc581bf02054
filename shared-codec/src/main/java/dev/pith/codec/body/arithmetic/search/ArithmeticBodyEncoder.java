package dev.pith.codec.body.arithmetic.search;

import dev.pith.codec.bits.Snapshot;
import dev.pith.codec.body.BodyEncoder;
import dev.pith.codec.body.arithmetic.ColumnPlan;
import dev.pith.codec.body.arithmetic.ColumnStretch;
import dev.pith.codec.body.arithmetic.StreamModel;
import dev.pith.codec.column.Column;
import dev.pith.codec.column.ColumnTable;
import dev.pith.codec.entropy.range.RangeEncoder;
import dev.pith.codec.lattice.Parts;
import dev.pith.codec.lattice.search.LatticeSearch;
import java.util.Arrays;

/** Writes arithmetic bodies: it makes a plan for each stretch of rows, and has the model code both. */
public final class ArithmeticBodyEncoder implements BodyEncoder {
    private final RangeEncoder coder = new RangeEncoder();
    private final LatticeSearch search = new LatticeSearch(true);
    private final StreamModel model;
    private final PartnerSearch partners;
    private final ColumnPlanner[] planners;
    private final ColumnStretch stretch;

    /** The stretch's cells again, as the lattices take them. */
    private final Column values = new Column();

    public ArithmeticBodyEncoder(boolean[] isDouble, int maxRows) {
        int rows = Math.min(maxRows, ColumnStretch.MAX_ROWS);
        model = new StreamModel(isDouble);
        partners = new PartnerSearch(isDouble.length);
        planners = new ColumnPlanner[model.columns()];
        Arrays.setAll(planners, column -> new ColumnPlanner(column > 0 && isDouble[column - 1]));
        stretch = new ColumnStretch(rows, planners.length, true);
        values.shape(true, rows);
        values.longs = stretch.cells;
    }

    @Override
    public void reset() {
        model.reset();
    }

    @Override
    public void transfer(Snapshot snapshot) {
        model.transfer(snapshot);
        partners.transfer(snapshot);
        for (ColumnPlanner planner : planners) {
            planner.transfer(snapshot);
        }
    }

    @Override
    public int encode(ColumnTable table, byte[] out, int offset, int limit) {
        coder.wrap(out, offset, limit);
        model.codeHead(coder, table.size, table.times[0]);
        for (int from = 0; from < table.size; from += ColumnStretch.MAX_ROWS) {
            stretch.size = Math.min(ColumnStretch.MAX_ROWS, table.size - from);
            boolean updated = partners.observe(table, from, from + stretch.size);
            for (int column = 0; column < planners.length; column++) {
                if (column == 0) {
                    takeIntervals(table.times, from);
                } else {
                    takeCells(table.columns[column - 1], from, model.lastCell(column));
                }
                if (updated && column > 1) {
                    choosePartners(column);
                }
                place(column);
                model.codeStretch(coder, column, planners[column].plan, stretch);
            }
        }
        return coder.finish();
    }

    private void takeIntervals(long[] times, int from) {
        long time = model.time;
        for (int i = 0; i < stretch.size; i++) {
            stretch.cells[i] = times[from + i] - time;
            time = times[from + i];
        }
        model.time = time;
        stretch.missingCount = 0;
        values.isDouble = false;
    }

    /** A missing cell is given the value before it, so that it plays no part in the searches. */
    private void takeCells(Column column, int from, long before) {
        long[] cells = stretch.cells;
        values.isDouble = column.isDouble;
        stretch.missingCount = 0;
        if (column.isDouble) {
            double[] doubles = values.doubles;
            System.arraycopy(column.doubles, from, doubles, 0, stretch.size);
            for (int row = 0, size = stretch.size; row < size; row++) {
                cells[row] = Double.doubleToRawLongBits(doubles[row]);
            }
        } else {
            System.arraycopy(column.longs, from, cells, 0, stretch.size);
        }
        if (column.missingCount > 0) {
            System.arraycopy(column.missing, from, stretch.missing, 0, stretch.size);
            for (int row = stretch.endOfPresent(0); row < stretch.size; row = stretch.endOfPresent(row + 1)) {
                cells[row] = row == 0 ? before : cells[row - 1];
                values.setCell(row, cells[row]);
                stretch.missingCount++;
            }
        }
    }

    private void place(int column) {
        long[] cells = stretch.cells;
        stretch.constant =
                cells[0] == model.lastCell(column) && Arrays.equals(cells, 0, stretch.size - 1, cells, 1, stretch.size);
        if (!stretch.constant) {
            ColumnPlanner planner = planners[column];
            Parts parts = stretch.parts;
            planner.chooser.split(values, stretch.size, parts, search);
            stretch.exact = !parts.hasOffsets && !parts.hasUlps;
            planner.plan.ranked = planner.trial.prefersRanks(stretch, parts);
        }
    }

    private void choosePartners(int column) {
        ColumnPlanner planner = planners[column];
        int[] present = planner.plan.partners;
        int ownSize = model.changeSize(column);
        for (int i = 0; i < ColumnPlan.PARTNERS; i++) {
            int back = partners.choose(column - 1, present[i], i == 0 ? 0 : present[0]);
            if (back == 0) {
                planner.setPartner(i, 0, 0);
            } else if (ownSize >= 0 && model.changeSize(column - back) >= 0) {
                planner.setPartner(i, back, (ownSize - model.changeSize(column - back) + 8) >> 4);
            }
        }
    }
}
