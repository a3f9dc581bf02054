package dev.pith.io.csv;

import dev.pith.io.cli.UserException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the columns that hold the time, from their names and a sample of their cells. */
final class TimeSearch {
    private static final List<String> FIELDS = List.of("year", "month", "day", "hour", "minute", "second");
    private static final int DATE_FIELDS = 3;

    private final Layout layout;
    private final CsvOptions options;
    private final List<Line> rows;
    private final List<Integer> candidates;

    TimeSearch(Layout layout, List<Integer> ignored, CsvOptions options) {
        this.layout = layout;
        this.options = options;
        rows = layout.kinds().rows();
        // A column that never changes, such as the start of a session, is the last to be taken.
        candidates = IntStream.range(0, layout.width())
                .boxed()
                .filter(column -> !ignored.contains(column))
                .sorted(Comparator.comparing(this::isConstant))
                .toList();
    }

    TimeSource find() {
        if (!options.timeColumns.isEmpty()) {
            return named(options.timeColumns.stream()
                    .map(name -> layout.column(name, "--time-column"))
                    .toList());
        }
        if (options.period != null) {
            return new PeriodicTimes(LocalClock.start(options), options.period);
        }
        return normalForm()
                .or(this::dateAndClock)
                .or(() -> first(column -> isDated(List.of(column), true) || isNamedEpoch(column)))
                .or(this::fields)
                .or(() -> first(column -> isNumeric(column)
                        && TimeNames.isTime(layout.name(column))
                        && layout.name(column).length() > 1))
                .or(() -> first(column -> isDated(List.of(column), false)))
                .or(() -> first(this::isClock))
                .or(() -> first(column -> isNumeric(column) && TimeNames.isTime(layout.name(column))))
                .or(() -> first(this::isUnnamedEpoch))
                .orElseThrow(this::notFound);
    }

    private TimeSource named(List<Integer> columns) {
        if (columns.size() > FIELDS.size()) {
            throw new UserException("A time has at most " + FIELDS.size() + " columns. Give --time-column less often.");
        }
        if (columns.size() == 1) {
            return single(columns.get(0));
        }
        boolean clockFirst = columns.size() == 2 && isClock(columns.get(0));
        return new CalendarTimes(layout, clockFirst ? List.of(columns.get(1), columns.get(0)) : columns, options);
    }

    private TimeSource single(int column) {
        boolean counted = isNumeric(column) && (options.timeUnit != null || !isDated(List.of(column), false));
        return counted
                ? new CountedTimes(layout, column, options)
                : new CalendarTimes(layout, List.of(column), options);
    }

    private Optional<TimeSource> first(IntPredicate test) {
        return candidates.stream().filter(test::test).findFirst().map(this::single);
    }

    /** A first column named as in the normal form is the time, unless it is a time of day such as 12.30 beside a date. */
    private Optional<TimeSource> normalForm() {
        boolean normal = candidates.contains(0)
                && TimeNames.isNormalForm(layout.name(0))
                && isNumeric(0)
                && candidates.stream()
                        .noneMatch(column -> layout.kinds().kind(column) == CellKind.TIME
                                && !most(row -> Layout.isEpoch(row.cell(0))));
        return normal ? Optional.of(new CountedTimes(layout, 0, options)) : Optional.empty();
    }

    private Optional<TimeSource> dateAndClock() {
        for (int date : candidates.stream().sorted().filter(this::isDateAlone).toList()) {
            Optional<List<Integer>> pair = candidates.stream()
                    .filter(clock -> clock != date && mayBeClockOf(date, clock))
                    .sorted(Comparator.comparing(clock -> Math.abs(clock - date - 1)))
                    .map(clock -> List.of(date, clock))
                    .filter(columns -> isDated(columns, true))
                    .findFirst();
            if (pair.isPresent() && !hasFullTimeBefore(date)) {
                return Optional.of(new CalendarTimes(layout, pair.get(), options));
            }
        }
        return Optional.empty();
    }

    private boolean hasFullTimeBefore(int column) {
        return candidates.stream()
                .anyMatch(other ->
                        other < column && !isDateAlone(other) && !isConstant(other) && isDated(List.of(other), true));
    }

    private boolean mayBeClockOf(int date, int column) {
        String name = layout.name(column);
        // A number such as 12.30 is a time of day only under a name that says so, and names no unit.
        return layout.kinds().kind(column) == CellKind.NUMBER
                ? TimeNames.isTime(name) && name.length() > 1 && TimeNames.unit(name) == null
                : isClock(column) || TimeNames.mentionsTime(name) || column == date + 1;
    }

    private Optional<TimeSource> fields() {
        List<Integer> columns = new ArrayList<>();
        for (String field : FIELDS) {
            Optional<Integer> found = candidates.stream()
                    .filter(column ->
                            layout.name(column).toLowerCase(Locale.ROOT).equals(field))
                    .findFirst();
            if (found.isEmpty()) {
                break;
            }
            columns.add(found.get());
        }
        return columns.size() >= DATE_FIELDS
                ? Optional.of(new CalendarTimes(layout, columns, options))
                : Optional.empty();
    }

    private boolean isNumeric(int column) {
        return layout.kinds().kind(column) == CellKind.NUMBER || rows.isEmpty();
    }

    private boolean isConstant(int column) {
        return rows.stream().allMatch(row -> row.cell(column).equals(rows.get(0).cell(column)));
    }

    private boolean isNamedEpoch(int column) {
        return TimeNames.mentionsTime(layout.name(column)) && most(row -> Layout.isEpoch(row.cell(column)));
    }

    /** Only at either end of the table, since a large counter looks the same. */
    private boolean isUnnamedEpoch(int column) {
        return (column == 0 || column == layout.kinds().usedWidth() - 1)
                && most(row -> Layout.isEpoch(row.cell(column)));
    }

    private boolean isClock(int column) {
        return mostTimes(List.of(column), time -> time.date() == null);
    }

    private boolean isDateAlone(int column) {
        return isDated(List.of(column), false) && !mayHoldTime(column, time -> time.nanoOfDay() > 0);
    }

    private boolean mayHoldTime(int column, Predicate<TimeCell> test) {
        return rows.stream()
                .map(row -> TimeCell.parse(row.cell(column)))
                .anyMatch(time -> time != null && test.test(time));
    }

    /** Whether most rows have a date that exists. Some writers leave the time of day out at midnight. */
    private boolean isDated(List<Integer> columns, boolean withClock) {
        int column = columns.get(0);
        if (layout.kinds().kind(column) == CellKind.NUMBER
                && layout.isNamed(column)
                && !TimeNames.mentionsTime(layout.name(column))) {
            return false;
        }
        return mostTimes(columns, time -> exists(time.date()) && (time.hasClock() || !withClock))
                && !most(row -> row.cell(column).length() != "yyyymmdd".length() && Layout.isEpoch(row.cell(column)));
    }

    private static boolean exists(TimeCell.@Nullable DateFields date) {
        return date != null && Stream.of(DateOrder.values()).anyMatch(order -> date.in(order) != null);
    }

    private boolean mostTimes(List<Integer> columns, Predicate<TimeCell> test) {
        return layout.kinds().kind(columns.get(0)).isValue()
                && most(row -> {
                    TimeCell time = TimeCell.parse(CalendarTimes.join(row, columns));
                    return time != null && test.test(time);
                });
    }

    private boolean most(Predicate<Line> test) {
        return 2 * rows.stream().filter(test).count() > rows.size();
    }

    private UserException notFound() {
        for (int column : candidates) {
            if (TimeNames.isTime(layout.name(column)) && !rows.isEmpty()) {
                return new UserException(layout.fileName() + " has times in " + Words.quote(layout.name(column))
                        + " that Pith cannot read, such as "
                        + Words.quote(rows.get(0).cell(column))
                        + ". Save them as 2024-01-31 08:00:00, or have times made with --period and --start.");
            }
        }
        return new UserException(layout.fileName() + " has no column that looks like the time. Name it with"
                + " --time-column; or, if there is none, give the time from row to row, such as --period 1s"
                + " (and --start 2024-01-31T08:00:00Z).");
    }
}
