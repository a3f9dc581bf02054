package dev.pith.agent.running;

import java.util.concurrent.TimeUnit;

/**
 * How long the gateway should expect to wait for one input's rows. It starts from the period, and follows the rows. When
 * they stay away it grows in large steps, each of which the gateway is told, so silence means that the device is gone.
 */
final class RowForecast {
    private static final long STEP_FACTOR = 4;
    private static final long MAX_GRACE_NANOS = TimeUnit.MINUTES.toNanos(2);
    private static final long SHORTEST_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final long LONGEST_NANOS = TimeUnit.DAYS.toNanos(1);

    private long rows;
    private long lastRowNanos;
    private long pauseNanos;

    RowForecast(long nowNanos) {
        lastRowNanos = nowNanos;
    }

    /**
     * The longest pause to expect between rows.
     *
     * @param periodNanos 0 for an input that sets its own pace
     */
    long step(long nowNanos, long rowCount, long periodNanos) {
        long silentNanos = nowNanos - lastRowNanos;
        if (rowCount != rows) {
            // A source that is not polled may pause as long again, and is believed to be quicker only bit by bit.
            pauseNanos = periodNanos > 0 || rows == 0 ? 0 : Math.max(silentNanos, pauseNanos - pauseNanos / 4);
            rows = rowCount;
            lastRowNanos = nowNanos;
            silentNanos = 0;
        }
        pauseNanos = Math.max(pauseNanos, Math.max(periodNanos, SHORTEST_NANOS));
        if (silentNanos > pauseNanos + Math.min(pauseNanos / 4 + SHORTEST_NANOS, MAX_GRACE_NANOS)) {
            pauseNanos = Math.max(periodNanos, Math.min(STEP_FACTOR * silentNanos, LONGEST_NANOS));
        }
        return pauseNanos;
    }
}
