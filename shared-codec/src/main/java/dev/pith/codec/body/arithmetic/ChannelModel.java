package dev.pith.codec.body.arithmetic;

import dev.pith.codec.bits.Snapshot;
import dev.pith.codec.entropy.range.AdaptiveBits;
import dev.pith.codec.entropy.range.RangeCoder;

/** Codes one column, a stretch at a time: what kind of stretch it is, its gaps, and then its values. */
final class ChannelModel {
    /** Shorter stretches do not say whether they are constant, since their values say it as cheaply. */
    private static final int MIN_CONSTANT_ROWS = 16;

    // Each flag of a stretch has two probabilities, chosen by what it was the last time.
    private static final int SPARSE = 0;
    private static final int CONSTANT = 2;
    private static final int EXACT = 4;

    final ColumnPlan plan;
    final ValueModel values;
    final RankModel ranks;

    private final AdaptiveBits flags = new AdaptiveBits(6);
    private final MissingFlags gaps = new MissingFlags();
    private final ChangeFlags changes = new ChangeFlags();
    private int lastFlags;

    ChannelModel(boolean ofDoubles) {
        plan = new ColumnPlan(ofDoubles);
        values = new ValueModel(plan.lattice, changes);
        ranks = new RankModel(values, changes, ofDoubles);
    }

    void reset() {
        plan.reset();
        values.reset(plan);
        ranks.forget();
        flags.reset();
        gaps.reset();
        changes.reset();
        lastFlags = 0;
    }

    /** Forgets what was learnt on the last lattice. */
    void restart() {
        values.restart();
        ranks.forget();
    }

    void transfer(Snapshot snapshot) {
        plan.transfer(snapshot);
        values.transfer(snapshot, plan);
        if (plan.ranked) {
            ranks.transfer(snapshot, plan.lattice);
        }
        flags.transfer(snapshot);
        gaps.transfer(snapshot);
        changes.transfer(snapshot);
        lastFlags = snapshot.of(lastFlags);
    }

    void code(RangeCoder io, ColumnStretch stretch, int column) {
        stretch.turnTo(column, plan.partners);
        boolean sparse = column > 0 && flag(io, SPARSE, stretch.missingCount > 0);
        stretch.missingCount = 0;
        if (sparse) {
            gaps.code(io, stretch);
        }
        if (stretch.size >= MIN_CONSTANT_ROWS && flag(io, CONSTANT, stretch.constant)) {
            changes.repeat(stretch, 0, stretch.size, values.cell, values.level);
            for (int row = 0; sparse && row < stretch.size; row++) {
                stretch.own.events[row] = (byte) (stretch.missing[row] ? Trace.MISSING : Trace.MAX_EVENT);
            }
        } else {
            // Without a change, exactness is moot, and the flag is cheapest as it was.
            values.onlyPoints = flag(io, EXACT, stretch.constant ? last(EXACT) != 0 : stretch.exact);
            codeRows(io, stretch);
        }
    }

    private void codeRows(RangeCoder io, ColumnStretch stretch) {
        for (int row = 0, size = stretch.size; row < size; ) {
            int end = stretch.missingCount == 0 ? size : stretch.endOfPresent(row);
            while (row < end) {
                if (!changes.isDue()) {
                    row = codeValues(io, stretch, row, end, 0);
                    continue;
                }
                row = changes.codeRepeats(io, stretch, row, end, values.cell, values.level);
                if (row < end) {
                    row = codeValues(io, stretch, row, row + 1, 1);
                }
            }
            if (row < size) {
                stretch.own.events[row] = Trace.MISSING;
                stretch.own.levels[row++] = values.level;
            }
        }
    }

    private int codeValues(RangeCoder io, ColumnStretch stretch, int from, int end, int notSame) {
        return plan.ranked
                ? ranks.codeRun(io, stretch, from, end, notSame)
                : values.codeRun(io, stretch, from, end, notSame);
    }

    private boolean flag(RangeCoder io, int which, boolean value) {
        int coded = flags.bit(io, which + last(which), value ? 1 : 0);
        lastFlags = (lastFlags & ~(1 << which)) | coded << which;
        return coded != 0;
    }

    private int last(int which) {
        return lastFlags >> which & 1;
    }
}
