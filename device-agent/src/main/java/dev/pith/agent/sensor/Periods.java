package dev.pith.agent.sensor;

import dev.pith.io.settings.Settings;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** The {@code period} setting, which every polled input has. */
public final class Periods {
    public static final String KEY = "period";

    private static final Duration LONGEST = Duration.ofDays(7);

    private Periods() {}

    /** The input's period, which must leave it time to take a reading. */
    public static Duration read(Settings table, Duration usual, Duration shortest) {
        Duration period = table.duration(KEY).orElse(usual);
        if (period.compareTo(shortest) < 0 || period.compareTo(LONGEST) > 0 || period.toNanos() % 1000 != 0) {
            throw table.error(
                    KEY, "must be whole microseconds, from \"" + text(shortest) + "\" to \"7d\" for this input.");
        }
        return period;
    }

    private static String text(Duration period) {
        return Input.unitOf(period) == TimeUnit.MILLISECONDS
                ? period.toMillis() + "ms"
                : period.toNanos() / 1000 + "us";
    }
}
