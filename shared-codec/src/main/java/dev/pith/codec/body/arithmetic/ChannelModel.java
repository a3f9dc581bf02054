package dev.pith.codec.body.arithmetic;

import dev.pith.codec.bits.Snapshot;
import dev.pith.codec.entropy.range.AdaptiveBits;
import dev.pith.codec.entropy.range.RangeCoder;
import dev.pith.codec.lattice.Parts;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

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

    private final AdaptiveBits flags = new AdaptiveBits(6);
    private final MissingFlags gaps = new MissingFlags();
    private final ChangeFlags changes = new ChangeFlags();
    private int lastFlags;

    ChannelModel(boolean ofDoubles, @Nullable Parts parts) {
        plan = new ColumnPlan(ofDoubles);
        values = new ValueModel(plan, ofDoubles, parts);
    }

    void reset() {
        plan.reset();
        values.reset();
        flags.reset();
        gaps.reset();
        changes.reset();
        lastFlags = 0;
    }

    void transfer(Snapshot snapshot) {
        plan.transfer(snapshot);
        values.transfer(snapshot);
        flags.transfer(snapshot);
        gaps.transfer(snapshot);
        changes.transfer(snapshot);
        lastFlags = snapshot.of(lastFlags);
    }

    void code(RangeCoder io, ColumnStretch stretch, int column) {
        Trace own = stretch.trace(column);
        Trace neighbour = stretch.before(column, Math.min(column, 1));
        boolean sparse = column > 0 && flag(io, SPARSE, stretch.missingCount > 0);
        stretch.missingCount = 0;
        if (sparse) {
            gaps.code(io, stretch, neighbour);
        }
        if (stretch.size >= MIN_CONSTANT_ROWS && flag(io, CONSTANT, stretch.constant)) {
            Arrays.fill(stretch.cells, 0, stretch.size, values.cell());
            Arrays.fill(own.levels, 0, stretch.size, values.level());
            Arrays.fill(own.events, 0, stretch.size, (byte) Trace.MAX_EVENT);
            changes.noteRepeats(stretch.size);
        } else {
            // Without a change, exactness is moot, and the flag is cheapest as it was.
            values.expectPoints(flag(io, EXACT, stretch.constant ? last(EXACT) != 0 : stretch.exact));
            Trace first = stretch.before(column, plan.partners[0]);
            codeRows(io, stretch, own, neighbour, first, stretch.before(column, plan.partners[1]));
        }
        for (int row = 0; sparse && row < stretch.size; row++) {
            own.events[row] = stretch.missing[row] ? (byte) Trace.MISSING : own.events[row];
        }
    }

    private void codeRows(RangeCoder io, ColumnStretch stretch, Trace own, Trace neighbour, Trace first, Trace second) {
        long[] cells = stretch.cells;
        ValueModel values = this.values;
        ChangeFlags changes = this.changes;
        long[] firstLevels = first.levels;
        long[] secondLevels = second.levels;
        long[] levels = own.levels;
        byte[] events = own.events;
        for (int row = 0, size = stretch.size; row < size; ) {
            int end = stretch.missingCount == 0 ? size : stretch.endOfPresent(row);
            while (row < end) {
                int flagged = changes.isDue() ? 1 : 0;
                if (flagged != 0) {
                    row = changes.codeRepeats(io, cells, row, end, values, first.events, neighbour.events, own);
                    if (row == end) {
                        break;
                    }
                }
                int symbol = values.code(io, cells[row], row, flagged, firstLevels[row], secondLevels[row]);
                if (symbol == ResidualCoder.SAME) {
                    symbol = changes.noteRepeat();
                } else {
                    changes.noteChange();
                }
                cells[row] = values.cell();
                events[row] = (byte) symbol;
                levels[row++] = values.level();
            }
            if (row < size) {
                levels[row++] = values.level();
            }
        }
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
