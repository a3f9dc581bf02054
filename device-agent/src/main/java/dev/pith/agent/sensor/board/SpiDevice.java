package dev.pith.agent.sensor.board;

import com.pi4j.context.Context;
import com.pi4j.io.spi.Spi;
import java.io.Closeable;
import java.io.IOException;

/** One chip on an SPI bus. */
public final class SpiDevice implements Closeable {
    private final Spi chip;
    private final Context context;

    SpiDevice(Spi chip, Context context) {
        this.chip = chip;
        this.context = context;
    }

    /** Clocks {@code out} to the chip, and as many bytes back, under one chip select. */
    public void transfer(byte[] out, byte[] in) throws IOException {
        // Pi4J reports a failed transfer only through its result.
        if (chip.transfer(out, 0, in, 0, out.length) != out.length) {
            throw new IOException("The kernel refused an SPI transfer. See 'dmesg' for its reason.");
        }
    }

    @Override
    public void close() {
        chip.close(); // Unlike an I2C chip's, its file is not closed with the context.
        context.shutdown();
    }
}
