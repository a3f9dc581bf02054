package dev.pith.codec.lattice;

import dev.pith.codec.bits.Bytes;
import dev.pith.codec.lattice.Precision.Kind;

/** A cell, told as its nearest point on a lattice and how it differs from that. Mutable and reused. */
public final class Placement {
    /** The choices of {@link #denominator}: counts that people average over, then further decimal places. */
    public static final int DENOMINATOR_BITS = 5;

    /** Of {@link #roundedTo}: the fraction is left as the nearest double. */
    public static final int UNROUNDED = 0;

    private static final long[] DENOMINATORS = {
        2,
        3,
        4,
        5,
        6,
        7,
        8,
        9,
        10,
        11,
        12,
        13,
        14,
        15,
        16,
        20,
        24,
        30,
        40,
        50,
        60,
        100,
        120,
        200,
        300,
        600,
        1000,
        10_000,
        100_000,
        1_000_000,
        10_000_000,
        100_000_000
    };

    /** Arithmetic on decimals strays by a few units in the last place. */
    public static final int NOISE_ULPS = 4;

    /** How a cell differs from its point. */
    public enum Fit {
        EXACT(0),
        /** By {@link #difference} doubles. */
        ULPS(1),
        /** By {@link #difference} numbers of the precision. */
        OFFSET(2),
        /** By a fraction of the way to the next point, as an average does, and then by {@link #difference} doubles. */
        FRACTION(3),
        /** It is 0.0, on a lattice of floats, where that point's neighbours are too many to count through. */
        ZERO(4),
        /** It has no point. */
        RAW(5);

        /** Its place in this list. The format gives the first four by it. */
        public final int code;

        Fit(int code) {
            this.code = code;
        }
    }

    public Fit fit = Fit.EXACT;
    public long index;
    public long level;
    public long difference;

    /** The place of the fraction's denominator in the table. */
    public int denominator;

    /** From 1 to one under the denominator. Those over half of it count back from the point. */
    public long numerator;

    /** The decimal places that the fraction was printed to, or {@link #UNROUNDED}. */
    public int roundedTo;

    public static long denominatorAt(int place) {
        return DENOMINATORS[place];
    }

    /** Whether values on this lattice can be told as fractions. */
    public static boolean hasFractions(Lattice lattice) {
        return lattice.isPlainDecimal();
    }

    /** Finds a short way to tell a cell. */
    public void locate(Lattice lattice, long cell, boolean withFractions) {
        if (!lattice.reaches(cell)) {
            fit = Fit.RAW;
            return;
        }
        Precision precision = lattice.precision();
        index = lattice.indexOf(cell);
        level = lattice.levelAt(index);
        long ordinal = lattice.ordinalAt(index);
        long point = precision.cellAt(ordinal);
        if (!lattice.isEven() && cell == 0 && precision.kind() != Kind.DECIMAL) {
            fit = Fit.ZERO;
        } else if (!lattice.isEven() && !isWithinLevel(precision)) {
            fit = Fit.RAW;
        } else if (point == cell) {
            fit = Fit.EXACT;
        } else if (precision.cellAt(precision.ordinalOf(cell)) == cell) {
            fit = Fit.OFFSET;
            difference = precision.ordinalOf(cell) - ordinal;
        } else {
            long ulps = ulpsFrom(point, cell);
            if (!isNoise(ulps) && withFractions && hasFractions(lattice) && findFraction(lattice, cell)) {
                fit = Fit.FRACTION;
            } else {
                fit = Fit.ULPS;
                difference = ulps;
            }
        }
    }

    /** Does as {@link #locate} for a cell that has been split, whose parts often tell all. */
    public void locate(Lattice lattice, long cell, Parts parts, int row) {
        index = parts.indexes[row];
        level = lattice.levelAt(index);
        if (isToldByParts(lattice, cell, parts, row) && (lattice.isEven() || isOrdinary(level))) {
            takeFit(parts, row);
        } else {
            locate(lattice, cell, true);
        }
    }

    /** Whether a split cell is a number of its precision, or is off a point by no more than noise. */
    public static boolean isToldByParts(Lattice lattice, long cell, Parts parts, int row) {
        return !parts.hasUlps
                || parts.ulps[row] == 0
                || (isNoise(parts.ulps[row])
                        && !(parts.hasOffsets && parts.offsets[row] != 0)
                        && lattice.reaches(cell));
    }

    /** Takes the fit of a cell that {@link #isToldByParts}. */
    public void takeFit(Parts parts, int row) {
        long offset = parts.hasOffsets ? parts.offsets[row] : 0;
        difference = offset | (parts.hasUlps ? parts.ulps[row] : 0);
        fit = difference == 0 ? Fit.EXACT : offset == 0 ? Fit.ULPS : Fit.OFFSET;
    }

    /** The cell that differs so from a point, for any fit but {@link Fit#ZERO} and {@link Fit#RAW}. */
    public long cell(Lattice lattice, long pointIndex) {
        index = pointIndex;
        if (fit == Fit.FRACTION) {
            return plusUlps(fraction(lattice), difference);
        }
        long point = lattice.precision().cellAt(lattice.ordinalAt(index) + (fit == Fit.OFFSET ? difference : 0));
        return fit == Fit.ULPS ? plusUlps(point, difference) : point;
    }

    /** About what the difference from the point takes to send. */
    public int differenceBits() {
        return switch (fit) {
            case EXACT, ZERO -> 0;
            case ULPS, OFFSET -> signedBits(difference);
            case FRACTION -> 2 + Bytes.bitLength(DENOMINATORS[denominator] - 2);
            case RAW -> Long.SIZE;
        };
    }

    /** How many doubles lie from one cell up to another. */
    public static long ulpsFrom(long from, long to) {
        return Precision.ordered(to) - Precision.ordered(from);
    }

    public static long plusUlps(long cell, long ulps) {
        return Precision.ordered(Precision.ordered(cell) + ulps);
    }

    private static int signedBits(long value) {
        int length = Bytes.bitLength(Math.abs(value));
        return length + Math.min(length - 1, 2);
    }

    private static boolean isNoise(long ulps) {
        return ulps >= -NOISE_ULPS && ulps <= NOISE_ULPS;
    }

    /** Whether a level of an uneven lattice is clear of 0 and of its limits, where points need a closer look. */
    private static boolean isOrdinary(long level) {
        return level > 0 ? level < Precision.MAX_LEVEL : level < -1 && level > -Precision.MAX_LEVEL;
    }

    /** False where scaling a float underflowed, or rounding to one overflowed. */
    private boolean isWithinLevel(Precision precision) {
        return isOrdinary(level)
                || (level >= -1
                        && level <= 0
                        && precision.firstOrdinalFrom(level) <= index
                        && index < precision.firstOrdinalFrom(level + 1));
    }

    private double scaledPoint(Lattice lattice) {
        return (double) lattice.ordinalAt(index);
    }

    private long fraction(Lattice lattice) {
        long parts = DENOMINATORS[denominator];
        double signed = (double) (2 * numerator > parts ? numerator - parts : numerator);
        double value = (scaledPoint(lattice) * (double) parts + signed * (double) lattice.step())
                / (lattice.precision().scale() * (double) parts);
        return Double.doubleToRawLongBits(roundedTo == UNROUNDED ? value : DecimalMath.round(value, roundedTo));
    }

    private boolean findFraction(Lattice lattice, long cell) {
        double value = Double.longBitsToDouble(cell);
        double pointsPerUnit = lattice.precision().scale() / (double) lattice.step();
        double part = (value * lattice.precision().scale() - scaledPoint(lattice)) / (double) lattice.step();
        int places = DecimalMath.places(value, 0);
        double slack =
                pointsPerUnit * (2 * NOISE_ULPS * Math.ulp(value) + (places < 0 ? 0 : 0.5 / DecimalMath.power(places)));
        for (denominator = 0; denominator < DENOMINATORS.length; denominator++) {
            long parts = DENOMINATORS[denominator];
            double nearest = Math.rint(part * (double) parts);
            if (nearest == 0 || Math.abs(part * (double) parts - nearest) > slack * (double) parts) {
                continue;
            }
            // Half a step either way is told as half a step up, from the point below.
            boolean halfDown = 2 * nearest == -parts;
            if (2 * Math.abs(nearest) > parts) {
                continue;
            }
            shift(halfDown ? -1 : 0);
            numerator = Math.floorMod((long) nearest, parts);
            roundedTo = UNROUNDED;
            difference = ulpsFrom(fraction(lattice), cell);
            // Rounding is a likely story only if many more places were printed than the fraction needs.
            if (difference != 0 && places > 0 && slack * (double) parts < 0.02) {
                roundedTo = places;
                difference = ulpsFrom(fraction(lattice), cell);
            }
            if (isNoise(difference)) {
                return true;
            }
            shift(halfDown ? 1 : 0);
        }
        return false;
    }

    private void shift(int points) {
        index += points;
        level += points;
    }
}
