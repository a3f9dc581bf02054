package dev.pith.agent.sensor.ds18b20;

import dev.pith.agent.sensor.board.KernelFile;
import dev.pith.codec.frame.Channel;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;

/** One thermometer. The kernel's own figure is not used, since it passes on the 85 °C of a chip that never converted. */
final class Probe implements Closeable {
    /** A sixteenth of a degree, in steps of four decimal places. */
    private static final int STEPS_PER_COUNT = 625;

    private static final int COUNTS_AT_POWER_ON = 85 * 16;
    private static final int LOWEST_COUNTS = -55 * 16;
    private static final int HIGHEST_COUNTS = 125 * 16;
    private static final int CRC_POLYNOMIAL_REFLECTED = 0x8C;

    private final String id;
    private final KernelFile file;
    private final int[] scratchpad = new int[9];

    Probe(Path folder) {
        this.id = String.valueOf(folder.getFileName());
        this.file = new KernelFile(folder.resolve("w1_slave"));
    }

    static Channel channel(String name) {
        return Channel.ofDecimal(name, "°C", 4);
    }

    /** Has the kernel run a conversion, which takes up to 750 ms, and returns the result in the channel's steps. */
    long read() throws IOException {
        try {
            file.refresh();
            for (int i = 0; i < scratchpad.length; i++) {
                scratchpad[i] = file.nextHexByte();
            }
        } catch (IOException e) {
            file.close();
            // The kernel leaves the file empty for both faults. Only older kernels show bytes that failed their CRC.
            throw fault("does not answer, or failed its CRC. Check its wires and the 4.7 kΩ pull-up.");
        }
        // A line held low reads as zeros, whose CRC is right. The configuration byte always has its low bits set.
        if (crc() != scratchpad[8] || (scratchpad[4] & 0x1F) != 0x1F) {
            throw fault("failed its CRC. Check its wires and the 4.7 kΩ pull-up.");
        }
        int counts = (short) (scratchpad[1] << 8 | scratchpad[0]);
        // A conversion leaves 0x10 minus the fraction in byte 6, so a true 85 °C has 0x10 there. Many copies of the
        // chip keep 0x0C for good, and from them exactly 85 °C cannot be trusted.
        if (counts == COUNTS_AT_POWER_ON && scratchpad[6] == 0x0C) {
            throw fault("gave its power-on 85 °C, so it lost power during the conversion. Check its supply.");
        }
        int undefinedBits = 3 - (scratchpad[4] >> 5 & 3);
        counts = counts >> undefinedBits << undefinedBits;
        if (counts < LOWEST_COUNTS || counts > HIGHEST_COUNTS) {
            throw fault("gave a value outside its range, as it does on too weak a supply.");
        }
        return (long) counts * STEPS_PER_COUNT;
    }

    private int crc() {
        int crc = 0;
        for (int i = 0; i < 8; i++) {
            crc ^= scratchpad[i];
            for (int bit = 0; bit < 8; bit++) {
                crc = (crc & 1) == 0 ? crc >> 1 : crc >> 1 ^ CRC_POLYNOMIAL_REFLECTED;
            }
        }
        return crc;
    }

    private IOException fault(String predicate) {
        return new IOException("Probe " + id + " " + predicate);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
