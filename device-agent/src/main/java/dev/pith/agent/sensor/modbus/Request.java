package dev.pith.agent.sensor.modbus;

import java.nio.ByteBuffer;

/** A read of so many registers or bits, from an address on. */
record Request(int unit, Area area, int address, int count) {
    static final int ADDRESSES = 1 << 16;

    /** The unit, and the protocol data unit after it. */
    static final int BYTES = 6;

    /** All that an answer says about its request. Answers to two requests of one shape cannot be told apart. */
    record Shape(int unit, int function, int dataBytes) {}

    Shape shape() {
        return new Shape(unit, area.function, area.holdsBits() ? (count + 7) / 8 : 2 * count);
    }

    ByteBuffer putInto(ByteBuffer frame) {
        return frame.put((byte) unit)
                .put((byte) area.function)
                .putShort((short) address)
                .putShort((short) count);
    }
}
