package dev.pith.codec.frame;

import dev.pith.codec.bits.ByteReader;
import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.MalformedException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A schema as a key frame carries it. */
final class SchemaBytes {
    private static final List<TimeUnit> TIME_UNITS =
            List.of(TimeUnit.SECONDS, TimeUnit.MILLISECONDS, TimeUnit.MICROSECONDS, TimeUnit.NANOSECONDS);

    // A channel's first byte: its kind, and two flags.
    private static final int KIND_MASK = 0x3F;
    private static final int KIND_DOUBLE = 0;
    private static final int KIND_INTEGER = 1;
    private static final int KIND_DECIMAL = 2; // Plus the scale.
    private static final int HAS_UNIT = 0x40;
    private static final int HAS_MAX_ERROR = 0x80;

    private static final int MAX_ENTRY_BYTES = 16 + Limits.MAX_NAME_BYTES + Limits.MAX_UNIT_BYTES;

    private SchemaBytes() {}

    static byte[] write(StreamSchema schema) {
        byte[] out = new byte[(schema.channels().size() + 1) * MAX_ENTRY_BYTES];
        int at = Bytes.putVarint(out, 0, (schema.channels().size() - 1) * 4L + TIME_UNITS.indexOf(schema.timeUnit()));
        at = putText(out, at, schema.name());
        for (Channel channel : schema.channels()) {
            int kind = switch (channel.type()) {
                case DOUBLE -> KIND_DOUBLE;
                case INTEGER -> KIND_INTEGER;
                case DECIMAL -> KIND_DECIMAL + channel.scale();
            };
            boolean hasUnit = !channel.unit().isEmpty();
            boolean hasMaxError = channel.maxError() > 0;
            out[at++] = (byte) (kind | (hasUnit ? HAS_UNIT : 0) | (hasMaxError ? HAS_MAX_ERROR : 0));
            at = putText(out, at, channel.name());
            if (hasUnit) {
                at = putText(out, at, channel.unit());
            }
            if (hasMaxError) {
                Bytes.putLong(out, at, Double.doubleToRawLongBits(channel.maxError()));
                at += Long.BYTES;
            }
        }
        return Arrays.copyOf(out, at);
    }

    static StreamSchema read(ByteReader in) {
        long shape = in.readVarint();
        if (shape < 0 || shape / 4 >= Limits.MAX_CHANNELS) {
            throw new MalformedException("its schema claims more than " + Limits.MAX_CHANNELS + " channels");
        }
        try {
            String name = in.readText(Limits.MAX_NAME_BYTES);
            List<Channel> channels = new ArrayList<>();
            for (int i = 0; i <= shape / 4; i++) {
                channels.add(readChannel(in));
            }
            return new StreamSchema(name, TIME_UNITS.get((int) (shape % 4)), channels);
        } catch (IllegalArgumentException e) {
            throw new MalformedException("its schema is not valid (" + e.getMessage() + ")");
        }
    }

    private static Channel readChannel(ByteReader in) {
        int head = in.readByte();
        int kind = head & KIND_MASK;
        String name = in.readText(Limits.MAX_NAME_BYTES);
        String unit = (head & HAS_UNIT) == 0 ? "" : in.readText(Limits.MAX_UNIT_BYTES);
        double maxError = (head & HAS_MAX_ERROR) == 0 ? 0 : Double.longBitsToDouble(in.readLong());
        return switch (kind) {
            case KIND_DOUBLE -> new Channel(name, unit, ValueType.DOUBLE, 0, maxError);
            case KIND_INTEGER -> new Channel(name, unit, ValueType.INTEGER, 0, maxError);
            default -> new Channel(name, unit, ValueType.DECIMAL, kind - KIND_DECIMAL, maxError);
        };
    }

    private static int putText(byte[] out, int offset, String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        int at = Bytes.putVarint(out, offset, bytes.length);
        System.arraycopy(bytes, 0, out, at, bytes.length);
        return at + bytes.length;
    }
}
