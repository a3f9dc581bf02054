package dev.pith.agent.sensor.mcp3008;

import static dev.pith.agent.sensor.Expect.assertFails;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.pi4j.io.spi.SpiConfig;
import com.pi4j.io.spi.SpiMode;
import dev.pith.agent.sensor.Samples;
import dev.pith.agent.sensor.Sensor;
import dev.pith.agent.sensor.Taken;
import dev.pith.agent.sensor.board.OnEmulatedPi;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class Mcp3008Test extends OnEmulatedPi {
    private final int[] codes = new int[8];

    /** The chip, clock by clock: a start bit, the mode, three bits of channel, a pause, a null bit and the result. */
    private int convert(SpiConfig config, byte[] out, byte[] in, int length) {
        assertEquals(SpiMode.MODE_0, config.mode());
        assertTrue(config.baud() <= 1_350_000);
        int sinceStart = -1;
        int request = 0;
        for (int clock = 0; clock < 8 * length; clock++) {
            int sent = out[clock / 8] >> (7 - clock % 8) & 1;
            sinceStart += sinceStart >= 0 ? 1 : sent;
            request = sinceStart >= 1 && sinceStart <= 4 ? request << 1 | sent : request;
            // Until the null bit the line floats, here high.
            int answer = sinceStart < 6 ? 1 : codes[request ^ 0b1000] >> (16 - sinceStart) & 1;
            in[clock / 8] = (byte) (in[clock / 8] << 1 | answer);
        }
        return length;
    }

    @Test
    void theSampleReadsItsTwoChannels() throws Exception {
        pi.spiChip = this::convert;
        codes[0] = 512;
        codes[5] = 1023;
        assertEquals(
                "light=1.65000000000 V, wind_vane=3.29677734375 V",
                Taken.from(open(Mcp3008::configure, Samples.table("mcp3008", "analogue")))
                        .text());
    }

    @Test
    void everyCodeOfEveryChannelIsItsShareOfTheReference() throws Exception {
        pi.spiChip = this::convert;
        Sensor sensor = open(Mcp3008::configure, Samples.toml("reference-volts = 5"));
        for (int code = 0; code < 1024; code++) {
            int first = code;
            Arrays.setAll(codes, channel -> (first + 100 * channel) % 1024);
            Taken row = Taken.from(sensor);
            for (int channel = 0; channel < codes.length; channel++) {
                assertEquals(5.0 * codes[channel] / 1024, row.value(channel));
            }
        }
    }

    @Test
    void aFailedTransferOrALineThatStaysHighIsNoReading() throws Exception {
        Sensor sensor = open(Mcp3008::configure, Samples.toml());
        pi.spiChip = (config, out, in, length) -> -1;
        assertFails(() -> Taken.from(sensor), "refused an SPI transfer");
        pi.spiChip = (config, out, in, length) -> {
            Arrays.fill(in, (byte) 0xFF);
            return length;
        };
        assertFails(() -> Taken.from(sensor), "No MCP3008 answers");
    }
}
