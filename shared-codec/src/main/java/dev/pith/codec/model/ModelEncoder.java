package dev.pith.codec.model;

import dev.pith.codec.arithmetic.RangeEncoder;
import dev.pith.codec.column.BodyEncoder;
import dev.pith.codec.column.Column;
import dev.pith.codec.column.Table;
import dev.pith.codec.lattice.LatticeChooser;
import dev.pith.codec.lattice.LatticeSearch;
import dev.pith.codec.lattice.Parts;

/** Writes arithmetic bodies: it makes a plan for each stretch of rows, and has the model code both. */
public final class ModelEncoder implements BodyEncoder {
    private static final int MAX_SEARCH_INTERVAL = 8192;

    private final RangeEncoder coder = new RangeEncoder();
    private final LatticeSearch search = new LatticeSearch(true);
    private final Column values = new Column();
    private final Stretch stretch = new Stretch();
    private final Parts parts = new Parts(Stretch.MAX_ROWS);
    private final StreamModel model;
    private final PartnerSearch partners;
    private final LatticeChooser[] choosers;
    private final Plan[] plans;

    public ModelEncoder(boolean[] isDouble) {
        model = new StreamModel(isDouble, true);
        partners = new PartnerSearch(isDouble.length);
        values.shape(true, Stretch.MAX_ROWS);
        values.longs = stretch.cells;
        stretch.indexes = parts.indexes;
        choosers = new LatticeChooser[isDouble.length + 1];
        plans = new Plan[choosers.length];
        for (int column = 0; column < plans.length; column++) {
            choosers[column] = new LatticeChooser(column > 0 && isDouble[column - 1], MAX_SEARCH_INTERVAL);
            plans[column] = new Plan(choosers[column].lattice());
        }
    }

    @Override
    public void reset() {
        model.reset();
    }

    @Override
    public int encode(Table table, byte[] out, int offset, int limit) {
        coder.wrap(out, offset, limit);
        model.codeHead(coder, table.size, table.times[0]);
        for (int from = 0; from < table.size; from += Stretch.MAX_ROWS) {
            stretch.size = Math.min(Stretch.MAX_ROWS, table.size - from);
            boolean news = partners.observe(table, from, from + stretch.size);
            for (int column = 0; column < plans.length; column++) {
                if (column == 0) {
                    takeIntervals(table.times, from);
                } else {
                    takeCells(table.columns[column - 1], from, model.column(column).cell);
                }
                if (news && column > 1) {
                    choosePartners(column);
                }
                place(column);
                model.codeStretch(coder, column, plans[column], stretch);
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
        if (column.missingCount > 0) {
            long last = before;
            for (int i = 0; i < stretch.size; i++) {
                stretch.missing[i] = column.missing[from + i];
                stretch.missingCount += stretch.missing[i] ? 1 : 0;
                last = stretch.missing[i] ? last : column.cell(from + i);
                cells[i] = last;
                values.setCell(i, last);
            }
        } else if (column.isDouble) {
            System.arraycopy(column.doubles, from, values.doubles, 0, stretch.size);
            for (int i = 0; i < stretch.size; i++) {
                cells[i] = Double.doubleToRawLongBits(values.doubles[i]);
            }
        } else {
            System.arraycopy(column.longs, from, cells, 0, stretch.size);
        }
    }

    private void place(int column) {
        long before = model.column(column).cell;
        int same = 0;
        while (same < stretch.size && stretch.cells[same] == before) {
            same++;
        }
        stretch.constant = same == stretch.size;
        if (!stretch.constant) {
            stretch.exact = choosers[column].split(values, stretch.size, parts, search) == 0;
        }
    }

    private void choosePartners(int column) {
        Plan plan = plans[column];
        for (int i = 0; i < Plan.PARTNERS; i++) {
            int back = partners.choose(column - 1, plan.partners[i], i == 0 ? 0 : plan.partners[0]);
            ChannelModel own = model.column(column);
            ChannelModel partner = model.column(column - back);
            if (own.levels.count < 16 || partner.levels.count < 16) {
                back = back == plan.partners[i] ? back : 0;
                if (back != 0) continue;
            }
            int shift = back == 0 ? 0 : own.changeSize() - partner.changeSize() + 8 >> 4;
            shift = Math.max(-Plan.MAX_SHIFT, Math.min(Plan.MAX_SHIFT, shift));
            if (back != plan.partners[i] || Math.abs(shift - plan.shifts[i]) > (3)) {
                plan.partners[i] = back;
                plan.shifts[i] = shift;
            }
        }
    }
}
