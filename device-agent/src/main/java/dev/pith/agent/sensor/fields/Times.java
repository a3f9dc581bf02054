package dev.pith.agent.sensor.fields;

import dev.pith.agent.sensor.fields.FieldSettings.CountUnit;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Pattern;

/** Reads the time that a source gives its rows. */
final class Times {
    private static final Pattern NUMBER = Pattern.compile("-?\\d{1,19}(\\.\\d{1,19})?([eE]\\+?\\d{1,2})?");

    /** From 1973 to 5138, each unit gives a count of its own size. A smaller one is more likely an uptime. */
    private static final int FEWEST_DIGITS_OF_SECONDS = 9;

    private Times() {}

    /** Nanoseconds since the epoch, from a count or an ISO 8601 time. One without a zone is in this machine's. */
    static OptionalLong epochNanos(String field, String text, Optional<CountUnit> unit) {
        try {
            if (NUMBER.matcher(text).matches()) {
                BigDecimal count = new BigDecimal(text);
                return unit.or(() -> unitOf(field, count)).stream()
                        .mapToLong(known -> count.movePointRight(known.digitsToNanos)
                                .setScale(0, RoundingMode.HALF_EVEN)
                                .longValueExact())
                        .findFirst();
            }
            TemporalAccessor time = DateTimeFormatter.ISO_DATE_TIME.parseBest(
                    text.replaceFirst(" ", "T").replaceFirst(" ?([-+]\\d\\d):?(\\d\\d)$", "$1:$2"),
                    ZonedDateTime::from,
                    LocalDateTime::from);
            Instant instant =
                    Instant.from(time instanceof LocalDateTime local ? local.atZone(ZoneId.systemDefault()) : time);
            return OptionalLong.of(Duration.between(Instant.EPOCH, instant).toNanos());
        } catch (DateTimeException | ArithmeticException e) {
            return OptionalLong.empty();
        }
    }

    private static Optional<CountUnit> unitOf(String field, BigDecimal count) {
        if (field.endsWith("_us") || field.endsWith("_ns")) {
            return Optional.of(field.endsWith("_us") ? CountUnit.US : CountUnit.NS);
        }
        int surplusDigits = count.precision() - count.scale() - FEWEST_DIGITS_OF_SECONDS;
        if (surplusDigits < 0) {
            return Optional.empty();
        }
        return Arrays.stream(CountUnit.values()).skip(surplusDigits / 3).findFirst();
    }
}
