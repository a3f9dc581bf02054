package dev.pith.agent.sensor.modbus;

import dev.pith.agent.sensor.Readings;
import dev.pith.agent.sensor.Scaling;
import dev.pith.codec.frame.Channel;
import dev.pith.io.settings.Settings;
import java.math.BigDecimal;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;

/** One value of a device: where it lies, and how its words become a number. */
final class Point {
    enum Order {
        HIGH_FIRST,
        LOW_FIRST
    }

    /** What an input says for all its channels, and a channel may say otherwise. */
    record Defaults(Area area, Order wordOrder, Order byteOrder, List<Number> missing) {
        static Defaults read(Settings input) {
            return new Defaults(Area.HOLDING, Order.HIGH_FIRST, Order.HIGH_FIRST, List.of()).overriddenBy(input);
        }

        private Defaults overriddenBy(Settings table) {
            return new Defaults(
                    table.choice("table", Area.class).orElse(area),
                    table.choice("word-order", Order.class).orElse(wordOrder),
                    table.choice("byte-order", Order.class).orElse(byteOrder),
                    table.has("missing") ? table.numbers("missing") : missing);
        }
    }

    private enum Type {
        INT16(1),
        UINT16(1),
        INT32(2),
        UINT32(2),
        INT64(4),
        UINT64(4),
        FLOAT32(2),
        FLOAT64(4);

        private final int words;

        Type(int words) {
            this.words = words;
        }

        int bits() {
            return Short.SIZE * words;
        }

        boolean isFloat() {
            return this == FLOAT32 || this == FLOAT64;
        }
    }

    private static final int NONE = -1;

    /** SunSpec's scale factors run from -10 to 10, and 0x8000 stands for one that is not implemented. */
    private static final int MAX_EXPONENT = 10;

    /** The ends of 16 and 32 bits. To a wider register they are ordinary numbers, which its count passes through. */
    private static final Set<Long> ENDS_OF_16_BITS = Set.of(0x7FFFL, 0x8000L, -0x8000L, 0xFFFEL, 0xFFFFL);

    private static final Set<Long> ENDS_OF_32_BITS =
            Set.of(0x7FFF_FFFFL, 0x8000_0000L, -0x8000_0000L, 0xFFFF_FFFEL, 0xFFFF_FFFFL);

    private final Defaults layout;
    private final Type type;
    private final int address;
    private final int bit;
    private final int scaleAddress;
    private final List<Number> missing;
    private final double scale;
    private final double offset;
    private final Scaling scaling;
    private final Channel channel;

    /** Reads the entry {@code name} of the {@code channels} table. */
    Point(Settings channels, String name, Defaults input) {
        Settings table = channels.table(name);
        layout = input.overriddenBy(table);
        for (String key : List.of("type", "bit", "scale-address", "missing")) {
            if (area().holdsBits() && table.has(key)) {
                throw table.error(key, "does not apply to a single bit. Remove it.");
            }
        }
        type = table.choice("type", Type.class).orElse(Type.UINT16);
        address =
                table.integer("address", 0, Request.ADDRESSES - type.words).orElseThrow(() -> table.missing("address"));
        bit = table.integer("bit", 0, type.bits() - 1).orElse(NONE);
        scaleAddress = table.integer("scale-address", 0, Request.ADDRESSES - 1).orElse(NONE);
        if (bit != NONE && (type.isFloat() || hasScaleRegister())) {
            throw table.error("bit", "needs an integer type, and no scale-address.");
        }
        if (scaleAddress >= address && scaleAddress < address + type.words) {
            throw table.error("scale-address", "lies within the value. Give the register with the power of ten.");
        }
        missing = layout.missing.stream()
                .filter(mark -> !area().holdsBits() && (table.has("missing") || !endsNarrowerType(mark)))
                .toList();
        scale = table.number("scale").orElse(1.0);
        offset = table.number("offset").orElse(0.0);
        String unit = table.string("unit").orElse("");
        try {
            scaling = new Scaling(BigDecimal.valueOf(scale), BigDecimal.valueOf(offset));
        } catch (ArithmeticException e) {
            throw table.error("The scale and offset of " + name + " have too many digits. Round them.");
        }
        channel = type.isFloat() || hasScaleRegister() ? Channel.ofDouble(name, unit) : scaling.channel(name, unit);
    }

    Area area() {
        return layout.area;
    }

    /** The first address of the value and its scale. */
    int start() {
        return hasScaleRegister() ? Math.min(address, scaleAddress) : address;
    }

    /** The address just past both. */
    int end() {
        return Math.max(address + type.words, scaleAddress + 1);
    }

    boolean hasScaleRegister() {
        return scaleAddress != NONE;
    }

    Request value(int unit) {
        return new Request(unit, area(), address, type.words);
    }

    Request scale(int unit) {
        return new Request(unit, area(), scaleAddress, 1);
    }

    Channel channel() {
        return channel;
    }

    /** A number that puts the values of several answers in order, given the register or bit at each address. */
    double rank(IntUnaryOperator slots) {
        long bits = bits(slots);
        return (type.isFloat() ? real(bits) : (double) count(bits)) * Math.pow(10, exponent(slots));
    }

    /** Sets a channel of the row, given the register or bit at each address. */
    void decode(IntUnaryOperator slots, Readings out, int index) {
        long bits = bits(slots);
        double real = real(bits);
        int exponent = exponent(slots);
        if (exponent == Short.MIN_VALUE || isMarked(bits, signed(bits), real)) {
            return;
        }
        if (Math.abs(exponent) > MAX_EXPONENT) {
            out.fault("The scale of " + channel.name() + " is 10 to the " + exponent + ". Check its scale-address.");
        } else if (type.isFloat()) {
            out.setDouble(index, scaled(exponent == 0 ? real : real * Math.pow(10, exponent)));
        } else {
            setCount(count(bits), exponent, out, index);
        }
    }

    private long bits(IntUnaryOperator slots) {
        long bits = 0;
        for (int word = 0; word < type.words; word++) {
            int at = layout.wordOrder == Order.HIGH_FIRST ? word : type.words - 1 - word;
            bits = bits << Short.SIZE | word(slots, address + at);
        }
        return bits;
    }

    private long signed(long bits) {
        int spare = Long.SIZE - type.bits();
        return bits << spare >> spare;
    }

    private long count(long bits) {
        if (bit != NONE) {
            return bits >>> bit & 1;
        }
        return type == Type.INT16 || type == Type.INT32 ? signed(bits) : bits;
    }

    private double real(long bits) {
        return type == Type.FLOAT32 ? Float.intBitsToFloat((int) bits) : Double.longBitsToDouble(bits);
    }

    private int exponent(IntUnaryOperator slots) {
        return hasScaleRegister() ? (short) word(slots, scaleAddress) : 0;
    }

    private int word(IntUnaryOperator slots, int at) {
        int word = slots.applyAsInt(at);
        return layout.byteOrder == Order.HIGH_FIRST || area().holdsBits() ? word : Character.reverseBytes((char) word);
    }

    private boolean endsNarrowerType(Number mark) {
        return (type.words > 1 && ENDS_OF_16_BITS.contains(mark.longValue()))
                || (type.words > 2 && ENDS_OF_32_BITS.contains(mark.longValue()));
    }

    /** A mark gives the registers' bits, with or without a sign, or else the number that a float holds. */
    private boolean isMarked(long bits, long signed, double real) {
        for (Number mark : missing) {
            boolean whole = mark instanceof Long || mark.doubleValue() == (double) mark.longValue();
            double number = type == Type.FLOAT32 ? mark.floatValue() : mark.doubleValue();
            if ((whole && (mark.longValue() == bits || mark.longValue() == signed))
                    || (type.isFloat() && Double.compare(number, real) == 0)) {
                return true;
            }
        }
        return false;
    }

    /** Without a scale or an offset the bits stay as they are, -0.0 among them. */
    private double scaled(double value) {
        return scale == 1 && offset == 0 ? value : value * scale + offset;
    }

    private void setCount(long count, int exponent, Readings out, int index) {
        try {
            if (type == Type.UINT64 && count < 0) {
                throw new ArithmeticException("2^63 or more");
            }
            if (hasScaleRegister()) {
                BigDecimal exact = BigDecimal.valueOf(count, -exponent)
                        .multiply(BigDecimal.valueOf(scale))
                        .add(BigDecimal.valueOf(offset));
                out.setDouble(index, exact.doubleValue());
            } else {
                out.setLong(index, scaling.steps(count));
            }
        } catch (ArithmeticException e) {
            out.fault(channel.name() + " does not fit a signed 64-bit integer. Check its type and word order.");
        }
    }
}
