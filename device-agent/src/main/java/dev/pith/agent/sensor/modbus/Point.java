package dev.pith.agent.sensor.modbus;

import dev.pith.agent.sensor.Readings;
import dev.pith.agent.sensor.Scaling;
import dev.pith.codec.frame.Channel;
import dev.pith.io.settings.Settings;
import java.math.BigDecimal;

/** One value of a device: where it lies, and how its words become a number. */
final class Point {
    enum WordOrder {
        HIGH_FIRST,
        LOW_FIRST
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
    }

    private static final int LAST_ADDRESS = 0xFFFF;

    private final Area area;
    private final int address;
    private final Type type;
    private final WordOrder order;
    private final double scale;
    private final double offset;
    private final Scaling scaling;
    private final Channel channel;

    /** Reads the entry {@code name} of the {@code channels} table. */
    Point(Settings channels, String name, Area usualArea, WordOrder usualOrder) {
        Settings table = channels.table(name);
        area = table.choice("table", Area.class).orElse(usualArea);
        if (area.holdsBits() && table.has("type")) {
            throw table.error("type", "does not apply to a single bit. Remove it.");
        }
        type = table.choice("type", Type.class).orElse(Type.UINT16);
        order = table.choice("word-order", WordOrder.class).orElse(usualOrder);
        address =
                table.integer("address", 0, LAST_ADDRESS + 1 - type.words).orElseThrow(() -> table.missing("address"));
        scale = table.number("scale").orElse(1.0);
        offset = table.number("offset").orElse(0.0);
        String unit = table.string("unit").orElse("");
        try {
            scaling = new Scaling(BigDecimal.valueOf(scale), BigDecimal.valueOf(offset));
        } catch (ArithmeticException e) {
            throw table.error("The scale and offset of " + name + " have too many digits. Round them.");
        }
        channel = type == Type.FLOAT32 || type == Type.FLOAT64
                ? Channel.ofDouble(name, unit)
                : scaling.channel(name, unit);
    }

    Area area() {
        return area;
    }

    int address() {
        return address;
    }

    /** The address just past the value. */
    int end() {
        return address + type.words;
    }

    Channel channel() {
        return channel;
    }

    /** Sets a channel of the row from the value's words, which begin at {@code slots[at]}. */
    void decode(int[] slots, int at, Readings out, int index) {
        long bits = 0;
        for (int word = 0; word < type.words; word++) {
            bits = bits << 16 | slots[at + (order == WordOrder.HIGH_FIRST ? word : type.words - 1 - word)];
        }
        switch (type) {
            case FLOAT32 -> out.setDouble(index, scaled(Float.intBitsToFloat((int) bits)));
            case FLOAT64 -> out.setDouble(index, scaled(Double.longBitsToDouble(bits)));
            case INT16 -> setCount(bits << 48 >> 48, out, index);
            case INT32 -> setCount(bits << 32 >> 32, out, index);
            case UINT16, UINT32, INT64, UINT64 -> setCount(bits, out, index);
        }
    }

    /** Without a scale or an offset the bits stay as they are, -0.0 among them. */
    private double scaled(double value) {
        return scale == 1 && offset == 0 ? value : value * scale + offset;
    }

    private void setCount(long count, Readings out, int index) {
        try {
            if (type == Type.UINT64 && count < 0) {
                throw new ArithmeticException("2^63 or more");
            }
            out.setLong(index, scaling.steps(count));
        } catch (ArithmeticException e) {
            out.fault(channel.name() + " does not fit a signed 64-bit integer. Check its type and word order.");
        }
    }
}
