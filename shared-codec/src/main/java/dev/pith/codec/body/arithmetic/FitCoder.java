package dev.pith.codec.body.arithmetic;

import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.MalformedException;
import dev.pith.codec.bits.Snapshot;
import dev.pith.codec.entropy.range.AdaptiveBits;
import dev.pith.codec.entropy.range.AdaptiveSymbols;
import dev.pith.codec.entropy.range.RangeCoder;
import dev.pith.codec.lattice.DecimalMath;
import dev.pith.codec.lattice.Lattice;
import dev.pith.codec.lattice.Placement;
import dev.pith.codec.lattice.Placement.Fit;

/** Codes how a cell differs from its point on the lattice. */
final class FitCoder {
    private static final Fit[] FITS = Fit.values();

    // Where each kind of decision has its probabilities.
    private static final int FIT = 0;
    private static final int SAME_RAW = FIT + 4 * 3;
    private static final int ROUNDED = SAME_RAW + 1;
    private static final int SAME_ROUNDING = ROUNDED + 2;
    private static final int NOISY = SAME_ROUNDING + 1;
    private static final int DENOMINATOR = NOISY + 2;
    private static final int LONG = DENOMINATOR + 32;
    private static final int ULPS = 0;
    private static final int OFFSET = 1;

    private static final long[] FIRST_LENGTHS = AdaptiveSymbols.prior(8, 8, 4, 4, 2, 2, 2, 2, 2, 2, 1, 1, 1, 1, 3, 3);

    private final AdaptiveBits bits = new AdaptiveBits(LONG + 2 * 64);
    private final AdaptiveSymbols lengths = new AdaptiveSymbols(4, FIRST_LENGTHS);
    private int lastFit;
    private int lastRounding;
    private long lastRaw;

    void reset() {
        bits.reset();
        lengths.reset();
        lastFit = 0;
        lastRounding = 0;
        lastRaw = Double.doubleToRawLongBits(Double.NaN);
    }

    void transfer(Snapshot snapshot) {
        bits.transfer(snapshot);
        lengths.transfer(snapshot);
        lastFit = snapshot.of(lastFit);
        lastRounding = snapshot.of(lastRounding);
        lastRaw = snapshot.of(lastRaw);
    }

    long raw(RangeCoder io, long cell) {
        if (!bits.flag(io, SAME_RAW, cell == lastRaw)) {
            lastRaw = io.bits(cell, Long.SIZE);
        }
        return lastRaw;
    }

    /** Codes a placement, but for its point. It is one method so as to stay out of the loops of {@link EvenRuns}. */
    void code(RangeCoder io, Placement placement, Lattice lattice) {
        int fit = 0;
        while (fit < Fit.FRACTION.code && bits.flag(io, FIT + 3 * lastFit + fit, placement.fit.code > fit)) {
            fit++;
        }
        lastFit = fit;
        placement.fit = FITS[fit];
        boolean differs = placement.fit != Fit.EXACT;
        if (placement.fit == Fit.FRACTION) {
            if (!Placement.hasFractions(lattice)) {
                throw new MalformedException("a fraction lies on a lattice that has none");
            }
            placement.denominator = bits.tree(io, DENOMINATOR, Placement.DENOMINATOR_BITS, placement.denominator);
            long parts = Placement.denominatorAt(placement.denominator);
            placement.numerator = 1 + io.below(placement.numerator - 1, parts - 1);
            int endless = 100_000_000 % parts == 0 ? 0 : 1;
            if (!bits.flag(io, ROUNDED + endless, placement.roundedTo != Placement.UNROUNDED)) {
                placement.roundedTo = Placement.UNROUNDED;
            } else {
                if (!bits.flag(io, SAME_ROUNDING, placement.roundedTo == lastRounding)) {
                    lastRounding = 1 + (int) io.below(placement.roundedTo - 1, DecimalMath.MAX_PLACES);
                }
                placement.roundedTo = lastRounding;
            }
            differs = bits.flag(io, NOISY + endless, placement.difference != 0);
        }
        placement.difference =
                differs ? nonZero(io, placement.fit == Fit.OFFSET ? OFFSET : ULPS, placement.difference) : 0;
    }

    /** A sign, the magnitude's bit length, and the bits under its top one plainly. */
    private long nonZero(RangeCoder io, int first, long value) {
        long magnitude = Math.abs(value);
        int length = Bytes.bitLength(magnitude) - 1;
        int head = lengths.symbol(io, 2 * first, 2 * first + 1, 2 * Math.min(length, 7) + (int) (value >>> 63));
        int rest = head >> 1;
        if (rest == 7) rest += bits.tree(io, LONG + 64 * first, 6, length - 7);
        if (rest > 63) throw new MalformedException("a correction has over 64 bits");
        long coded = 1L << rest | io.plain(magnitude, rest);
        return (head & 1) != 0 ? -coded : coded;
    }
}
