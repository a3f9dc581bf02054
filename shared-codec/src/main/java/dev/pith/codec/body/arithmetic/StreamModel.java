package dev.pith.codec.body.arithmetic;

import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.Snapshot;
import dev.pith.codec.entropy.range.AdaptiveBits;
import dev.pith.codec.entropy.range.RangeCoder;

/**
 * The layout of an arithmetic body, written once for both directions. Its rows are cut into stretches, and a stretch
 * is coded column by column. Column 0 is the intervals between the times, and the channels follow.
 */
public final class StreamModel {
    private static final int SAME_SIZE = 0;
    private static final int FIRST_PLAN = 1;
    private static final int NEW_PLAN = 2;

    private final ChannelModel[] models;
    private final AdaptiveBits flags = new AdaptiveBits(3);

    /** Each column's level before the present stretch. */
    private final long[] firstLevels;

    private long size;
    private boolean planned;

    /** The last time so far. */
    public long time;

    public StreamModel(boolean[] isDouble) {
        models = new ChannelModel[isDouble.length + 1];
        firstLevels = new long[models.length];
        for (int column = 0; column < models.length; column++) {
            models[column] = new ChannelModel(column > 0 && isDouble[column - 1]);
        }
    }

    public void reset() {
        for (ChannelModel model : models) {
            model.reset();
        }
        flags.reset();
        size = 0;
        planned = false;
    }

    public void transfer(Snapshot snapshot) {
        for (ChannelModel model : models) {
            model.transfer(snapshot);
        }
        flags.transfer(snapshot);
        size = snapshot.of(size);
        planned = snapshot.of(planned);
        time = snapshot.of(time);
    }

    public int columns() {
        return models.length;
    }

    /** The plan that a column was last coded under. */
    ColumnPlan plan(int column) {
        return models[column].plan;
    }

    /** The last cell of a column that was not missing. */
    public long lastCell(int column) {
        return models[column].values.cell;
    }

    /** The logarithm of a column's typical change in 16ths of a bit, or -1 if there have been too few to tell. */
    public int changeSize(int column) {
        return models[column].values.predictor.changeSize();
    }

    /** Codes the number of rows and, in the first body since a reset, the first time. */
    public long codeHead(RangeCoder io, long rows, long firstTime) {
        boolean first = size == 0;
        if (first || !flags.flag(io, SAME_SIZE, rows == size)) {
            size = io.number(rows);
        }
        if (first) {
            time = Bytes.unzigzag(io.number(Bytes.zigzag(firstTime)));
        }
        return size;
    }

    /** Codes a column's stretch under a plan. A decoder wants none in particular, and passes the present one. */
    public void codeStretch(RangeCoder io, int column, ColumnPlan wanted, ColumnStretch stretch) {
        ChannelModel model = models[column];
        // A column's first plan is nearly always new, and later ones nearly never.
        if (flags.flag(io, planned ? NEW_PLAN : FIRST_PLAN, !model.plan.sameAs(wanted))) {
            codePlan(io, column, wanted);
        }
        planned |= column == models.length - 1;
        firstLevels[column] = model.values.level;
        model.code(io, stretch, column);
    }

    private void codePlan(RangeCoder io, int column, ColumnPlan wanted) {
        ChannelModel model = models[column];
        ColumnPlan plan = model.plan;
        if (io.flag(!plan.lattice.sameAs(wanted.lattice))) {
            plan.lattice.copy(wanted.lattice);
            plan.lattice.code(io);
            model.restart();
        }
        if (io.flag(wanted.ranked) != plan.ranked) {
            plan.ranked = !plan.ranked;
            model.ranks.forget();
        }
        if (column > 1 && io.flag(!plan.hasPartnersOf(wanted))) {
            plan.codePartners(io, wanted, Math.min(column - 1, ColumnPlan.PARTNER_REACH));
            long first = firstLevel(column, plan.partners[0]);
            model.values.predictor.setPartners(plan, first, firstLevel(column, plan.partners[1]));
        }
    }

    private long firstLevel(int column, int back) {
        return back == 0 ? 0 : firstLevels[column - back];
    }
}
