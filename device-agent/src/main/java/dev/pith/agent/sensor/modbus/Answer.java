package dev.pith.agent.sensor.modbus;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The unit, the function, and then a count of bytes and the data; or the function plus 0x80, and an exception code. */
final class Answer {
    static final int HEAD_BYTES = 3;
    static final int EXCEPTION_FLAG = 0x80;

    /** A bridge says so when the device behind it is silent. The device may answer yet. */
    private static final int TARGET_SILENT = 0x0B;

    private final byte[] bytes;

    /** Takes at least {@link #HEAD_BYTES}. */
    Answer(byte[] bytes) {
        this.bytes = bytes;
    }

    int unit() {
        return at(0);
    }

    boolean isException() {
        return (at(1) & EXCEPTION_FLAG) != 0;
    }

    boolean isBridgeTimeout() {
        return isException() && at(2) == TARGET_SILENT;
    }

    /** Whether the device minds what was asked for, and so might give a part of it. */
    boolean blamesRequest() {
        return at(2) >= 1 && at(2) <= 4;
    }

    /** An exception code in the words of the specification's section 7. */
    String exception() {
        return switch (at(2)) {
            case 1 -> "illegal function";
            case 2 -> "illegal data address";
            case 3 -> "illegal data value";
            case 4 -> "device failure";
            case 5, 6 -> "device busy";
            case 0x0A -> "gateway path unavailable";
            default -> "exception " + at(2);
        };
    }

    boolean isOf(Area area) {
        return (at(1) & ~EXCEPTION_FLAG) == area.function;
    }

    boolean fits(Request request) {
        Request.Shape shape = request.shape();
        return unit() == shape.unit()
                && isOf(request.area())
                && (isException() || (at(2) == shape.dataBytes() && bytes.length == HEAD_BYTES + at(2)));
    }

    /** Why this cannot be the answer to a request that it does not fit. */
    String misfit(Request request) {
        if (unit() != request.unit()) {
            return "an answer came from unit " + unit();
        }
        return isOf(request.area()) ? "an answer had the wrong length" : "an answer came for another function";
    }

    /** The register or the bit at this distance from the request's address. */
    int slot(Area area, int index) {
        return area.holdsBits()
                ? at(HEAD_BYTES + index / Byte.SIZE) >> (index % Byte.SIZE) & 1
                : at(HEAD_BYTES + 2 * index) << Byte.SIZE | at(HEAD_BYTES + 2 * index + 1);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Answer answer && Arrays.equals(bytes, answer.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }

    private int at(int index) {
        return bytes[index] & 0xFF;
    }
}
