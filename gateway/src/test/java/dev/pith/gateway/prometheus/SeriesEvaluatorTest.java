package dev.pith.gateway.prometheus;

import static dev.pith.gateway.output.Samples.START_MILLIS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.gateway.output.Samples;
import dev.pith.gateway.output.StoredFleet;
import dev.pith.gateway.prometheus.Expression.Vector;
import dev.pith.gateway.prometheus.SeriesEvaluator.Steps;
import dev.pith.gateway.query.TimeRange;
import dev.pith.gateway.store.StoreSettings;
import dev.pith.io.settings.Settings;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SeriesEvaluatorTest {
    private static final long MINUTE = 60_000;
    private static final long HOUR = 60 * MINUTE;

    @Test
    void summariesWithoutRowsGiveNoReadingEarlyAndNoRiseInTooShortATime(@TempDir Path folder) throws Exception {
        AtomicLong now = new AtomicLong(START_MILLIS + 2 * HOUR);
        StoreSettings settings =
                StoreSettings.read(Settings.parse("keep-rows = '1d'", folder.resolve("gateway.toml")), folder);
        try (StoredFleet fleet = new StoredFleet(settings, () -> Instant.ofEpochMilli(now.get()))) {
            fleet.add("barn", Samples.counting(0, 7_200));
            for (int pass = 0; pass < 2; pass++) {
                now.addAndGet(48 * HOUR);
                fleet.store().catchUp();
            }
            assertNull(fleet.readings().rows("barn", "count", TimeRange.ALL).next());
            SeriesEvaluator evaluator = new SeriesEvaluator(fleet.readings());
            TimeSeries series = new TimeSeries("barn", "count", "n", "", START_MILLIS, START_MILLIS + 2 * HOUR);
            Steps minutes = new Steps(START_MILLIS, MINUTE, 121);

            Map<Long, Number> newest = evaluator.values(new Vector(null, null, 0, null), series, minutes, 5 * MINUTE);
            assertFalse(newest.isEmpty());
            newest.forEach((time, seconds) -> {
                long ageMillis = time - START_MILLIS - 1000 * seconds.longValue();
                assertTrue(ageMillis >= 0 && ageMillis < 5 * MINUTE, seconds + " at " + time);
            });
            assertEquals(
                    Map.of(), evaluator.values(new Vector(null, Rollup.RATE, 5 * MINUTE, null), series, minutes, 0));
            assertEquals(
                    Map.of(START_MILLIS + 2 * HOUR, 7_199.0),
                    evaluator.values(
                            new Vector(null, Rollup.INCREASE, 2 * HOUR, null),
                            series,
                            new Steps(START_MILLIS + 2 * HOUR, HOUR, 1),
                            0));
        }
    }
}
