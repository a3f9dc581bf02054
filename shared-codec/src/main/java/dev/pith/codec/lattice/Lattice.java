package dev.pith.codec.lattice;

import dev.pith.codec.bits.FieldCoder;
import dev.pith.codec.bits.MalformedException;
import dev.pith.codec.bits.Snapshot;
import dev.pith.codec.lattice.Precision.Kind;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;

/**
 * The points that a channel's values are expected on: all the numbers of a {@link Precision}, every n-th of them, or
 * those nearest to a grid. Points are numbered by <em>index</em>. Any cell can be coded on any lattice, at a price.
 * Mutable, so that changing it allocates nothing.
 */
public final class Lattice {
    /** Which numbers of the precision are points. */
    public enum Spacing {
        /** All of them: the index is the ordinal. */
        ALL,
        /** The ordinals {@code origin + index * step}. */
        STEP,
        /** The numbers nearest to {@code index * factor + offset}: counts times a constant. */
        PRODUCT,
        /** The numbers nearest to {@code index / factor}, which can differ from a product in the last bit. */
        QUOTIENT
    }

    /** In the order of their codes. */
    private static final List<Spacing> SPACINGS = List.of(Spacing.ALL, Spacing.STEP, Spacing.PRODUCT, Spacing.QUOTIENT);

    private final Precision precision = new Precision();
    private Spacing spacing = Spacing.ALL;

    /** Whether ordinals serve as levels although they are uneven. That suits values that keep their size. */
    private boolean flat;

    private long step = 1;
    private long origin;
    private double factor = 1;
    private double offset;

    /** Starts as all integers, or all whole doubles. */
    public Lattice(boolean ofDoubles) {
        setAll(ofDoubles ? Kind.DECIMAL : Kind.INTEGER, 0, 0);
    }

    /** Goes back to how it started. */
    public void reset() {
        setAll(precision.kind() == Kind.INTEGER ? Kind.INTEGER : Kind.DECIMAL, 0, 0);
    }

    /** Makes every cell a point. */
    public void setPlain(boolean ofDoubles) {
        setAll(ofDoubles ? Kind.FLOAT64 : Kind.INTEGER, 0, 0);
    }

    public Precision precision() {
        return precision;
    }

    public Spacing spacing() {
        return spacing;
    }

    /** Whether indexes serve as levels. */
    public boolean isEven() {
        return spacing != Spacing.ALL || flat || precision.isEven();
    }

    /** Whether a cell has a nearest point. */
    public boolean reaches(long cell) {
        return precision.reaches(cell) && (!isGrid() || Math.abs(onGrid(cell)) < Precision.MAX_LEVEL);
    }

    /** The index of the point nearest to a cell, or some index if the cell is out of reach. */
    public long indexOf(long cell) {
        if (spacing == Spacing.ALL) {
            return precision.ordinalOf(cell);
        }
        if (spacing == Spacing.STEP) {
            return Math.floorDiv(precision.ordinalOf(cell) - origin + step / 2, step);
        }
        return (long) Math.rint(onGrid(cell));
    }

    public long ordinalAt(long index) {
        return isGrid() ? ordinalOnGrid(index) : origin + index * step;
    }

    public long cellAt(long index) {
        return precision.cellAt(ordinalAt(index));
    }

    /** Gives the cells of the points in {@code indexes[from, to)}. The commonest lattices have a loop of their own. */
    public void cellsAt(long[] indexes, int from, int to, long[] cells) {
        if (isPlainDecimal()) {
            double scale = precision.scale();
            for (int i = from; i < to; i++) {
                cells[i] = Double.doubleToRawLongBits((double) (origin + indexes[i] * step) / scale);
            }
        } else {
            for (int i = from; i < to; i++) {
                cells[i] = cellAt(indexes[i]);
            }
        }
    }

    /** The point's size in a fixed unit. */
    public long levelAt(long index) {
        return isEven() ? index : precision.levelAt(index);
    }

    public void copy(Lattice other) {
        precision.copy(other.precision);
        spacing = other.spacing;
        flat = other.flat;
        step = other.step;
        origin = other.origin;
        factor = other.factor;
        offset = other.offset;
    }

    public void transfer(Snapshot snapshot) {
        precision.transfer(snapshot);
        spacing = SPACINGS.get(snapshot.of(SPACINGS.indexOf(spacing)));
        flat = snapshot.of(flat);
        step = snapshot.of(step);
        origin = snapshot.of(origin);
        factor = snapshot.of(factor);
        offset = snapshot.of(offset);
    }

    /** Saves or restores one of several cells, in two bytes if it is a point near the one before. */
    public long transferCell(Snapshot snapshot, long cell) {
        long point = cellAt(snapshot.near(snapshot.isSaving() ? indexOf(cell) : 0));
        return point + snapshot.of(cell - point);
    }

    public boolean sameAs(Lattice other) {
        return precision.sameAs(other.precision)
                && spacing == other.spacing
                && flat == other.flat
                && step == other.step
                && origin == other.origin
                && factor == other.factor
                && offset == other.offset;
    }

    /** Writes this lattice, or reads one into it. */
    public void code(FieldCoder io) {
        if (precision.kind() != Kind.INTEGER) {
            precision.code(io);
        }
        Spacing coded = SPACINGS.get((int) io.bits(SPACINGS.indexOf(spacing), 2));
        if (coded == Spacing.ALL) {
            boolean isFlat = !precision.isEven() && io.flag(flat);
            setStep(1, 0);
            flat = isFlat;
        } else if (coded == Spacing.STEP) {
            long newStep = io.number(step);
            long newOrigin = io.flag(origin != 0) ? io.number(origin) : 0;
            if (!precision.isEven() || newStep < 2 || newOrigin < 0 || newOrigin >= newStep) {
                throw new MalformedException("a lattice has an impossible step");
            }
            setStep(newStep, newOrigin);
        } else {
            double newFactor = codeDouble(io, factor);
            double newOffset = coded == Spacing.PRODUCT && io.flag(offset != 0) ? codeDouble(io, offset) : 0;
            if (!(newFactor > 0) || !Double.isFinite(newFactor) || !Double.isFinite(newOffset)) {
                throw new MalformedException("a lattice has an impossible grid");
            }
            setGrid(coded, newFactor, newOffset);
        }
    }

    /** What was detected, for people. */
    public String describe() {
        String places = precision.places() + (precision.places() == 1 ? " decimal place" : " decimal places");
        String numbers = switch (precision.kind()) {
            case INTEGER -> "integers";
            case FLOAT32 -> "float32";
            case FLOAT64 -> "full doubles";
            case DECIMAL -> precision.digits() > 0 ? precision.digits() + " significant digits" : places;
        };
        return switch (spacing) {
            case ALL -> numbers;
            case STEP -> numbers + ", in steps of " + brief((double) step / precision.scale());
            case PRODUCT -> numbers + ", on a grid of " + brief(factor);
            case QUOTIENT -> numbers + ", on a grid of 1/" + brief(factor);
        };
    }

    /** Whether the points are evenly spaced decimals. */
    public boolean isPlainDecimal() {
        return precision.kind() == Kind.DECIMAL && precision.isEven() && !isGrid();
    }

    public boolean isGrid() {
        return spacing == Spacing.PRODUCT || spacing == Spacing.QUOTIENT;
    }

    /** The distance between neighbouring points, or 0 if it varies. */
    public double pitch() {
        return switch (spacing) {
            case ALL, STEP -> precision.isEven() ? (double) step / precision.scale() : 0;
            case PRODUCT -> factor;
            case QUOTIENT -> 1 / factor;
        };
    }

    /** The index on a grid of the point nearest to a cell, or {@code other} if it has none. */
    long indexOr(long cell, long other) {
        double count = onGrid(cell);
        return Math.abs(count) < Precision.MAX_LEVEL ? (long) Math.rint(count) : other;
    }

    /** Turns indexes on a grid into ordinals. Products in floats are the commonest, and have a loop of their own. */
    void toOrdinals(long[] indexes, int count) {
        if (spacing == Spacing.PRODUCT && precision.kind() == Kind.FLOAT32) {
            for (int i = 0; i < count; i++) {
                indexes[i] = Precision.orderedFloat(
                        Float.floatToRawIntBits((float) ((double) indexes[i] * factor + offset)));
            }
        } else {
            for (int i = 0; i < count; i++) {
                indexes[i] = ordinalAt(indexes[i]);
            }
        }
    }

    public long step() {
        return step;
    }

    long origin() {
        return origin;
    }

    public void setAll(Kind kind, int exponent, int digits) {
        precision.set(kind, exponent, digits);
        setStep(1, 0);
    }

    /** Takes all the numbers of an uneven precision, with their ordinals as levels. */
    public void setFlat(Kind kind, int exponent, int digits) {
        setAll(kind, exponent, digits);
        flat = true;
    }

    public void setStep(long newStep, long newOrigin) {
        spacing = newStep == 1 ? Spacing.ALL : Spacing.STEP;
        flat = false;
        step = newStep;
        origin = newOrigin;
        factor = 1;
        offset = 0;
    }

    public void setGrid(Spacing form, double newFactor, double newOffset) {
        spacing = form;
        flat = false;
        step = 1;
        origin = 0;
        factor = newFactor;
        offset = newOffset + 0.0; // Makes -0.0 the 0.0 that a decoder will have.
    }

    private long ordinalOnGrid(long index) {
        double count = (double) index;
        return precision.nearest(spacing == Spacing.PRODUCT ? count * factor + offset : count / factor);
    }

    private double onGrid(long cell) {
        double value = precision.valueOf(cell);
        return spacing == Spacing.PRODUCT ? (value - offset) / factor : value * factor;
    }

    private static double codeDouble(FieldCoder io, double value) {
        return Double.longBitsToDouble(io.bits(Double.doubleToRawLongBits(value), Long.SIZE));
    }

    private static String brief(double value) {
        return new BigDecimal(value, new MathContext(6)).stripTrailingZeros().toPlainString();
    }
}
