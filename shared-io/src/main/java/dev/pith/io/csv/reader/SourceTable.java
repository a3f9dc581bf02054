package dev.pith.io.csv.reader;

import dev.pith.io.csv.CsvOptions;
import dev.pith.io.csv.channels.DecimalMarks;
import dev.pith.io.csv.layout.TableLayout;
import dev.pith.io.csv.layout.TableSample;
import dev.pith.io.csv.lines.BadLine;
import dev.pith.io.csv.lines.CsvLine;
import dev.pith.io.csv.lines.CsvLines;
import dev.pith.io.csv.lines.RowLines;
import dev.pith.io.csv.records.RecordTable;
import dev.pith.io.csv.times.TimeSource;
import dev.pith.io.text.FileSnapshot;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** A file as lines of cells under a layout, whether it is written as a table or as records. */
final class SourceTable {
    private static final int LINES_BETWEEN_PROGRESS = 4096;
    private static final double FIRST_SHARE = 0.02;

    /** What a pass does with each line. */
    interface LineAction {
        void take(CsvLine line) throws IOException;
    }

    private final FileSnapshot file;
    private final String streamName;
    private final CsvOptions options;
    private final DoubleConsumer progress;
    private final @Nullable RecordTable records;
    private final TableLayout layout;

    SourceTable(FileSnapshot file, String streamName, CsvOptions options, DoubleConsumer progress) throws IOException {
        this.streamName = streamName;
        this.file = file;
        this.options = options;
        this.progress = progress;
        records = RecordTable.of(file, options);
        layout = records != null
                ? records.layout(options)
                : TableLayout.of(TableSample.of(file, options), file.name(), options);
    }

    String streamName() {
        return streamName;
    }

    TableLayout layout() {
        return layout;
    }

    List<Integer> columns(List<String> names, String option) {
        return names.stream()
                .map(name -> layout.column(name, option))
                .distinct()
                .toList();
    }

    RowLines startPass(TimeSource times) throws IOException {
        times.rewind();
        return records != null ? records.lines() : new TableLines(file, layout, times::restate);
    }

    /** Makes a whole pass, and returns it for its counts. */
    RowLines forEachLine(TimeSource times, LineAction action) throws IOException {
        RowLines lines = startPass(times);
        int count = 0;
        for (CsvLine line = lines.next(); line != null; line = lines.next()) {
            // The rest of such a line may be gigabytes, so it is not read just to count other damage.
            if (CsvLines.TOO_LONG.equals(line.fault()) && !options.skipBadLines()) {
                throw CsvLines.tooLong(file.name(), line.number(), "To leave the line out, add --skip-bad-lines.");
            }
            action.take(line);
            if (++count % LINES_BETWEEN_PROGRESS == 0) {
                progress.accept(file.shareRead());
            }
        }
        return lines;
    }

    /** Passes the start of the file: the layout's sample, or more of a long file. */
    void forFirstLines(TimeSource times, LineAction action) throws IOException {
        RowLines lines = startPass(times);
        for (int count = 0; count < layout.kinds().rows().size() || file.shareRead() < FIRST_SHARE; count++) {
            CsvLine line = lines.next();
            if (line == null || CsvLines.TOO_LONG.equals(line.fault())) {
                return;
            }
            action.take(line);
        }
    }

    /** Whether the file is names and values, as a board prints them that has no clock. */
    boolean isPrinted() {
        return records != null && records.isPairs();
    }

    /** A line whose cells have shifted would mislead a survey. */
    boolean isWhole(CsvLine line) {
        return layout.widthFault(line, options.fillShortLines()) == null;
    }

    Instant readTime(CsvLine line, TimeSource times) throws BadLine {
        BadLine fault = layout.widthFault(line, options.fillShortLines());
        if (fault != null) {
            times.skip();
            throw fault;
        }
        return times.read(line);
    }

    String describeFormat(DecimalMarks marks) {
        if (records != null) {
            return ", " + records.describeFormat();
        }
        return (layout.width() > 1 ? ", " + layout.separator().plural() : "")
                + (marks.describe().isEmpty() ? "" : ", " + marks.describe());
    }
}
