package dev.pith.codec.model;

import dev.pith.codec.arithmetic.AdaptiveBits;
import dev.pith.codec.arithmetic.RangeCoder;
import dev.pith.codec.bits.Bytes;
import dev.pith.codec.model.Stretch.Trace;

/**
 * The layout of an arithmetic body, written once for both directions. Its rows are cut into stretches, and a stretch
 * is coded column by column. Column 0 is the intervals between the times, and the channels follow.
 */
final class StreamModel {
    private static final int SAME_SIZE = 0;
    private static final int NEW_PLAN = 1;

    private final ChannelModel[] models;
    private final AdaptiveBits flags = new AdaptiveBits(3);

    /** Each column's level before the present stretch. */
    private final long[] firstLevels;

    private long size;

    /** The last time so far. */
    long time;

    StreamModel(boolean[] isDouble, boolean encoding) {
        models = new ChannelModel[isDouble.length + 1];
        firstLevels = new long[models.length];
        for (int column = 0; column < models.length; column++) {
            models[column] = new ChannelModel(column > 0 && isDouble[column - 1], encoding);
        }
    }

    void reset() {
        for (ChannelModel model : models) {
            model.reset();
        }
        flags.reset();
        size = 0;
    }

    int columns() {
        return models.length;
    }

    ChannelModel column(int column) {
        return models[column];
    }

    /** Codes the number of rows and, in the first body since a reset, the first time. */
    long codeHead(RangeCoder io, long rows, long firstTime) {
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
    void codeStretch(RangeCoder io, int column, Plan wanted, Stretch stretch) {
        ChannelModel model = models[column];
        Plan plan = model.plan;
        if (flags.flag(io, NEW_PLAN + (model.anchored ? 1 : 0), !plan.sameAs(wanted))) {
            codePlan(io, column, wanted);
        }
        firstLevels[column] = model.level();
        Trace before = column == 0 ? stretch.none : stretch.traces[(column - 1) & 31];
        Trace first = plan.partners[0] == 0 ? stretch.none : stretch.traces[(column - plan.partners[0]) & 31];
        Trace second = plan.partners[1] == 0 ? stretch.none : stretch.traces[(column - plan.partners[1]) & 31];
        model.code(io, stretch, stretch.traces[column & 31], before, first, second);
    }

    private void codePlan(RangeCoder io, int column, Plan wanted) {
        ChannelModel model = models[column];
        Plan plan = model.plan;
        if (io.flag(!plan.lattice.sameAs(wanted.lattice))) {
            plan.lattice.copy(wanted.lattice);
            plan.lattice.code(io);
            model.restart();
        }
        if (column > 1 && io.flag(!plan.hasPartnersOf(wanted))) {
            plan.codePartners(io, wanted, Math.min(column - 1, Plan.PARTNER_REACH));
            model.setPartners(firstLevel(column, plan.partners[0]), firstLevel(column, plan.partners[1]));
        }
    }

    private long firstLevel(int column, int back) {
        return back == 0 ? 0 : firstLevels[column - back];
    }
}
