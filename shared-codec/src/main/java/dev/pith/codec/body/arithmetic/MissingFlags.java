package dev.pith.codec.body.arithmetic;

import dev.pith.codec.bits.Snapshot;
import dev.pith.codec.entropy.range.AdaptiveBits;
import dev.pith.codec.entropy.range.RangeCoder;
import dev.pith.codec.entropy.range.RangeEncoder;
import java.util.Arrays;

/** Codes which cells of a stretch are missing. Gaps tend to last, to recur at a period, and to span channels. */
final class MissingFlags {
    private final AdaptiveBits bits = new AdaptiveBits(16);

    /** A 1 for each of the last two cells that was missing, newest lowest. */
    private int recent;

    /** The cells since one last differed from the cell before it, and what that count reached for each state. */
    private int run;

    private final int[] lastRuns = new int[2];

    void reset() {
        bits.reset();
        recent = run = lastRuns[0] = lastRuns[1] = 0;
    }

    void transfer(Snapshot snapshot) {
        bits.transfer(snapshot);
        snapshot.all(lastRuns);
        recent = snapshot.of(recent);
        run = snapshot.of(run);
    }

    /** Sets the stretch's flags, and adds them to its count. */
    void code(RangeCoder io, ColumnStretch stretch) {
        byte[] neighbour = stretch.neighbourEvents;
        boolean[] missing = stretch.missing;
        int size = stretch.size;
        boolean encoding = io instanceof RangeEncoder;
        if (!encoding) {
            Arrays.fill(missing, 0, size, false);
        }
        for (int row = 0, neighbourGap = 0, ownGap = 0; row < size; ) {
            int untilAsBefore = lastRuns[recent & 1] - run;
            int context = recent + (neighbour[row] == Trace.MISSING ? 4 : 0) + (untilAsBefore == 0 ? 8 : 0);
            if (context != 0) {
                note(stretch, row, bits.flag(io, context, missing[row]));
                row++;
                continue;
            }
            // Between gaps the context stays 0, until the neighbour has one or the run is as long as the last.
            neighbourGap = Math.max(neighbourGap, row);
            while (neighbourGap < size && neighbour[neighbourGap] != Trace.MISSING) {
                neighbourGap++;
            }
            int limit = Math.min(neighbourGap - row, untilAsBefore > 0 ? untilAsBefore : size);
            ownGap = encoding ? stretch.endOfPresent(Math.max(ownGap, row)) : size;
            int present = bits.run(io, 0, ownGap - row, limit);
            run += present;
            row += present;
            if (present < limit) {
                note(stretch, row++, true);
            }
        }
    }

    private void note(ColumnStretch stretch, int row, boolean isMissing) {
        int missing = isMissing ? 1 : 0;
        stretch.missing[row] = isMissing;
        stretch.missingCount += missing;
        if (missing == (recent & 1)) {
            run++;
        } else {
            lastRuns[recent & 1] = run;
            run = 0;
        }
        recent = (recent << 1 | missing) & 3;
    }
}
