package dev.pith.io.csv.reader;

import dev.pith.codec.frame.Limits;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.io.cli.UserException;
import dev.pith.io.csv.CsvOptions;
import dev.pith.io.csv.channels.ValueColumn;
import dev.pith.io.csv.layout.ColumnNames;
import dev.pith.io.csv.lines.BadLine;
import dev.pith.io.csv.lines.CsvLine;
import dev.pith.io.csv.lines.RowLines;
import dev.pith.io.csv.series.JoinedRows;
import dev.pith.io.csv.times.TimeSearch;
import dev.pith.io.csv.times.TimeSource;
import dev.pith.io.text.FileSnapshot;
import dev.pith.io.text.Wording;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table or a log of records, as people save them, in batches of rows and in constant memory. Opening it reads
 * the whole file, so whatever is wrong with it is known before its first row is delivered.
 */
public final class CsvReader implements Closeable {
    private final FileSnapshot file;
    private final CsvOptions options;
    private final SourceTable table;
    private final Interpretation settled;
    private final StreamSchema schema;
    private final String summary;
    private final @Nullable JoinedRows joined;
    private final RowLines lines;
    private final long rowCount;
    private final boolean delivered;
    private long rowsRead;

    private CsvReader(
            FileSnapshot file, String streamName, CsvOptions options, DoubleConsumer progress, @Nullable BatchSink sink)
            throws IOException {
        this.file = file;
        this.options = options;
        table = new SourceTable(file, streamName, options, progress);
        List<String> remarks = new ArrayList<>();
        settled = interpret(remarks, sink);
        LineCheck check = settled.check();
        check.bad().check(file.name(), options.skipBadLines(), check.goodCount());
        check.span().checkFits(file.name());
        schema = new StreamSchema(streamName, check.span().unit(), settled.channels());
        joined = settled.joinsLines() ? new JoinedRows() : null;
        try {
            rowCount = joined != null ? join(joined) : check.goodCount();
            lines = table.startPass(settled.times());
        } catch (IOException | RuntimeException e) {
            close();
            throw e;
        }
        summary = summarize(remarks);
        delivered = settled.finishEarlyRows();
    }

    /** Opens a file with nothing told about it. */
    public static CsvReader open(Path file) throws IOException {
        return open(file, new CsvOptions(), share -> {});
    }

    /**
     * Opens a file, or standard input for {@code -}, and stands before its first row. The stream is named after the file.
     *
     * @param progress told now and then how much of the opening is done, from 0 to 1
     * @throws UserException if the file is damaged or leaves something open, naming the option that helps
     */
    public static CsvReader open(Path file, CsvOptions options, DoubleConsumer progress) throws IOException {
        return open(file, options, progress, null);
    }

    /** Likewise, and tries to give the sink every row meanwhile, which spares reading the file again. */
    public static CsvReader open(Path file, CsvOptions options, DoubleConsumer progress, @Nullable BatchSink sink)
            throws IOException {
        FileSnapshot text = FileSnapshot.open(file, options.encoding());
        try {
            return new CsvReader(text, streamName(file), options, progress, sink);
        } catch (ZipException | EOFException e) {
            text.close();
            throw new UserException(text.name() + " is a damaged gzip file. Get an intact copy.", e);
        } catch (IOException | RuntimeException e) {
            text.close();
            throw e;
        }
    }

    public StreamSchema schema() {
        return schema;
    }

    public long rowCount() {
        return rowCount;
    }

    /** Whether the file has no times, and the user gave no period. */
    public boolean isPeriodAssumed() {
        return settled.times().isAssumed();
    }

    /** Whether the sink has had exactly the rows that {@link #read} gives. If not, what it had is of no use. */
    public boolean hasDelivered() {
        return delivered;
    }

    /** One line for the user on what was detected, assumed and left out. Always show it. */
    public String summary() {
        return summary;
    }

    /** Clears the batch, fills it with the next rows, and returns false if there were none left. */
    public boolean read(Rows rows) throws IOException {
        return read(rows, rows.capacity());
    }

    /** Like {@link #read(Rows)}, but takes no more than {@code maxRows}. */
    public boolean read(Rows rows, long maxRows) throws IOException {
        rows.clear();
        while (!rows.isFull() && rows.size() < maxRows && rowsRead < rowCount) {
            if (joined != null ? joined.readRow(rows) : readRow(rows)) {
                rowsRead++;
            }
        }
        return rows.size() > 0;
    }

    /** The file's bytes, unpacked if it is gzip. No more rows can be read after this. */
    public InputStream bytes() throws IOException {
        return file.bytes();
    }

    @Override
    public void close() throws IOException {
        try (file) {
            if (joined != null) {
                joined.close();
            }
        }
    }

    private static String streamName(Path file) {
        String name = FileSnapshot.isStandardInput(file) ? "" : String.valueOf(file.getFileName());
        String fitted = ColumnNames.fit(name.replaceFirst("(?<=.)\\.[^.]*(\\.gz)?$", ""), Limits.MAX_NAME_BYTES);
        return fitted.isEmpty() ? "stream" : fitted;
    }

    /** Takes the likeliest columns for the time, unless they have gaps or stand still and others do better. */
    private Interpretation interpret(List<String> remarks, @Nullable BatchSink sink) throws IOException {
        List<Integer> ignored = new ArrayList<>(table.columns(options.ignoredColumns(), "--ignore-column"));
        IntStream.range(0, table.layout().noteWidth()).forEach(ignored::add);
        Iterator<TimeSource> sources = new TimeSearch(table.layout(), ignored, options).find(table.isPrinted());
        Interpretation first = new Interpretation(table, sources.next(), ignored, options, sink);
        long timeless = first.check().timelessCount();
        while ((timeless > 0 || first.standsStill()) && sources.hasNext()) {
            try {
                Interpretation other = new Interpretation(table, sources.next(), ignored, options, null);
                if (other.isBetterThan(first)) {
                    remarks.add(Wording.quote(first.timeName()) + " is not used for the time, as "
                            + (timeless > 0 ? "it has none on " + Wording.count(timeless, "line") : "it stands still"));
                    return other;
                }
            } catch (UserException e) {
                // These columns leave even more open.
            }
        }
        return first;
    }

    /** Returns the number of rows that the lines make. */
    private long join(JoinedRows sorter) throws IOException {
        table.forEachLine(settled.times(), line -> {
            List<ValueColumn> columns = settled.channelsOf(line);
            Instant time = settled.check().footer().includes(line) ? null : readLine(line, columns);
            if (time != null) {
                sorter.add(settled.check().span().toCount(time), columns);
            }
        });
        sorter.rewind();
        long count = 0;
        for (Rows row = new Rows(schema, 1); sorter.readRow(row); row.clear()) {
            count++;
        }
        sorter.rewind();
        return count;
    }

    /** Returns false for a line that is skipped. */
    private boolean readRow(Rows rows) throws IOException {
        CsvLine line = lines.next();
        if (line == null) {
            throw changed();
        }
        List<ValueColumn> columns = settled.channelsOf(line);
        Instant time = readLine(line, columns);
        if (time == null) {
            return false;
        }
        int row = rows.append(settled.check().span().toCount(time));
        for (int i = 0; i < columns.size(); i++) {
            columns.get(i).store(rows, row);
        }
        return true;
    }

    /** The line's time, with its values left in the columns; or null if the line is to be skipped. */
    private @Nullable Instant readLine(CsvLine line, List<ValueColumn> columns) {
        try {
            Instant time = table.readTime(line, settled.times());
            for (int i = 0; i < columns.size(); i++) {
                columns.get(i).read(line);
            }
            return time;
        } catch (BadLine e) {
            if (!options.skipBadLines()) {
                throw changed();
            }
            return null;
        }
    }

    private String summarize(List<String> remarks) {
        List<String> findings = new ArrayList<>();
        findings.add(Wording.count(rowCount, "row") + " of "
                + Wording.count(schema.channels().size(), "channel")
                + (joined != null
                        ? ", joined from " + Wording.count(settled.check().goodCount(), "line")
                        : ""));
        settled.describe(findings);
        findings.addAll(remarks);
        return file.name() + ": " + String.join("; ", findings) + ".";
    }

    private UserException changed() {
        return new UserException(file.name() + " changed while it was being read. Try again on a copy of it.");
    }
}
