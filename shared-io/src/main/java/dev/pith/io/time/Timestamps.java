package dev.pith.io.time;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a time that stands alone. With no column of others to settle a doubt, only the sure spellings will do. */
public final class Timestamps {
    private static final Pattern ISO = Pattern.compile("\\d{4}-\\d\\d-\\d\\d(?:[Tt ]\\d\\d:\\d\\d.*)?");
    private static final Pattern NUMBER = Pattern.compile("-?\\d{1,19}(\\.\\d{1,19})?([eE]\\+?\\d{1,2})?");
    private static final List<CountUnit> BY_SIZE = List.of(CountUnit.S, CountUnit.MS, CountUnit.US, CountUnit.NS);

    /** From 1973 to 5138, each unit gives a count of its own size. A smaller one is more likely an uptime. */
    private static final int FEWEST_DIGITS_OF_SECONDS = 9;

    private Timestamps() {}

    /**
     * An ISO 8601 date or time, or null if the text is none.
     *
     * @param otherwise the zone of a time that names none
     * @throws DateTimeException if there is no such date or offset
     */
    public static @Nullable Instant ofIso(String text, ZoneId otherwise) {
        return ofIso(text, new LocalTimes(otherwise, null));
    }

    private static @Nullable Instant ofIso(String text, LocalTimes otherwise) {
        if (!ISO.matcher(text).matches()) {
            return null;
        }
        TimeCell time = TimeCell.parse(text);
        if (time == null) {
            return null;
        }
        LocalDate date = time.isoDate();
        ZoneId zone = time.zone().isEmpty() ? null : TimeSpelling.offset(time.zone());
        if (date == null || (zone == null && !time.zone().isEmpty())) {
            throw new DateTimeException(text + " names no such date or offset");
        }
        return zone == null
                ? otherwise.next(time.on(date))
                : time.on(date).atZone(zone).toInstant();
    }

    /**
     * Nanoseconds since 1970, from a count or an ISO 8601 date and time.
     *
     * @param field the name of what holds the time, which may end in its unit
     * @param local reads a time without a zone
     */
    public static OptionalLong epochNanos(String field, String text, Optional<CountUnit> unit, LocalTimes local) {
        try {
            if (isDigits(text) || NUMBER.matcher(text).matches()) {
                BigDecimal count = new BigDecimal(text);
                CountUnit known = unit.isPresent() ? unit.get() : unitOf(field, count);
                return known == null
                        ? OptionalLong.empty()
                        : OptionalLong.of(known.toNanos(count)
                                .setScale(0, RoundingMode.HALF_EVEN)
                                .longValueExact());
            }
            Instant instant = text.contains(":") ? ofIso(text, local) : null;
            return instant == null
                    ? OptionalLong.empty()
                    : OptionalLong.of(Duration.between(Instant.EPOCH, instant).toNanos());
        } catch (DateTimeException | ArithmeticException e) {
            return OptionalLong.empty();
        }
    }

    /** The usual case, which is worth sparing the pattern. */
    private static boolean isDigits(String text) {
        int at = 0;
        while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
            at++;
        }
        return at == text.length() && at > 0 && at <= 19;
    }

    private static @Nullable CountUnit unitOf(String field, BigDecimal count) {
        if (field.endsWith("_us") || field.endsWith("_ns")) {
            return field.endsWith("_us") ? CountUnit.US : CountUnit.NS;
        }
        int surplusDigits = count.precision() - count.scale() - FEWEST_DIGITS_OF_SECONDS;
        return surplusDigits < 0 || surplusDigits / 3 >= BY_SIZE.size() ? null : BY_SIZE.get(surplusDigits / 3);
    }
}
