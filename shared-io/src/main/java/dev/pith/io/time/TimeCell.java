package dev.pith.io.time;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.Year;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date, a time of day or both, as written: before it is known whether the day or the month comes first.
 *
 * @param nanoOfDay -1 if there is no time of day
 * @param zone an offset or a zone's short name; empty if there is none
 */
public record TimeCell(@Nullable DateFields date, long nanoOfDay, String zone) {
    private static final int MAX_CHARS = 80;
    private static final int NANO_DIGITS = 9;
    private static final long NANOS_IN_A_DAY = TimeUnit.DAYS.toNanos(1);

    private static final Pattern DATE = Pattern.compile(
            "(\\d{4}|\\d{1,2})([-/.\u5E74]) ?(\\d{1,2})(?:\\2|\u6708) ?(\\d{4}|\\d{1,2})(?!\\d)[.\u65E5]?");
    private static final Pattern PACKED_DATE = Pattern.compile("((?:19|20)\\d\\d)()([01]\\d)([0-3]\\d)");
    private static final String ZONE = " *(?:([AP])(?:\\.?M\\.?|(?!\\p{L})))?(?: ?Uhr)?"
            + " *(?:(?:UTC|GMT)? ?([-+]\\d{1,2}(?::?\\d\\d)?)(?: *[\\[(].*[\\])]| [A-Z]{3,4})?|(Z|[A-Z]{2,4})(?:\\[.*])?)?";
    private static final String JOINT = "(?: *(?:[T_,:@-]|at)? *)";
    private static final Pattern CLOCK_ALONE =
            Pattern.compile("(\\d{1,2}):(\\d{1,2})(?::(\\d{1,2})" + fraction() + ")?" + ZONE, Pattern.CASE_INSENSITIVE);

    // 12.3 is no time of day: it may be 12.30, shortened by a spreadsheet.
    private static final Pattern CLOCK = Pattern.compile(
            JOINT + "(\\d{1,2})(?:[:h-]|\\.(?!\\d$))(\\d{1,2})(?:(?:[:.]|(?<=-\\d\\d)-)(\\d{1,2})" + fraction() + ")?"
                    + ZONE,
            Pattern.CASE_INSENSITIVE);
    private static final Pattern PACKED_CLOCK = Pattern.compile(
            JOINT + "(?<! (?=\\d\\d$))(\\d\\d)(?:(\\d\\d)(?:(\\d\\d)" + fraction() + ")?)?" + ZONE,
            Pattern.CASE_INSENSITIVE);

    /**
     * The three numbers of a date in the order written.
     *
     * @param mark what stood between them
     */
    public record DateFields(int first, int second, int third, String mark) {
        private static final int LEAST_FULL_YEAR = 100;

        /** Whether the numbers are the same, whatever stands between them. */
        public boolean isSameAs(@Nullable DateFields other) {
            return other != null && first == other.first && second == other.second && third == other.third;
        }

        public boolean startsWithYear() {
            return first >= LEAST_FULL_YEAR;
        }

        /** Null if there is no such day. A full year in front overrules the order. */
        public @Nullable LocalDate in(DateOrder order) {
            return switch (startsWithYear() ? DateOrder.YMD : order) {
                case DMY -> day(third, second, first);
                case MDY -> day(third, first, second);
                case YMD -> day(first, second, third);
            };
        }

        private static @Nullable LocalDate day(int writtenYear, int month, int day) {
            int year = TimeSpelling.fullYear(writtenYear);
            boolean exists = month >= 1
                    && month <= 12
                    && day >= 1
                    && day <= Month.of(month).length(Year.isLeap(year));
            return exists ? LocalDate.of(year, month, day) : null;
        }
    }

    /** Null if the text is no time. */
    public static @Nullable TimeCell parse(String text) {
        TimeCell common = FastTimeScanner.parse(text);
        return common != null ? common : parseAnySpelling(text);
    }

    static @Nullable TimeCell parseAnySpelling(String written) {
        if (written.length() > MAX_CHARS || written.chars().noneMatch(Character::isDigit)) {
            return null;
        }
        String text = TimeSpelling.withAmOrPm(written);
        TimeCell time = parseDigits(text);
        return time != null ? time : parseDigits(TimeSpelling.simplify(text));
    }

    public boolean hasClock() {
        return nanoOfDay >= 0;
    }

    /** The date, if it exists and starts with its full year. */
    public @Nullable LocalDate isoDate() {
        return date != null && date.startsWithYear() ? date.in(DateOrder.YMD) : null;
    }

    /** The time of day, or else the start, of a day. */
    public LocalDateTime on(LocalDate day) {
        return nanoOfDay >= 0 && nanoOfDay < NANOS_IN_A_DAY
                ? day.atTime(LocalTime.ofNanoOfDay(nanoOfDay))
                : day.atStartOfDay().plusNanos(Math.max(0, nanoOfDay));
    }

    private static @Nullable TimeCell parseDigits(String text) {
        Matcher date = DATE.matcher(text);
        if (!date.lookingAt()) {
            date = PACKED_DATE.matcher(text);
            if (!date.lookingAt()) {
                return withClock(null, CLOCK_ALONE.matcher(text));
            }
        }
        DateFields fields = new DateFields(number(date, 1), number(date, 3), number(date, 4), date.group(2));
        String rest = text.substring(date.end());
        if (rest.isEmpty()) {
            return new TimeCell(fields, -1, "");
        }
        TimeCell time = withClock(fields, CLOCK.matcher(rest));
        return time != null ? time : withClock(fields, PACKED_CLOCK.matcher(rest));
    }

    private static @Nullable TimeCell withClock(@Nullable DateFields date, Matcher clock) {
        if (!clock.matches()) {
            return null;
        }
        int hour = number(clock, 1);
        int minute = number(clock, 2);
        int second = number(clock, 3);
        String half = clock.group(5);
        // 24:00 ends a day, and second 60 is a leap second: both run on into what follows.
        if (minute > 59 || second > 60 || hour > (half != null ? 12 : 24) || (hour == 24 && minute + second > 0)) {
            return null;
        }
        if (half != null) {
            hour = hour % 12 + (half.equalsIgnoreCase("P") ? 12 : 0);
        }
        String fraction = clock.group(4) != null ? clock.group(4) : "";
        int nanos = Integer.parseInt((fraction + "0".repeat(NANO_DIGITS)).substring(0, NANO_DIGITS));
        String zone = clock.group(6) != null ? clock.group(6) : clock.group(7);
        return new TimeCell(
                date, TimeUnit.SECONDS.toNanos(hour * 3600L + minute * 60L + second) + nanos, zone != null ? zone : "");
    }

    /** After a colon only three digits will do, since :5 may be five thousandths or five tenths. */
    private static String fraction() {
        return "(?:(?:[.,]|:(?=\\d{3}))(\\d+))?";
    }

    private static int number(Matcher parts, int group) {
        return parts.group(group) != null ? Integer.parseInt(parts.group(group)) : 0;
    }
}
