package dev.pith.codec.reference;

import static dev.pith.codec.reference.Fields.clamp;
import static dev.pith.codec.reference.Fields.ordered;

/** "Lattices". */
final class Points {
    static final long LIMIT = 1L << 51;

    private enum Kind {
        INTEGER,
        DECIMAL,
        DIGITS,
        FLOAT32,
        FLOAT64
    }

    private Kind kind;
    private int digits;
    private int spacing;
    private long origin;
    private double factor;
    private double offset;
    double scale = 1;
    long step = 1;
    boolean uneven;

    Points(boolean doubles) {
        kind = doubles ? Kind.DECIMAL : Kind.INTEGER;
    }

    static Points read(Fields in, boolean doubles) {
        Points points = new Points(doubles);
        if (doubles) {
            points.readPrecision(in);
        }
        points.readSpacing(in);
        return points;
    }

    static double tenTo(long power) {
        return Double.parseDouble("1e" + power);
    }

    boolean hasFractions() {
        return kind == Kind.DECIMAL && spacing < 2;
    }

    long cell(long ordinal) {
        return switch (kind) {
            case INTEGER -> ordinal;
            case DECIMAL -> Double.doubleToRawLongBits((double) ordinal / scale);
            case DIGITS -> Double.doubleToRawLongBits((double) whole(ordinal) / scale);
            case FLOAT32 ->
                Double.doubleToRawLongBits(Float.intBitsToFloat(flip((int) clamp(ordinal, -0x7F800001, 0x7F800000))));
            case FLOAT64 -> ordered(ordinal);
        };
    }

    long ordinal(long index) {
        return switch (spacing) {
            case 0 -> index;
            case 1 -> origin + index * step;
            case 2 -> nearest((double) index * factor + offset);
            default -> nearest((double) index / factor);
        };
    }

    long level(long index) {
        if (!uneven) {
            return index;
        }
        return kind == Kind.DIGITS ? whole(index) : (long) Math.floor(Double.longBitsToDouble(cell(index)) * scale);
    }

    long first(long level) {
        long v = clamp(level, -LIMIT, LIMIT);
        if (kind == Kind.DIGITS) {
            return count(v, v < 0 ? 0 : 2);
        }
        double x = (double) v / scale;
        return nearest(x) + (kind == Kind.FLOAT32 && (float) x < x ? 1 : 0);
    }

    private void readPrecision(Fields in) {
        if (in.flag()) {
            kind = in.flag() ? Kind.FLOAT64 : Kind.FLOAT32;
            long exponent = in.bits(11) - 1000;
            Refused.unless(exponent <= 1000, "exponent");
            scale = Double.parseDouble("0x1p" + exponent);
        } else {
            long places = in.bits(5);
            Refused.unless(places <= 22, "places");
            scale = tenTo(places);
            digits = in.flag() ? (int) in.bits(4) : 0;
            kind = digits == 0 ? Kind.DECIMAL : Kind.DIGITS;
        }
    }

    private void readSpacing(Fields in) {
        boolean evenPrecision = kind == Kind.INTEGER || kind == Kind.DECIMAL;
        spacing = (int) in.bits(2);
        if (spacing == 0) {
            uneven = !evenPrecision && !in.flag();
        } else if (spacing == 1) {
            step = in.number();
            origin = in.flag() ? in.number() : 0;
            Refused.unless(evenPrecision && step >= 2 && origin >= 0 && origin < step, "step");
        } else {
            factor = Double.longBitsToDouble(in.bits(64));
            offset = spacing == 2 && in.flag() ? Double.longBitsToDouble(in.bits(64)) : 0;
            Refused.unless(factor > 0 && Double.isFinite(factor) && Double.isFinite(offset), "grid");
        }
    }

    private long nearest(double x) {
        return switch (kind) {
            case INTEGER, DECIMAL -> (long) Math.rint(x * scale);
            case DIGITS -> count(clamp((long) Math.rint(x * scale), -LIMIT, LIMIT), 1);
            case FLOAT32 -> flip(Float.floatToRawIntBits((float) x));
            case FLOAT64 -> ordered(Double.doubleToRawLongBits(x));
        };
    }

    private long whole(long ordinal) {
        long first = (long) tenTo(digits - 1);
        long magnitude = Math.abs(ordinal);
        long k = ((magnitude - first) / (9 * first)) & 15;
        return Long.signum(ordinal) * (magnitude - k * 9 * first) * (long) tenTo(k);
    }

    private long count(long number, int halves) {
        long magnitude = Math.abs(number);
        long k = Math.max(0, Long.toString(magnitude).length() - digits);
        long unit = (long) tenTo(k);
        return Long.signum(number)
                * ((magnitude + (((unit - 1) * halves) >> 1)) / unit + k * 9 * (long) tenTo(digits - 1));
    }

    private static int flip(int bits) {
        return bits < 0 ? bits ^ Integer.MAX_VALUE : bits;
    }
}
