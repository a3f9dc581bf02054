package dev.pith.agent.sensor.sht;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.agent.sensor.Samples;
import dev.pith.agent.sensor.Sensor;
import dev.pith.agent.sensor.Taken;
import dev.pith.agent.sensor.board.OnEmulatedPi;
import dev.pith.agent.sensor.sht.Sht.Family;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ShtTest extends OnEmulatedPi {
    private EmulatedSht chip;

    private Sensor open(Family family) throws Exception {
        boolean third = family == Family.SHT3X;
        chip = pi.plug(third ? 0x45 : 0x44, new EmulatedSht(ticker, family));
        return open(family::configure, Samples.table("sht", third ? "cellar" : "attic"));
    }

    @Test
    void theDataSheetsChecksumExampleIsAccepted() throws Exception {
        assertEquals(0x92, EmulatedSht.crc(0xBEEF));
        Sensor sensor = open(Family.SHT3X);
        chip.rawTemperature = 0x6666;
        chip.rawHumidity = 0xBEEF;
        assertEquals(
                "temperature=25.000 °C, humidity=74.585 %", Taken.from(sensor).text());
    }

    @ParameterizedTest
    @CsvSource({"SHT3X, 0, 100", "SHT4X, -6, 125"})
    void everyCodeFollowsTheDataSheetsLineAndStaysApartFromTheNext(Family family, int atZero, int span)
            throws Exception {
        Sensor sensor = open(family);
        double previous = Double.NEGATIVE_INFINITY;
        for (int raw = 0; raw <= 0xFFFF; raw++) {
            chip.rawTemperature = raw;
            chip.rawHumidity = 0xFFFF - raw;
            Taken row = Taken.from(sensor);
            assertEquals(-45 + 175.0 * raw / 65_535, row.value(0), 0.000501);
            double percent = atZero + span * (1 - raw / 65_535.0);
            assertEquals(Math.max(0, Math.min(100, percent)), row.value(1), 0.000501);
            assertTrue(row.value(0) > previous);
            previous = row.value(0);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5})
    void aFlippedBitCostsOnlyItsOwnValue(int spoilt) throws Exception {
        Sensor sensor = open(Family.SHT4X);
        chip.spoiltByte = spoilt;
        Taken row = Taken.from(sensor);
        assertEquals(spoilt < 3, row.last().isMissing(0, 0));
        assertEquals(spoilt >= 3, row.last().isMissing(0, 1));
        assertEquals(1, row.faults.size());
    }
}
