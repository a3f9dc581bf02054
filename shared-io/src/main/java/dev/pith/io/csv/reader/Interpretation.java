package dev.pith.io.csv.reader;

import dev.pith.codec.frame.Channel;
import dev.pith.io.cli.UserException;
import dev.pith.io.csv.CsvOptions;
import dev.pith.io.csv.Separator;
import dev.pith.io.csv.channels.ChannelChoice;
import dev.pith.io.csv.channels.ColumnSurvey;
import dev.pith.io.csv.channels.DecimalMarks;
import dev.pith.io.csv.channels.ValueColumn;
import dev.pith.io.csv.layout.TableLayout;
import dev.pith.io.csv.lines.BadLine;
import dev.pith.io.csv.lines.CsvLine;
import dev.pith.io.csv.lines.RowLines;
import dev.pith.io.csv.series.NameColumns;
import dev.pith.io.csv.series.Pivot;
import dev.pith.io.csv.times.TimeSource;
import dev.pith.io.text.Wording;
import dev.pith.io.time.TimeNames;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All that is settled about a file, given where its time comes from. One pass surveys every cell, for types, decimal
 * marks and the form of the time. If some lines might not fit what was settled, another pass checks them.
 */
final class Interpretation {
    /** With fewer rows in the sample, the file is so short that a second pass costs nothing. */
    private static final int ROWS_FOR_A_FORECAST = 100;

    private final SourceTable table;
    private final TableLayout layout;
    private final CsvOptions options;
    private final TimeSource times;
    private final @Nullable Pivot pivot;
    private String doubtfulNameColumn = "";
    private final ChannelChoice channels;
    private final LineCheck check;
    private final boolean timesAsForecast;
    private final RowLines passed;
    private final @Nullable EarlyRows earlyRows;

    Interpretation(
            SourceTable table, TimeSource times, List<Integer> ignored, CsvOptions options, @Nullable BatchSink sink)
            throws IOException {
        this.table = table;
        this.times = times;
        this.options = options;
        layout = table.layout();
        List<ColumnSurvey> surveys = newSurveys(ignored);
        List<Object> forecast = forecastTimes();
        LineCheck early = forecast != null ? new LineCheck(table, times) : null;
        earlyRows = forecast != null && sink != null ? forecastRows(sink, ignored, surveys) : null;
        passed = survey(surveys.toArray(ColumnSurvey[]::new), early);
        List<Object> settled = times.settle(new DecimalMarks(surveys, layout, options).isComma());
        pivot = findPivot(surveys);
        channels = new ChannelChoice(pivot != null ? pivot.surveys() : surveys, layout, options);
        if (pivot != null) {
            pivot.assign(channels.columns());
        }
        timesAsForecast = settled.equals(forecast);
        boolean sure = timesAsForecast && channels.columns().stream().noneMatch(ValueColumn::mayFail);
        check = early != null && sure ? early : checkLines();
    }

    TimeSource times() {
        return times;
    }

    LineCheck check() {
        return check;
    }

    List<Channel> channels() {
        return channels.columns().stream().map(ValueColumn::channel).toList();
    }

    List<ValueColumn> channelsOf(CsvLine line) {
        return pivot != null ? pivot.channelsOf(line) : channels.columns();
    }

    /** Whether the sink was given the right rows during the survey. If so, it now gets the last of them. */
    boolean finishEarlyRows() {
        return earlyRows != null && timesAsForecast && pivot == null && earlyRows.finish(channels.columns(), check);
    }

    boolean joinsLines() {
        return pivot != null && pivot.joinsLines();
    }

    /** Whether most rows have the time of the row before, which suggests that it comes from the wrong column. */
    boolean standsStill() {
        return !joinsLines()
                && 2 * check.span().repeatCount() >= check.goodCount()
                && check.span().repeatCount() > 1;
    }

    /** Whether to take the time from this one's columns, and not from those of a likelier one. */
    boolean isBetterThan(Interpretation first) {
        if (check.timelessCount() > 0 && check.timelessCount() >= first.check.timelessCount()) {
            return false;
        }
        boolean dated = check.span().isRecent();
        if (check.timelessCount() == first.check.timelessCount()) {
            return dated && first.standsStill() && !standsStill() && !TimeNames.isNormalForm(first.timeName());
        }
        // Giving up dates for a count since the start is worth it only to keep the rows before a clock was set.
        return (dated || (first.check.startsTimeless() && !options.skipBadLines()))
                && (first.standsStill() || !standsStill());
    }

    String timeName() {
        return times.columns().isEmpty() ? "" : layout.name(times.columns().get(0));
    }

    void describe(List<String> findings) {
        findings.add(passed.describeEncoding() + table.describeFormat(channels.marks()));
        layout.describe(findings);
        findings.add(times.describe() + check.span().describe(!joinsLines()));
        if (standsStill()) {
            findings.add("MOST ROWS SHARE A TIME (see --time-column, --name-column and --period)");
        }
        if (pivot != null) {
            pivot.describe(findings);
        } else if (!doubtfulNameColumn.isEmpty()) {
            findings.add("if " + Wording.quote(doubtfulNameColumn) + " names sensors, give --name-column");
        }
        passed.describe(findings);
        channels.describe(findings);
        check.footer().describe(findings);
        check.bad().describe(findings);
    }

    private List<ColumnSurvey> newSurveys(List<Integer> ignored) {
        return IntStream.range(0, layout.width())
                .filter(column -> !ignored.contains(column) && !times.columns().contains(column))
                .mapToObj(column -> new ColumnSurvey(column, layout.name(column), layout.unit(column), options))
                .toList();
    }

    private @Nullable EarlyRows forecastRows(BatchSink sink, List<Integer> ignored, List<ColumnSurvey> surveys)
            throws IOException {
        List<ColumnSurvey> sampled = newSurveys(ignored);
        LineCheck lines = new LineCheck(table, times);
        try {
            table.forFirstLines(times, line -> {
                if (lines.add(line, List.of()) != null) {
                    sampled.forEach(survey -> survey.add(line));
                }
            });
            List<ValueColumn> columns = new ChannelChoice(sampled, layout, options).columns();
            return new EarlyRows(sink, table.streamName(), columns, lines.span(), surveys);
        } catch (UserException e) {
            return null; // Later rows may settle it.
        }
    }

    /** What the first rows settle about the times. It nearly always holds, so the survey can check them as it goes. */
    private @Nullable List<Object> forecastTimes() {
        if (layout.kinds().rows().size() < ROWS_FOR_A_FORECAST) {
            return null;
        }
        layout.kinds().rows().stream().filter(table::isWhole).forEach(times::survey);
        try {
            return times.settle(layout.separator() == Separator.SEMICOLON);
        } catch (UserException e) {
            return null; // Later rows may settle it.
        }
    }

    private RowLines survey(ColumnSurvey[] surveys, @Nullable LineCheck early) throws IOException {
        return table.forEachLine(times, line -> {
            if (table.isWhole(line)) {
                times.survey(line);
                for (ColumnSurvey survey : surveys) {
                    survey.add(line);
                }
            }
            Instant time = early != null ? early.add(line, List.of()) : null;
            if (time != null && earlyRows != null) {
                earlyRows.add(line, time);
            }
        });
    }

    private @Nullable Pivot findPivot(List<ColumnSurvey> surveys) throws IOException {
        List<Integer> names = table.columns(options.nameColumns(), "--name-column");
        if (names.isEmpty() && !options.noPivot()) {
            NameColumns search = new NameColumns(surveys, layout.tagColumns(), layout);
            if (search.hasCandidates()) {
                forEachTimedLine(search::add);
                names = search.choose();
                doubtfulNameColumn = search.doubtful().orElse("");
            }
        }
        if (names.isEmpty()) {
            return null;
        }
        Pivot found = new Pivot(surveys, names, layout, options);
        forEachTimedLine((line, time) -> found.add(line));
        return found;
    }

    private void forEachTimedLine(BiConsumer<CsvLine, Instant> action) throws IOException {
        table.forEachLine(times, line -> {
            try {
                action.accept(line, table.readTime(line, times));
            } catch (BadLine e) {
                // The check reports it.
            }
        });
    }

    private LineCheck checkLines() throws IOException {
        List<ValueColumn> doubtful =
                channels.columns().stream().filter(ValueColumn::mayFail).toList();
        LineCheck lines = new LineCheck(table, times);
        table.forEachLine(times, line -> lines.add(line, pivot != null ? pivot.channelsOf(line) : doubtful));
        return lines;
    }
}
