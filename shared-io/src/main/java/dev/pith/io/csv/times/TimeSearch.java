package dev.pith.io.csv.times;

import dev.pith.io.cli.UserException;
import dev.pith.io.csv.CsvOptions;
import dev.pith.io.csv.layout.TableLayout;
import dev.pith.io.csv.lines.CellKind;
import dev.pith.io.csv.lines.CsvLine;
import dev.pith.io.text.Wording;
import dev.pith.io.time.CountUnit;
import dev.pith.io.time.TimeNames;
import dev.pith.io.time.TimePart;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the columns that hold the time. The surer signs are tried first. */
public final class TimeSearch {
    private static final int MAX_SOURCES = 4;

    private final TableLayout layout;
    private final CsvOptions options;
    private final TimeEvidence evidence;
    private final List<Integer> candidates;
    private final BareDigits digits;

    public TimeSearch(TableLayout layout, List<Integer> ignored, CsvOptions options) {
        this.layout = layout;
        this.options = options;
        evidence = new TimeEvidence(layout);
        // A column that never changes, such as the start of a session, is the last to be taken.
        candidates = IntStream.range(0, layout.width())
                .boxed()
                .filter(column -> !ignored.contains(column))
                .sorted(Comparator.comparing(evidence::isConstant))
                .toList();
        digits = new BareDigits(layout, evidence, candidates);
    }

    /**
     * The likeliest source, and then a few in other columns, in case it turns out to have gaps or to stand still.
     *
     * @param mayHaveNone whether to assume a period, rather than refuse, if no name even mentions a time
     */
    public Iterator<TimeSource> find(boolean mayHaveNone) {
        if (!options.timeColumns().isEmpty()) {
            return Stream.of(told(options.timeColumns().stream()
                            .map(name -> layout.column(name, "--time-column"))
                            .toList()))
                    .iterator();
        }
        if (options.period() != null) {
            return periodic();
        }
        Set<Integer> used = new HashSet<>();
        Iterator<TimeSource> sources = Stream.of(
                        all(this::isNormalForm),
                        dateAndClock(),
                        all(column -> evidence.hasDateAndClock(column) || isNamedEpoch(column)),
                        yearMonthDay().stream(),
                        candidates.stream()
                                .flatMap(column -> digits.fromShortDate(column).stream())
                                .map(this::calendar),
                        all(column -> column == 0 && layout.isStamped()),
                        all(column -> isNamedCount(column) && name(column).length() > 1 && !followsDate(column)),
                        all(evidence::hasDate),
                        all(column -> evidence.isClock(column) || evidence.isDottedClock(column)),
                        candidates.stream()
                                .flatMap(column -> digits.fromYear(column).stream())
                                .map(this::calendar),
                        all(column -> column == 0 && evidence.isEpoch(0)),
                        all(column -> isNamedCount(column) && !hasStep()),
                        all(this::isUnnamedEpoch),
                        all(this::isTimeAxis),
                        // Most lines have no time here, and the advice should be about those.
                        all(column -> layout.kinds().kind(column) == CellKind.TIME && TimeNames.isTime(name(column))))
                .flatMap(Function.identity())
                .filter(source -> Collections.disjoint(used, source.columns()) && used.addAll(source.columns()))
                .limit(MAX_SOURCES)
                .iterator();
        boolean timeless = mayHaveNone && candidates.stream().noneMatch(column -> TimeNames.mentionsTime(name(column)));
        if (!sources.hasNext() && !hasStep() && !timeless) {
            throw notFound();
        }
        return sources.hasNext() ? sources : periodic();
    }

    private Iterator<TimeSource> periodic() {
        return Stream.<TimeSource>of(new PeriodicTimes(layout, options)).iterator();
    }

    private boolean hasStep() {
        return layout.preamble().stepSeconds() != null;
    }

    /** Whether the column is the time of day of a date before it, and so counts nothing. */
    private boolean followsDate(int column) {
        return column > 0
                && evidence.isDateAlone(column - 1)
                && digits.withClock(TimeColumns.of(TimePart.DATE, column - 1))
                        .columns()
                        .contains(column);
    }

    private TimeSource told(List<Integer> columns) {
        if (columns.size() > TimeColumns.FIELDS.size()) {
            throw new UserException(
                    "A time has at most " + TimeColumns.FIELDS.size() + " columns. Give --time-column less often.");
        }
        if (columns.size() == 1) {
            return single(columns.get(0));
        }
        if (columns.size() == 2) {
            int date = evidence.isClock(columns.get(0)) ? 1 : 0;
            int clock = columns.get(1 - date);
            return calendar(TimeColumns.of(TimePart.DATE, columns.get(date))
                    .and(
                            evidence.isHour(clock) && evidence.clockPart(clock) == TimePart.CLOCK
                                    ? TimePart.HOUR
                                    : evidence.clockPart(clock),
                            clock));
        }
        TimeColumns fields = new TimeColumns();
        for (int i = 0; i < columns.size(); i++) {
            int column = columns.get(i);
            fields = fields.and(evidence.isClock(column) ? TimePart.CLOCK : TimeColumns.FIELDS.get(i), column);
        }
        return calendar(fields);
    }

    private Stream<TimeSource> all(IntPredicate test) {
        return candidates.stream().filter(test::test).map(this::single);
    }

    private TimeSource single(int column) {
        if (evidence.isNumeric(column) && (options.timeUnit() != null || !evidence.hasDate(column))) {
            return new CountedTimes(layout, column, options);
        }
        if (options.timeColumns().isEmpty() && evidence.isDateAlone(column)) {
            TimeColumns timed = digits.withClock(TimeColumns.of(TimePart.DATE, column));
            if (timed.columns().size() > 1) {
                return calendar(timed);
            }
        }
        return calendar(
                TimeColumns.of(evidence.isDottedClock(column) ? TimePart.DOTTED_CLOCK : TimePart.WHOLE, column));
    }

    /** Takes in the columns that follow with AM or PM, with the zone, or with thousandths that tell rows apart. */
    private TimeSource calendar(TimeColumns columns) {
        int next = columns.last() + 1;
        if (candidates.contains(next) && evidence.isSuffix(next)) {
            TimeColumns longer = columns.and(TimePart.SUFFIX, next);
            if (evidence.isDated(longer, true) || evidence.isClock(columns.last())) {
                return calendar(longer);
            }
        }
        if (candidates.contains(next)
                && CountUnit.named(name(next)) == CountUnit.MS
                && evidence.allMatch(next, "\\d{1,3}")) {
            TimeColumns finer = columns.and(TimePart.MILLISECOND, next);
            // A latency in a column of that name tells the odd pair of rows apart too, but not one row in four.
            long told = evidence.orderedTimes(finer);
            if (told > 0 && 3 * told >= 4 * evidence.orderedTimes(columns)) {
                return calendar(finer);
            }
        }
        return new CalendarTimes(layout, columns, options);
    }

    /** A first column named as in the normal form, unless it may be a time of day such as 12.30 beside a date. */
    private boolean isNormalForm(int column) {
        return column == 0
                && TimeNames.isNormalForm(name(0))
                && evidence.isNumeric(0)
                && (evidence.isEpoch(0)
                        || candidates.stream().noneMatch(other -> layout.kinds().kind(other) == CellKind.TIME));
    }

    private Stream<TimeSource> dateAndClock() {
        return candidates.stream()
                .sorted()
                .takeWhile(column -> !isRunningTime(column))
                .filter(evidence::isDateAlone)
                .flatMap(date -> withClock(TimeColumns.of(TimePart.DATE, date)).stream())
                .map(this::calendar);
    }

    private boolean isRunningTime(int column) {
        return evidence.hasDateAndClock(column) && !evidence.isDateAlone(column) && !evidence.isConstant(column);
    }

    private Optional<TimeSource> yearMonthDay() {
        return field(TimePart.YEAR, new TimeColumns())
                .flatMap(year -> field(TimePart.MONTH, year)
                        .flatMap(month -> field(TimePart.DAY, month))
                        .or(() -> field(TimePart.DAY_OF_YEAR, year)))
                .map(date -> calendar(withClock(date).orElseGet(() -> digits.withClock(date))));
    }

    /** The date with the nearest column that has a time of day, or else with columns of hours and less. */
    private Optional<TimeColumns> withClock(TimeColumns date) {
        return candidates.stream()
                .filter(column -> !date.columns().contains(column) && mayBeClockAfter(date.last(), column))
                .sorted(Comparator.comparing(column -> Math.abs(column - date.last() - 1)))
                .map(column -> date.and(evidence.clockPart(column), column))
                .filter(columns -> evidence.isDated(columns, true))
                .findFirst()
                .or(() -> field(TimePart.HOUR, date)
                        .filter(hour ->
                                evidence.isHour(hour.last()) && evidence.clockPart(hour.last()) == TimePart.CLOCK)
                        .map(hour -> field(TimePart.MINUTE, hour)
                                .map(minute -> field(TimePart.SECOND, minute).orElse(minute))
                                .orElse(hour)));
    }

    private boolean mayBeClockAfter(int date, int column) {
        String name = name(column);
        // A number such as 12.30 is a time of day only under a name that says so, and names no unit.
        return layout.kinds().kind(column) == CellKind.NUMBER
                ? TimeNames.isTime(name) && name.length() > 1 && TimeNames.unit(name) == null
                : evidence.isClock(column) || TimeNames.mentionsTime(name) || column == date + 1;
    }

    /** Adds the column of a field. A short name such as "min" may mean something else, and so must come next. */
    private Optional<TimeColumns> field(TimePart part, TimeColumns before) {
        return candidates.stream()
                .sorted()
                .filter(column -> name(column).equalsIgnoreCase(part.name())
                        || (TimeNames.isField(name(column), part)
                                && (before.columns().isEmpty() || column == before.last() + 1)))
                .findFirst()
                .map(column -> before.and(part, column));
    }

    private boolean isNamedEpoch(int column) {
        return TimeNames.mentionsTime(name(column)) && evidence.isEpoch(column);
    }

    private boolean isNamedCount(int column) {
        return evidence.isNumeric(column) && TimeNames.isTime(name(column));
    }

    /** An oscilloscope calls its first column X or nothing, and only the unit tells what it holds. */
    private boolean isTimeAxis(int column) {
        boolean axis = !layout.isNamed(column) || name(column).matches("(?i)x(?:[^a-z].*)?");
        boolean inSeconds = (axis && CountUnit.named(layout.unit(column)) != null)
                || Stream.of(name(column), layout.unit(column)).anyMatch("second"::equalsIgnoreCase);
        return column == layout.noteWidth() && evidence.isNumeric(column) && (inSeconds || column > 0);
    }

    /** A large counter looks like seconds since 1970, so those count only at an end of the table. */
    private boolean isUnnamedEpoch(int column) {
        boolean atAnEnd = column == 0 || (column == layout.kinds().usedWidth() - 1 && !layout.isNamed(column));
        return atAnEnd ? evidence.isEpoch(column) : evidence.isFineEpoch(column) && !evidence.isConstant(column);
    }

    private String name(int column) {
        return layout.name(column);
    }

    private UserException notFound() {
        List<CsvLine> rows = layout.kinds().rows();
        for (int column : candidates) {
            if (TimeNames.isTime(name(column)) && !rows.isEmpty()) {
                String cell = rows.stream()
                        .map(row -> row.cell(column))
                        .filter(text -> CellKind.of(text) == CellKind.TEXT)
                        .findFirst()
                        .orElse(rows.get(0).cell(column));
                return new UserException(layout.fileName() + " has "
                        + (cell.isEmpty()
                                ? "no times"
                                : "times that Pith cannot read, such as " + Wording.quote(cell) + ",")
                        + " in " + Wording.quote(name(column))
                        + ". Save them as 2024-01-31 08:00:00, or have times made with --period and --start.");
            }
        }
        return new UserException(layout.fileName() + " has no column that looks like the time. Name it with"
                + " --time-column; or, if there is none, give the time from row to row, such as --period 1s"
                + " (and --start 2024-01-31T08:00:00Z).");
    }
}
