package dev.pith.codec.body.arithmetic;

import dev.pith.codec.bits.MalformedException;
import dev.pith.codec.entropy.range.RangeCoder;
import dev.pith.codec.lattice.Precision;

/** Picks a float, or a number of so many significant digits, from a range of levels that is known to hold it. */
final class UnevenPoints {
    private UnevenPoints() {}

    /** Codes the ordinal of a point whose level is in {@code [lowest, lowest + 2^bits)}. */
    static long code(RangeCoder io, Precision precision, long lowest, int bits, long level, long ordinal) {
        long low = lowest;
        long span = 1L << bits;
        // Such numbers crowd towards 0 while values do not, so a range is halved until it is its own width clear of
        // that.
        while (span > 1 && low < span && low > -2 * span) {
            span >>= 1;
            low += span & -io.plain(~(level - low - span) >>> 63, 1);
        }
        long first = precision.firstOrdinalFrom(low);
        long count = precision.firstOrdinalFrom(low + span) - first;
        if (count <= 0) {
            throw new MalformedException("a value lies between the numbers of its precision");
        }
        return first + io.below(ordinal - first, count);
    }
}
