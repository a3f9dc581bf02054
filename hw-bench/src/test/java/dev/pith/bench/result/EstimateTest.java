package dev.pith.bench.result;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class EstimateTest {
    @Test
    void isTheGeometricMeanOfTheFilesMedians() {
        Estimate estimate = Estimate.of(Map.of("a", new double[] {2, 0.01, 2}, "b", new double[] {8, 8, 900}), 1);

        assertEquals(4, estimate.value(), 1e-9);
        assertEquals(Map.of("a", 2.0, "b", 8.0), estimate.files());
    }

    @Test
    void forksThatDisagreeWidenTheNoise() {
        assertTrue(Estimate.of(Map.of("a", new double[] {1, 1, 1, 1, 1, 1, 2, 2, 2}), 3)
                        .noise()
                > 0.4);
    }

    @Test
    void seldomCallsNoiseAChangeAndSeldomMissesAChange() {
        Random random = new Random(1);
        int falseAlarms = 0;
        int misses = 0;
        for (int i = 0; i < 1000; i++) {
            falseAlarms += sample(random, 100).differsFrom(sample(random, 100)) ? 1 : 0;
            misses += sample(random, 100).differsFrom(sample(random, 125)) ? 0 : 1;
        }
        assertTrue(falseAlarms < 20 && misses < 20, falseAlarms + " false alarms and " + misses + " misses");
    }

    private static Estimate sample(Random random, double speed) {
        double[] turns = random.doubles(30)
                .map(unused -> speed * (1 + 0.05 * random.nextGaussian()))
                .toArray();
        return Estimate.of(Map.of("a", turns), 3);
    }
}
