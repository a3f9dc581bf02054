package dev.pith.codec.lattice;

import dev.pith.codec.bits.FieldCoder;
import dev.pith.codec.bits.MalformedException;
import dev.pith.codec.bits.Snapshot;

/**
 * The numbers that a source can spell, such as "two decimal places" or "any float32". They are numbered in order, by
 * <em>ordinals</em>. A value's <em>level</em> is its size in a fixed unit, which is what prediction needs. Where the
 * numbers are evenly spaced the two are the same. Mutable, so that changing it allocates nothing.
 */
public final class Precision {
    /** Levels of doubles lie strictly within this on either side of 0. */
    public static final long MAX_LEVEL = DecimalMath.MAX_SCALED;

    public static final int MAX_EXPONENT = 1000;

    private static final int INFINITE_FLOAT = 0x7F80_0000;

    /** The families of numbers. */
    public enum Kind {
        /** So many decimal places, and perhaps no more than so many significant digits. */
        DECIMAL,
        FLOAT32,
        FLOAT64,
        /** The cells are integers, not doubles. */
        INTEGER
    }

    private static final Kind[] KINDS = Kind.values();

    private Kind kind = Kind.INTEGER;

    /** A level is the value times 10 (for decimals) or 2 (for floats) to this power. */
    private int exponent;

    private double scale = 1;

    /** The limit on significant digits, or 0 for none. */
    private int digits;

    private SignificantDigits limit = SignificantDigits.of(1);

    public Kind kind() {
        return kind;
    }

    /** The decimal places of a {@link Kind#DECIMAL} precision. */
    public int places() {
        return exponent;
    }

    public int digits() {
        return digits;
    }

    /** Whether ordinals are levels. */
    public boolean isEven() {
        return kind == Kind.INTEGER || (kind == Kind.DECIMAL && digits == 0);
    }

    /** Numbers all doubles in order, -0.0 just below 0.0. It is its own inverse. */
    public static long ordered(long bits) {
        return bits ^ (bits >> 63 >>> 1);
    }

    /** Whether a cell is finite and small enough to have a level. */
    public boolean reaches(long cell) {
        return kind == Kind.INTEGER || Math.abs(Double.longBitsToDouble(cell) * scale) < MAX_LEVEL - 1;
    }

    /** The ordinal nearest to a cell, or some ordinal if the cell is out of reach. */
    public long ordinalOf(long cell) {
        return kind == Kind.INTEGER ? cell : nearest(Double.longBitsToDouble(cell));
    }

    public long cellAt(long ordinal) {
        if (kind == Kind.DECIMAL) {
            return Double.doubleToRawLongBits((double) scaledAt(ordinal) / scale);
        }
        if (kind == Kind.FLOAT32) {
            return Double.doubleToRawLongBits(floatAt(ordinal));
        }
        return kind == Kind.INTEGER ? ordinal : ordered(ordinal);
    }

    /** The level of an uneven precision's number. Floats are rounded down. */
    public long levelAt(long ordinal) {
        if (kind == Kind.DECIMAL) {
            return scaledAt(ordinal);
        }
        return (long) Math.floor(Double.longBitsToDouble(cellAt(ordinal)) * scale);
    }

    /** For an uneven precision, the ordinal of the first number whose level is at least this one. */
    public long firstOrdinalFrom(long level) {
        long bounded = Math.max(-MAX_LEVEL, Math.min(MAX_LEVEL, level));
        if (kind == Kind.DECIMAL) {
            return limit.firstFrom(bounded);
        }
        double value = (double) bounded / scale;
        return nearest(value) + (kind == Kind.FLOAT32 && (float) value < value ? 1 : 0);
    }

    /** The ordinal nearest to a value. */
    public long nearest(double value) {
        if (kind == Kind.FLOAT64) {
            return ordered(Double.doubleToLongBits(value));
        }
        if (kind == Kind.FLOAT32) {
            return orderedFloat(Float.floatToIntBits((float) value));
        }
        long scaled = (long) Math.rint(value * scale);
        return digits == 0 ? scaled : limit.nearest(Math.max(-MAX_LEVEL, Math.min(MAX_LEVEL, scaled)));
    }

    /** Gives the levels of some decimal ordinals. */
    void levelsAt(long[] ordinals, int count, double[] levels) {
        if (digits != 0) {
            limit.numbersAt(ordinals, count, levels);
            return;
        }
        for (int i = 0; i < count; i++) {
            levels[i] = (double) ordinals[i];
        }
    }

    /** A cell as a number. */
    public double valueOf(long cell) {
        return kind == Kind.INTEGER ? (double) cell : Double.longBitsToDouble(cell);
    }

    public double scale() {
        return scale;
    }

    void set(Kind newKind, int newExponent, int newDigits) {
        kind = newKind;
        exponent = newExponent;
        digits = newDigits;
        scale = newKind == Kind.DECIMAL ? DecimalMath.power(newExponent) : Math.scalb(1.0, newExponent);
        limit = SignificantDigits.of(Math.max(1, newDigits));
    }

    void copy(Precision other) {
        set(other.kind, other.exponent, other.digits);
    }

    @SuppressWarnings("EnumOrdinal") // A snapshot does not outlive the process.
    void transfer(Snapshot snapshot) {
        set(KINDS[snapshot.of(kind.ordinal())], snapshot.of(exponent), snapshot.of(digits));
    }

    boolean sameAs(Precision other) {
        return kind == other.kind && exponent == other.exponent && digits == other.digits;
    }

    /** Writes this precision of doubles, or reads one into it. */
    void code(FieldCoder io) {
        if (io.flag(kind != Kind.DECIMAL)) {
            Kind binary = io.flag(kind == Kind.FLOAT64) ? Kind.FLOAT64 : Kind.FLOAT32;
            int power = (int) io.bits(exponent + MAX_EXPONENT, 11) - MAX_EXPONENT;
            if (power > MAX_EXPONENT) {
                throw new MalformedException("a binary exponent is over " + MAX_EXPONENT);
            }
            set(binary, power, 0);
            return;
        }
        int places = (int) io.bits(exponent, 5);
        if (places > DecimalMath.MAX_PLACES) {
            throw new MalformedException("a precision has over " + DecimalMath.MAX_PLACES + " decimal places");
        }
        set(Kind.DECIMAL, places, io.flag(digits != 0) ? (int) io.bits(digits, 4) : 0);
    }

    private long scaledAt(long ordinal) {
        return digits == 0 ? ordinal : limit.numberAt(ordinal);
    }

    /** Widening a signalling NaN differs between processors, so ordinals stop at the infinities. */
    static double floatAt(long ordinal) {
        int finite =
                ordinal > INFINITE_FLOAT ? INFINITE_FLOAT : ordinal < ~INFINITE_FLOAT ? ~INFINITE_FLOAT : (int) ordinal;
        return Float.intBitsToFloat(orderedFloat(finite));
    }

    static int orderedFloat(int bits) {
        return bits ^ (bits >> 31 >>> 1);
    }
}
