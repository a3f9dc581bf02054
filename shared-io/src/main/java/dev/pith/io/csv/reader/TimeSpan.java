package dev.pith.io.csv.reader;

import dev.pith.io.cli.UserException;
import dev.pith.io.text.Wording;
import dev.pith.io.time.CountUnit;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;

/** The earliest and the latest of a file's times, and the coarsest unit that holds them all exactly. */
@SuppressWarnings("JavaInstantGetSecondsGetNano") // The fraction alone tells the unit.
final class TimeSpan {
    private Instant earliest = Instant.MAX;
    private Instant latest = Instant.MIN;
    private Instant previous = Instant.MIN;
    private long count;
    private long repeatCount;
    private long backCount;
    private TimeUnit unit;

    TimeSpan(TimeUnit coarsest) {
        unit = coarsest;
    }

    void add(Instant time) {
        int order = time.compareTo(previous);
        count++;
        repeatCount += order == 0 ? 1 : 0;
        backCount += order < 0 ? 1 : 0;
        previous = time;
        earliest = time.isBefore(earliest) ? time : earliest;
        latest = time.isAfter(latest) ? time : latest;
        int nanos = time.getNano();
        if (nanos != 0 && nanos % unit.toNanos(1) != 0) {
            unit = nanos % 1000 == 0 ? TimeUnit.MICROSECONDS : TimeUnit.NANOSECONDS;
        }
    }

    TimeUnit unit() {
        return unit;
    }

    long toCount(Instant time) {
        // An overflow wraps, and checkFits finds it.
        return time.getEpochSecond() * unit.convert(1, TimeUnit.SECONDS)
                + unit.convert(time.getNano(), TimeUnit.NANOSECONDS);
    }

    void checkFits(String fileName) {
        for (Instant end : new Instant[] {earliest, latest}) {
            if (!isEmpty() && !Duration.of(toCount(end), unit.toChronoUnit()).equals(sinceEpoch(end))) {
                throw new UserException(fileName + " has a time at " + end + ", too far from 1970 for 64 bits at the"
                        + " precision of its times. Check --time-unit, or mend that time.");
            }
        }
    }

    /** How many times equal the one before. */
    long repeatCount() {
        return repeatCount;
    }

    /** Whether the times are dates of our age, and no count from some start. */
    boolean isRecent() {
        return !isEmpty() && CountUnit.ofEpoch((double) latest.getEpochSecond()) == CountUnit.S;
    }

    String describe(boolean withOrder) {
        long notLater = repeatCount + backCount;
        String disorder = "";
        if (withOrder && notLater > 0) {
            disorder = notLater == count - 1 && backCount > repeatCount
                    ? " (newest first)"
                    : " (" + Wording.count(notLater, "row") + " no later than the row before)";
        }
        return isEmpty() ? "" : ", " + earliest + " to " + latest + disorder;
    }

    private boolean isEmpty() {
        return latest.isBefore(earliest);
    }

    private static Duration sinceEpoch(Instant time) {
        return Duration.ofSeconds(time.getEpochSecond(), time.getNano());
    }
}
