package dev.pith.agent.sensor.bme280;

import static dev.pith.agent.sensor.Expect.assertFails;
import static dev.pith.agent.sensor.bme280.EmulatedBme280.H;
import static dev.pith.agent.sensor.bme280.EmulatedBme280.P;
import static dev.pith.agent.sensor.bme280.EmulatedBme280.T;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.agent.sensor.Samples;
import dev.pith.agent.sensor.Sensor;
import dev.pith.agent.sensor.Taken;
import dev.pith.agent.sensor.board.Chip;
import dev.pith.agent.sensor.board.OnEmulatedPi;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class Bme280Test extends OnEmulatedPi {
    private final EmulatedBme280 chip = new EmulatedBme280(ticker);

    private Sensor open(Chip plugged) throws Exception {
        pi.plug(0x76, plugged);
        return open(Bme280::configure, Samples.table("bme280", "air"));
    }

    @Test
    void aBmp280GivesTheDataSheetsWorkedExampleAndNoHumidity() throws Exception {
        assertEquals(
                "temperature=25.08 °C, pressure=1006.53 hPa",
                Taken.from(open(new EmulatedBme280(ticker, 0x58))).text());
    }

    /** The driver follows the sheet's floating-point formulas, so its fixed-point ones are a second opinion. */
    @Test
    void theWholeRangeAgreesWithTheDataSheetsIntegerFormulas() throws Exception {
        Sensor sensor = open(chip);
        Random random = new Random(280);
        List<DoubleSummaryStatistics> seen =
                Stream.generate(DoubleSummaryStatistics::new).limit(3).toList();
        for (chip.rawTemperature = 310_000; chip.rawTemperature < 720_000; chip.rawTemperature += 37) {
            chip.rawPressure = random.nextInt(280_000, 880_000);
            chip.rawHumidity = random.nextInt(1 << 16);
            long fine = fine(chip.rawTemperature);
            Taken row = Taken.from(sensor);
            assertEquals(((fine * 5 + 128) >> 8) / 100.0, row.value(0), 0.0101);
            assertEquals(pressure256ths(chip.rawPressure, fine) / 25_600.0, row.value(1), 0.0151);
            assertEquals(humidity1024ths(chip.rawHumidity, fine) / 1024.0, row.value(2), 0.02);
            IntStream.range(0, 3).forEach(channel -> seen.get(channel).accept(row.value(channel)));
        }
        assertTrue(seen.get(0).getMin() < -40 && seen.get(0).getMax() > 85, seen::toString);
        assertTrue(seen.get(1).getMin() < 300 && seen.get(1).getMax() > 1100, seen::toString);
        assertTrue(seen.get(2).getMin() == 0 && seen.get(2).getMax() == 100, seen::toString);
    }

    @Test
    void aSlowConversionIsWaitedForRatherThanReadEarly() throws Exception {
        Sensor sensor = open(chip);
        chip.conversionMicros = 40_000;
        assertEquals(25.08, Taken.from(sensor).value(0));
        chip.rawTemperature = 400_000;
        assertEquals(-12.64, Taken.from(sensor).value(0));
    }

    @Test
    void aConversionThatNeverEndsGivesNoSample() throws Exception {
        Sensor sensor = open(chip);
        chip.conversionMicros = Integer.MAX_VALUE;
        Taken taken = new Taken();
        assertFails(() -> sensor.read(taken), "0x76", "did not finish");
        assertEquals(List.of(), taken.rows);
    }

    @Test
    void aChipThatLostPowerIsSetUpAgain() throws Exception {
        Sensor sensor = open(chip);
        String before = Taken.from(sensor).text();
        chip.powerOn();
        assertEquals(before, Taken.from(sensor).text());
    }

    @Test
    void anotherChipIsRefusedAndLetGoOf() {
        assertFails(() -> open(new EmulatedBme280(ticker, 0x61)), "no BME280", "0x61");
        assertEquals(0, pi.openChips());
    }

    private static long fine(long raw) {
        long offset = (raw >> 4) - T[1];
        return ((((raw >> 3) - 2 * T[1]) * T[2]) >> 11) + ((((offset * offset) >> 12) * T[3]) >> 14);
    }

    private static long pressure256ths(long raw, long fine) {
        long t = fine - 128_000;
        long offset = t * t * P[6] + ((t * P[5]) << 17) + (P[4] << 35);
        long sensitivity = (((1L << 47) + ((t * t * P[3]) >> 8) + ((t * P[2]) << 12)) * P[1]) >> 33;
        long p = (((1_048_576 - raw) << 31) - offset) * 3125 / sensitivity;
        return ((p + ((P[9] * (p >> 13) * (p >> 13)) >> 25) + ((P[8] * p) >> 19)) >> 8) + (P[7] << 4);
    }

    private static long humidity1024ths(long raw, long fine) {
        long t = fine - 76_800;
        long offset = ((raw << 14) - (H[4] << 20) - H[5] * t + 16_384) >> 15;
        long warmth = (((t * H[6]) >> 10) * (((t * H[3]) >> 11) + 32_768)) >> 10;
        long linear = offset * (((warmth + 2_097_152) * H[2] + 8192) >> 14);
        long bent = linear - (((((linear >> 15) * (linear >> 15)) >> 7) * H[1]) >> 4);
        return Math.max(0, Math.min(419_430_400, bent)) >> 12;
    }
}
