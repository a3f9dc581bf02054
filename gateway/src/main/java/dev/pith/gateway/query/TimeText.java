package dev.pith.gateway.query;

import dev.pith.io.time.CountUnit;
import dev.pith.io.time.Timestamps;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the end of a range: an ISO 8601 date or time, or a count since the epoch. */
public final class TimeText {
    private static final Pattern COUNT = Pattern.compile("(-?[0-9]{1,22}(?:\\.[0-9]{1,9})?)(s|ms|us|ns)?");

    /** An offset may start with a space, which is what an unescaped plus sign becomes in a query. */
    private static final Pattern SPACE_FOR_PLUS = Pattern.compile("(:\\d\\d(?:\\.\\d+)?) (\\d\\d(?::?\\d\\d)?)$");

    private static final BigDecimal YEAR_10000_MILLIS = BigDecimal.valueOf(253_402_300_800_000L);

    /** No log is dated so few seconds after 1970. A poller that asks for its last time plus 1 starts with one. */
    private static final long MIN_SLIP = 100_000_000;

    private static final Pattern BARE_COUNT = Pattern.compile("0*([1-9][0-9]{0,13})(\\.[0-9]+)?");
    private static final Pattern COMPACT_DATE = Pattern.compile(
            "((?:19|20)\\d\\d)(?:(0[1-9]|1[0-2])(?:([0-3]\\d)(?:([0-2]\\d)([0-5]\\d)?([0-5]\\d)?)?)?)?");

    private TimeText() {}

    /**
     * Refuses a bare number that was surely meant as seconds or as a date: as milliseconds it lies in 1970 or spells a
     * date, and there are no rows in the year that it names.
     *
     * @param text null if none was given
     * @param hasRows whether the streams that are asked about have rows in a range
     */
    public static void refuseSlip(String name, @Nullable String text, Predicate<TimeRange> hasRows) {
        Matcher count = BARE_COUNT.matcher(Objects.requireNonNullElse(text, ""));
        if (!count.matches()) {
            return;
        }
        long millis = Long.parseLong(count.group(1));
        int year = Instant.ofEpochMilli(millis).atZone(ZoneOffset.UTC).getYear();
        Matcher date = COMPACT_DATE.matcher(count.group());
        Window years = Window.parse("12mo", null);
        if (((year != 1970 || millis < MIN_SLIP) && !date.matches())
                || hasRows.test(new TimeRange(years.startOf(millis), years.endOf(millis)))) {
            return;
        }
        String start =
                name + "=" + text + " counts milliseconds, and so lies in " + year + ", where there are no rows. ";
        List<String> spellings = new ArrayList<>();
        if (date.matches()) {
            spellings.add(name + "=" + isoOf(date) + " for a date");
        }
        if (year == 1970) {
            spellings.add(name + "=" + text + "s for seconds");
        }
        throw QueryException.invalid(start + "Write " + String.join(", or ", spellings) + ".");
    }

    private static String isoOf(Matcher date) {
        String day = date.group(1) + "-" + Objects.requireNonNullElse(date.group(2), "01") + "-"
                + Objects.requireNonNullElse(date.group(3), "01");
        return date.group(4) == null
                ? day
                : day + "T" + date.group(4) + ":" + Objects.requireNonNullElse(date.group(5), "00") + ":"
                        + Objects.requireNonNullElse(date.group(6), "00");
    }

    /**
     * Rounds up to a whole millisecond. Both ends of a range do, so ranges that meet never share or skip a row.
     *
     * @param name the parameter, for messages
     * @param zone that of a date or time which names none
     */
    public static long toMillis(String name, String text, ZoneId zone) {
        Matcher count = COUNT.matcher(text);
        if (count.matches()) {
            CountUnit unit = CountUnit.valueOf(
                    Objects.requireNonNullElse(count.group(2), "ms").toUpperCase(Locale.ROOT));
            BigDecimal millis = unit.toNanos(new BigDecimal(count.group(1))).movePointLeft(6);
            if (millis.abs().compareTo(YEAR_10000_MILLIS) > 0) {
                throw QueryException.invalid(
                        name + "=" + text + " lies beyond the year 9999. A number counts milliseconds: "
                                + "end it in us or ns for a finer unit, or leave " + name + " out for an open range.");
            }
            return millis.setScale(0, RoundingMode.CEILING).longValueExact();
        }
        try {
            Instant time = Timestamps.ofIso(SPACE_FOR_PLUS.matcher(text).replaceFirst("$1+$2"), zone);
            if (time != null) {
                return time.plusNanos(999_999).toEpochMilli();
            }
        } catch (DateTimeException e) {
            throw QueryException.invalid(name + "=" + text + " names no such date, time or offset. Check each part.");
        }
        throw QueryException.invalid(name + "=" + text + " is not a time. Give one such as 2026-03-01, "
                + "2026-03-01T12:00:00Z, 1772366400000 (epoch milliseconds) or 1772366400s.");
    }
}
