package dev.pith.gateway.query;

import java.util.concurrent.TimeUnit;

/** The times from {@code fromMillis} up to, but not including, {@code toMillis}, both counted from the epoch. */
public record TimeRange(long fromMillis, long toMillis) {
    public static final TimeRange ALL = new TimeRange(Long.MIN_VALUE, Long.MAX_VALUE);

    /** Some 146 million years. Times beyond it count as lying there, so that sums of times cannot overflow. */
    private static final long HORIZON_MILLIS = 1L << 62;

    public TimeRange {
        if (fromMillis > toMillis) {
            throw QueryException.invalid("The range ends before it starts. Swap from and to.");
        }
    }

    /** The millisecond in which a row's time lies. */
    public static long millisOf(long time, TimeUnit unit) {
        long millis = switch (unit) {
            case NANOSECONDS -> Math.floorDiv(time, 1_000_000L);
            case MICROSECONDS -> Math.floorDiv(time, 1_000L);
            default -> unit.toMillis(time);
        };
        return Math.max(-HORIZON_MILLIS, Math.min(HORIZON_MILLIS, millis));
    }

    public boolean contains(long millis) {
        return millis >= fromMillis && millis < toMillis;
    }
}
