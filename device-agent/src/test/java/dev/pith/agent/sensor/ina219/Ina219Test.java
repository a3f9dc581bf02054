package dev.pith.agent.sensor.ina219;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.pith.agent.sensor.Samples;
import dev.pith.agent.sensor.Sensor;
import dev.pith.agent.sensor.Taken;
import dev.pith.agent.sensor.board.OnEmulatedPi;
import dev.pith.io.settings.Settings;
import org.junit.jupiter.api.Test;

class Ina219Test extends OnEmulatedPi {
    private final EmulatedIna219 chip = new EmulatedIna219(ticker);

    private Sensor open(Settings table) throws Exception {
        pi.plug(0x40, chip);
        return open(Ina219::configure, table);
    }

    @Test
    void theDataSheetsDesignExampleComesOutEvenFromASlowChip() throws Exception {
        chip.conversionMicros = 3000;
        chip.shuntCounts = 0x07D0;
        chip.busCounts = 0x5D98 >> 3;
        assertEquals(
                "voltage=11.980 V, current=10.000 A, power=119.80000 W",
                Taken.from(open(Samples.toml("shunt-ohms = 0.002"))).text());
    }

    @Test
    void bothDirectionsAndTheWholeBusRangeAreExact() throws Exception {
        Sensor sensor = open(Samples.table("ina219", "battery"));
        for (chip.shuntCounts = -32_000; chip.shuntCounts <= 32_000; chip.shuntCounts++) {
            chip.busCounts = Math.floorMod(chip.shuntCounts, 8001);
            Taken row = Taken.from(sensor);
            assertEquals(chip.busCounts * 4 / 1e3, row.value(0));
            assertEquals(chip.shuntCounts / 1e4, row.value(1));
            assertEquals(4L * chip.busCounts * chip.shuntCounts / 1e7, row.value(2));
        }
    }

    @Test
    void aShuntWhoseStepHasNoEndIsRightToATenthOfACount() throws Exception {
        chip.shuntCounts = -32_000;
        chip.busCounts = 8000;
        Taken row = Taken.from(open(Samples.toml("shunt-ohms = 0.00075")));
        assertEquals(-0.32 / 0.00075, row.value(1), 1e-6 / 0.00075);
        assertEquals(32 * row.value(1), row.value(2), 1e-9);
    }
}
