package dev.pith.agent.pace;

import java.time.LocalDate;
import java.util.concurrent.TimeUnit;

/**
 * A billing month as it stands at one moment. Times are milliseconds since the epoch.
 *
 * @param fromMillis where the budget's lines begin: the month's start, or when a budget was set that was already ahead
 *     of them
 * @param fromBytes what had been used by then
 */
public record Month(long startMillis, long endMillis, long nowMillis, long usedBytes, long fromMillis, long fromBytes) {
    static final long DAY_MILLIS = TimeUnit.DAYS.toMillis(1);

    Month(long startMillis, long endMillis, long nowMillis, long usedBytes) {
        this(startMillis, endMillis, nowMillis, usedBytes, startMillis, 0);
    }

    /** The month in which a time lies. */
    static Month around(long nowMillis, int billingDay, long usedBytes) {
        // Any day stands for its month. YearMonth would load the parsers of dates.
        LocalDate month = LocalDate.ofEpochDay(Math.floorDiv(nowMillis, DAY_MILLIS));
        if (nowMillis < startOf(month, billingDay)) {
            month = month.minusMonths(1);
        }
        return new Month(startOf(month, billingDay), startOf(month.plusMonths(1), billingDay), nowMillis, usedBytes);
    }

    public Month plus(long bytes) {
        return new Month(startMillis, endMillis, nowMillis, usedBytes + bytes, fromMillis, fromBytes);
    }

    /** So large a share of what a budget had left where its lines begin, on top of what was used by then. */
    double bytesAt(double share, long budgetBytes) {
        return fromBytes + share * Math.max(0, budgetBytes - fromBytes / Purpose.HEARTBEAT.line(1, true));
    }

    public long endDay() {
        return Math.floorDiv(endMillis, DAY_MILLIS);
    }

    double elapsedShare() {
        return Math.max(0, Math.min(1, (double) (nowMillis - fromMillis) / Math.max(1, endMillis - fromMillis)));
    }

    double seconds() {
        return (endMillis - startMillis) / 1e3;
    }

    double secondsLeft() {
        return Math.max(1, (endMillis - nowMillis) / 1e3);
    }

    private static long startOf(LocalDate month, int billingDay) {
        return month.withDayOfMonth(Math.min(billingDay, month.lengthOfMonth())).toEpochDay() * DAY_MILLIS;
    }
}
