package dev.pith.io.csv.times;

import dev.pith.io.cli.UserException;
import dev.pith.io.csv.CsvOptions;
import dev.pith.io.csv.layout.TableLayout;
import dev.pith.io.csv.lines.BadLine;
import dev.pith.io.csv.lines.CellKind;
import dev.pith.io.csv.lines.CsvLine;
import dev.pith.io.text.Wording;
import dev.pith.io.time.DateOrder;
import dev.pith.io.time.TimeCell;
import dev.pith.io.time.TimeNames;
import dev.pith.io.time.TimeSpelling;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Times written as a date and a time of day: in one column, in two, or in one for each of year, month, day and so on. */
final class CalendarTimes implements TimeSource {
    private static final Pattern OFFSET_IN_NAME = Pattern.compile("(?:UTC|GMT) ?([-+]\\d{1,2}(?::?\\d\\d)?)?");
    private static final long HALF_A_DAY_NANOS = TimeUnit.HOURS.toNanos(12);

    private static final Map<String, String> LIKELY_PLACES = Map.of(
            "PST", "America/Los_Angeles", "CST", "America/Chicago", "CDT", "America/Chicago", "IST", "Asia/Kolkata");

    private final TableLayout layout;
    private final CsvOptions options;
    private final TimeColumns columns;
    private final @Nullable ZoneId zone;
    private final @Nullable TimeCell start;
    private final @Nullable DateOrder namedOrder;
    private final DateOrderSurvey orders = new DateOrderSurvey();
    private DateOrder order = DateOrder.YMD;
    private long datedCount;
    private long undatedCount;
    private long localCount;
    private String unorderedExample = "";
    private String unknownZone = "";
    private String lastZone = "";
    private @Nullable ZoneOffset lastOffset;

    private LocalClock clock;
    private long daysPassed;
    private long previousNanoOfDay;

    // A row that is surveyed is often read next.
    private @Nullable CsvLine lastLine;
    private String lastText = "";
    private @Nullable TimeCell lastTime;

    // Most rows have the date of the row before.
    private TimeCell.@Nullable DateFields lastFields;
    private @Nullable LocalDate lastDate;
    private long lastMidnightSecond;

    CalendarTimes(TableLayout layout, TimeColumns columns, CsvOptions options) {
        this.layout = layout;
        this.columns = columns;
        this.options = options;
        zone = options.timeZone() != null ? options.timeZone() : offsetIn(names());
        clock = new LocalClock(zone);
        start = LocalClock.start(options, layout.preamble());
        int first = columns.columns().get(0);
        namedOrder = TimeNames.dateOrder(layout.name(first) + " " + layout.unit(first));
    }

    @Override
    public List<Integer> columns() {
        return columns.columns();
    }

    @Override
    public void survey(CsvLine line) {
        TimeCell time = parse(line);
        if (time == null) {
            return;
        }
        TimeCell.DateFields date = time.date();
        datedCount += date != null ? 1 : 0;
        undatedCount += date != null ? 0 : 1;
        if (date != null && !date.startsWithYear()) {
            orders.add(date, time);
            unorderedExample = unorderedExample.isEmpty() ? lastText : unorderedExample;
        }
        if (offset(time) == null) {
            localCount++;
            unknownZone = time.zone().isEmpty() ? unknownZone : time.zone();
        }
    }

    @Override
    public List<Object> settle(boolean decimalComma) {
        String source = layout.fileName() + " has ";
        if (isUndated() && start == null && !layout.isStamped() && !options.paceOnly()) {
            throw new UserException(source + "times of day in " + names()
                    + ", but no date. Give the first row's date, such as --start 2024-01-31.");
        }
        if (!unknownZone.isEmpty() && zone == null && !options.paceOnly()) {
            throw new UserException(source + "times in zone " + Wording.quote(unknownZone)
                    + ", which does not tell one offset. Name the place, such as --time-zone "
                    + LIKELY_PLACES.getOrDefault(unknownZone, "Europe/London") + ".");
        }
        if (!unorderedExample.isEmpty()) {
            DateOrder settled =
                    options.dateOrder() != null ? options.dateOrder() : orders.settle(namedOrder, options.paceOnly());
            if (settled == null) {
                throw new UserException(source + "dates such as " + Wording.quote(unorderedExample) + ", and none shows"
                        + " which number is the day. Give --date-order dmy (day first), mdy (month first) or ymd.");
            }
            order = settled;
        }
        return List.of(order, isUndated());
    }

    @Override
    public void rewind() {
        clock = new LocalClock(zone);
        lastFields = null;
        daysPassed = 0;
        previousNanoOfDay = -1;
    }

    @Override
    public Instant read(CsvLine line) throws BadLine {
        TimeCell time = parse(line);
        if (time == null || (time.date() == null) != isUndated()) {
            throw notATime(line);
        }
        TimeCell.DateFields fields = time.date();
        if (fields == null || !fields.isSameAs(lastFields)) {
            lastFields = fields;
            lastDate = fields != null ? fields.in(order) : dayOf(time);
            lastMidnightSecond = lastDate != null ? TimeUnit.DAYS.toSeconds(lastDate.toEpochDay()) : 0;
        }
        LocalDate date = lastDate;
        if (date == null) {
            throw new BadLine("there is no date " + Wording.quote(lastText)
                    + (unorderedExample.isEmpty() ? "" : " with the " + order.words()));
        }
        ZoneOffset written = offset(time);
        ZoneOffset offset = written != null ? written : clock.fixedOffset();
        return offset != null
                ? Instant.ofEpochSecond(lastMidnightSecond - offset.getTotalSeconds(), Math.max(0, time.nanoOfDay()))
                : clock.toInstant(time.on(date));
    }

    @Override
    public String describe() {
        String text = "time from " + names();
        if (!unorderedExample.isEmpty()) {
            text += ", " + order.words() + (orders.wasAssumed() ? " assumed (see --date-order)" : "");
        }
        if (isUndated()) {
            text += start == null
                    ? ", NO DATE, so from 1970-01-01 (see --start)"
                    : options.start() != null ? " and --start" : " and the date above the table";
        }
        return text + (localCount > 0 ? ", " + LocalClock.describe(zone) : "");
    }

    private boolean isUndated() {
        return undatedCount > datedCount;
    }

    /** The day of a time that has none: a step of more than half a day backwards has passed midnight. */
    private LocalDate dayOf(TimeCell time) {
        if (previousNanoOfDay - time.nanoOfDay() > HALF_A_DAY_NANOS) {
            daysPassed++;
        }
        previousNanoOfDay = time.nanoOfDay();
        return (start != null ? Objects.requireNonNull(start.isoDate()) : LocalDate.EPOCH).plusDays(daysPassed);
    }

    @SuppressWarnings("ReferenceEquality") // Comparing the cells would cost as much as reading them.
    private @Nullable TimeCell parse(CsvLine line) {
        if (line != lastLine) {
            lastLine = line;
            lastText = columns.join(line);
            lastTime = TimeCell.parse(lastText);
        }
        return lastTime;
    }

    private BadLine notATime(CsvLine line) {
        return new BadLine(
                CellKind.of(line.cell(columns().get(0))) == CellKind.EMPTY
                        ? "it has no time"
                        : Wording.quote(lastText) + " is not a time like the others");
    }

    private String names() {
        return String.join(
                " + ",
                columns().stream()
                        .map(column -> Wording.quote(layout.name(column)))
                        .toList());
    }

    private @Nullable ZoneOffset offset(TimeCell time) {
        if (!time.zone().equals(lastZone)) {
            lastZone = time.zone();
            lastOffset = lastZone.isEmpty() ? null : TimeSpelling.offset(lastZone);
        }
        return lastOffset;
    }

    private static @Nullable ZoneId offsetIn(String name) {
        Matcher found = OFFSET_IN_NAME.matcher(name);
        if (!found.find()) {
            return null;
        }
        return found.group(1) != null ? TimeSpelling.offset(found.group(1)) : ZoneId.of("UTC");
    }
}
