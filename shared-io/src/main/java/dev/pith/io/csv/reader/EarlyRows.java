package dev.pith.io.csv.reader;

import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.io.cli.UserException;
import dev.pith.io.csv.channels.ColumnSurvey;
import dev.pith.io.csv.channels.ValueColumn;
import dev.pith.io.csv.lines.BadLine;
import dev.pith.io.csv.lines.CsvLine;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes rows during the survey, with the channels that the start of the file suggests. Those nearly always turn out right, and the
 * file then need not be read again. It gives up at the first cell that does not fit them.
 */
final class EarlyRows {
    private final BatchSink sink;
    private final ValueColumn[] columns;

    /** For each of the columns, the survey of the whole file, which has just read its cell. */
    private final ColumnSurvey[] surveys;

    private final TimeSpan sampled;
    private @Nullable Rows batch;
    private long rowCount;

    EarlyRows(BatchSink sink, String streamName, List<ValueColumn> forecast, TimeSpan sampled, List<ColumnSurvey> all) {
        this.sink = sink;
        this.sampled = sampled;
        columns = forecast.toArray(ValueColumn[]::new);
        surveys = forecast.stream()
                .flatMap(column -> all.stream()
                        .filter(survey -> survey.column() == column.survey().column()))
                .toArray(ColumnSurvey[]::new);
        batch = sink.begin(new StreamSchema(
                streamName,
                sampled.unit(),
                forecast.stream().map(ValueColumn::channel).toList()));
    }

    /** Takes the line that was surveyed last. */
    void add(CsvLine line, Instant time) {
        Rows rows = batch;
        if (rows == null) {
            return;
        }
        int row = rows.append(sampled.toCount(time));
        try {
            for (int i = 0; i < columns.length; i++) {
                columns[i].readAfter(surveys[i], line);
                columns[i].store(rows, row);
            }
        } catch (BadLine | UserException e) {
            batch = null;
            return;
        }
        rowCount++;
        if (rows.isFull()) {
            batch = sink.exchange(rows);
        }
    }

    /** Hands on the last rows and returns true, if all are just what the settled channels would give. */
    boolean finish(List<ValueColumn> settled, LineCheck check) {
        Rows rows = batch;
        return rows != null
                && rowCount == check.goodCount()
                && sampled.unit() == check.span().unit()
                && settled.size() == columns.length
                && IntStream.range(0, columns.length).allMatch(i -> columns[i].readsLike(settled.get(i)))
                && (rows.size() == 0 || sink.exchange(rows) != null);
    }
}
