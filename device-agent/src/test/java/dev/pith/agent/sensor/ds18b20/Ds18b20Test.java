package dev.pith.agent.sensor.ds18b20;

import static dev.pith.agent.sensor.Expect.assertFails;
import static dev.pith.agent.sensor.Expect.assertSays;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.pith.agent.sensor.Samples;
import dev.pith.agent.sensor.Sensor;
import dev.pith.agent.sensor.Taken;
import dev.pith.agent.sensor.board.OnEmulatedPi;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Ds18b20Test extends OnEmulatedPi {
    private static final String TOP = "28-0316a2794aff";
    private static final String BOTTOM = "28-0000075d2c1b";

    /** Writes the file as the kernel's w1_therm does, which leaves it empty when it has no scratchpad to show. */
    private void show(String id, String scratchpad) throws IOException {
        String text = scratchpad.isEmpty() ? "" : scratchpad + " : crc=00 YES\n" + scratchpad + " t=0\n";
        pi.write("sys/bus/w1/devices/" + id + "/w1_slave", text);
    }

    private static String scratchpad(int counts, int config) {
        byte[] bytes = {
            (byte) counts, (byte) (counts >> 8), 0x4B, 0x46, (byte) config, -1, (byte) (16 - (counts & 15)), 0x10, 0
        };
        int crc = 0;
        for (int bit = 0; bit < 64; bit++) {
            int feedback = (crc ^ bytes[bit / 8] >> bit % 8) & 1;
            crc = crc >> 1 ^ feedback * 0x8C;
        }
        bytes[8] = (byte) crc;
        return HexFormat.ofDelimiter(" ").formatHex(bytes);
    }

    private Taken readBeside(String scratchpad) throws Exception {
        show(TOP, scratchpad);
        show(BOTTOM, "72 01 4b 46 7f ff 0e 10 57");
        try (Sensor sensor = open(Ds18b20::configure, Samples.table("ds18b20", "tank"))) {
            return Taken.from(sensor);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "0x07D0, 125",
        "0x0550, 85",
        "0x0191, 25.0625",
        "0x00A2, 10.125",
        "0x0008, 0.5",
        "0x0000, 0",
        "0xFFF8, -0.5",
        "0xFF5E, -10.125",
        "0xFE6F, -25.0625",
        "0xFC90, -55"
    })
    void theDataSheetsTableComesOutATrue85Included(int word, double celsius) throws Exception {
        Taken row = readBeside(scratchpad(word, 0x7F));
        assertEquals(celsius, row.value(0));
        assertEquals(List.of(), row.faults);
    }

    @Test
    void theWholeRangeIsExactAndUndefinedBitsAreDropped() throws Exception {
        show(TOP, "");
        try (Sensor sensor = open(Ds18b20::configure, Samples.toml())) {
            for (int counts = -55 * 16; counts <= 125 * 16; counts++) {
                show(TOP, scratchpad(counts, 0x7F));
                assertEquals(counts / 16.0, Taken.from(sensor).value(0));
            }
            show(TOP, scratchpad(0x0197, 0x1F));
            assertEquals(TOP + "=25.0000 °C", Taken.from(sensor).text());
        }
    }

    @ParameterizedTest
    @CsvSource({
        "50 05 4b 46 7f ff 0c 10 1c, power-on 85",
        "73 01 4b 46 7f ff 0e 10 57, CRC",
        "00 00 00 00 00 00 00 00 00, CRC",
        "ff ff ff ff ff ff ff ff ff, CRC",
        "'', 'does not answer, or failed its CRC'"
    })
    void aBadReadingIsMissingAndCountedWhileTheOtherProbeIsKept(String scratchpad, String cause) throws Exception {
        Taken row = readBeside(scratchpad);
        assertEquals("top=missing, bottom=23.1250 °C", row.text());
        assertEquals(1, row.faults.size());
        assertSays(row.faults.get(0), TOP, cause);
    }

    @Test
    void theValueOfAConversionOnTooWeakASupplyIsMissing() throws Exception {
        Taken row = readBeside(scratchpad(0x07FF, 0x7F));
        assertEquals("top=missing, bottom=23.1250 °C", row.text());
        assertSays(row.faults.get(0), TOP, "too weak a supply");
    }

    @Test
    void aProbeThatIsPluggedInLaterIsRead() throws Exception {
        show(BOTTOM, scratchpad(16, 0x7F));
        try (Sensor sensor = open(Ds18b20::configure, Samples.table("ds18b20", "tank"))) {
            assertEquals("top=missing, bottom=1.0000 °C", Taken.from(sensor).text());
            show(TOP, scratchpad(32, 0x7F));
            assertEquals("top=2.0000 °C, bottom=1.0000 °C", Taken.from(sensor).text());
        }
    }

    @Test
    void withTheBusOffItSaysHowToTurnItOn() {
        assertFails(() -> open(Ds18b20::configure, Samples.toml()), "1-Wire is off", "do_onewire 0");
    }
}
