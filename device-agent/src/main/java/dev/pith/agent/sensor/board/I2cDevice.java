package dev.pith.agent.sensor.board;

import com.pi4j.context.Context;
import com.pi4j.io.i2c.I2C;
import dev.pith.agent.sensor.Sensor;
import java.io.Closeable;
import java.io.IOException;

/**
 * One chip on an I2C bus. A register is read by a plain write and a plain read, which all of our chips accept, because
 * Pi4J's combined transfer allocates two kilobytes each time.
 */
public final class I2cDevice implements Closeable {
    /** Makes a sensor of an open chip. */
    @FunctionalInterface
    public interface Driver {
        Sensor start(I2cDevice chip) throws IOException, InterruptedException;
    }

    private final I2C chip;
    private final Context context;
    private final String place;
    private final byte[] scratch = new byte[3];

    I2cDevice(I2C chip, Context context, String place) {
        this.chip = chip;
        this.context = context;
        this.place = place;
    }

    /** Hands the chip over to a driver, and closes it if the driver cannot start. */
    Sensor drive(Driver driver) throws IOException, InterruptedException {
        try {
            return driver.start(this);
        } catch (IOException | InterruptedException | RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Sends a command of one or two bytes, high byte first. */
    public void command(int command, int length) throws IOException {
        scratch[0] = (byte) (command >> (8 * (length - 1)));
        scratch[1] = (byte) command;
        send(length);
    }

    public void writeByte(int register, int value) throws IOException {
        command(register << 8 | value, 2);
    }

    /** Writes a 16-bit register, high byte first. */
    public void writeWord(int register, int value) throws IOException {
        scratch[0] = (byte) register;
        scratch[1] = (byte) (value >> 8);
        scratch[2] = (byte) value;
        send(3);
    }

    public int readByte(int register) throws IOException {
        read(register, scratch, 1);
        return scratch[0] & 0xFF;
    }

    /** Reads a 16-bit register, high byte first, without a sign. */
    public int readWord(int register) throws IOException {
        read(register, scratch, 2);
        return (scratch[0] & 0xFF) << 8 | (scratch[1] & 0xFF);
    }

    public void read(int register, byte[] target, int length) throws IOException {
        command(register, 1);
        receive(target, length);
    }

    public void receive(byte[] target, int length) throws IOException {
        int received;
        try {
            received = chip.read(target, 0, length);
        } catch (RuntimeException e) {
            throw noAnswer(e);
        }
        if (received != length) {
            throw fault("sent " + received + " of " + length + " bytes. Check its wires.");
        }
    }

    /** A failure that the driver found, as a sentence that begins with the chip's place. */
    public IOException fault(String predicate) {
        return new IOException("The chip at " + place + " " + predicate);
    }

    private void send(int length) throws IOException {
        try {
            chip.write(scratch, 0, length);
        } catch (RuntimeException e) {
            throw noAnswer(e);
        }
    }

    private IOException noAnswer(RuntimeException e) {
        return new IOException(
                "Nothing answers at " + place + " (" + Board.rootCause(e) + "). Check the wiring, and that no kernel "
                        + "driver holds the chip; 'pith agent scan' lists what is there.",
                e);
    }

    @Override
    public void close() {
        context.shutdown();
    }
}
