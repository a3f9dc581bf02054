package dev.pith.agent.sensor.simulated;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import dev.pith.agent.sensor.Samples;
import dev.pith.agent.sensor.Sensor;
import dev.pith.agent.sensor.Taken;
import dev.pith.agent.sensor.board.OnEmulatedPi;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SimulatedTest extends OnEmulatedPi {
    @ParameterizedTest
    @ValueSource(strings = {"weather", "energy", "vibration"})
    void theSeedDecidesTheValues(String kind) throws Exception {
        assertEquals(rows(kind, 1), rows(kind, 1));
        assertNotEquals(rows(kind, 1), rows(kind, 2));
    }

    @Test
    void aFastOneFillsABufferOfASecondAndCountsWhatDoesNotFit() throws Exception {
        Sensor sensor =
                open(Simulated::configure, Samples.toml("kind = 'vibration'", "period = '200us'", "channels = 8"));
        long start = ticker.nanos();
        ticker.pass(Duration.ofSeconds(3));
        Taken taken = Taken.from(sensor);
        assertEquals(5000, taken.rows.size());
        assertEquals(10_001, taken.missed);
        assertEquals(3_000_000_000L, taken.last().time(0) - start);
        assertEquals("accel_y_3", taken.last().schema().channels().get(7).name());
    }

    private List<String> rows(String kind, int seed) throws Exception {
        Sensor sensor = open(
                Simulated::configure,
                Samples.table(
                        "simulated",
                        "simulated-weather",
                        "\"weather\"",
                        '"' + kind + '"',
                        "seed = 1",
                        "seed = " + seed));
        Taken taken = new Taken();
        for (int row = 0; row < 20; row++) {
            sensor.read(taken);
        }
        return taken.texts();
    }
}
