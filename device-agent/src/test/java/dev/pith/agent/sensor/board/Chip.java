package dev.pith.agent.sensor.board;

import java.io.IOException;
import java.io.UncheckedIOException;

/** An emulated chip, as the I2C bus sees it. Throwing is its way not to acknowledge. */
public interface Chip {
    void write(byte[] bytes, int length);

    void read(byte[] target, int length);

    static RuntimeException noAcknowledge() {
        return new UncheckedIOException(new IOException("Remote I/O error"));
    }

    /** A chip of 16-bit registers, sent high byte first, behind a pointer that each write sets. */
    abstract class OfWords implements Chip {
        private int pointer;

        protected abstract void set(int register, int word);

        protected abstract int get(int register);

        @Override
        public void write(byte[] bytes, int length) {
            pointer = bytes[0] & 0xFF;
            if (length == 3) {
                set(pointer, (bytes[1] & 0xFF) << 8 | (bytes[2] & 0xFF));
            }
        }

        @Override
        public void read(byte[] target, int length) {
            int word = get(pointer);
            for (int i = 0; i < length; i++) {
                target[i] = (byte) (i == 0 ? word >> 8 : word);
            }
        }
    }
}
