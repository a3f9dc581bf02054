package dev.pith.io.csv.reader;

import dev.pith.io.csv.channels.ValueColumn;
import dev.pith.io.csv.lines.BadLine;
import dev.pith.io.csv.lines.CsvLine;
import dev.pith.io.csv.times.TimeSource;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a pass finds when it reads each line as a row. */
final class LineCheck {
    private final SourceTable table;
    private final TimeSource times;
    private final TimeSpan span;
    private final BadLines bad = new BadLines();
    private final Footer footer = new Footer();
    private long goodCount;
    private long timelessCount;
    private boolean startsTimeless;

    LineCheck(SourceTable table, TimeSource times) {
        this.table = table;
        this.times = times;
        span = new TimeSpan(times.coarsestUnit());
    }

    /** Returns the time of a good line. */
    @Nullable
    Instant add(CsvLine line, List<ValueColumn> columns) {
        Instant time = null;
        try {
            time = table.readTime(line, times);
            for (int i = 0; i < columns.size(); i++) {
                columns.get(i).read(line);
            }
            footer.release(this::addTimeless);
            span.add(time);
            goodCount++;
            return time;
        } catch (BadLine e) {
            table.layout().refuseMovedNames(line);
            if (goodCount == 0
                    || time != null
                    || !footer.hold(line, e, table.layout().kinds())) {
                footer.release(this::addTimeless);
                if (time == null) {
                    addTimeless(line, e);
                } else {
                    bad.add(line, e);
                }
            }
            return null;
        }
    }

    Footer footer() {
        return footer;
    }

    TimeSpan span() {
        return span;
    }

    BadLines bad() {
        return bad;
    }

    long goodCount() {
        return goodCount;
    }

    /** How many lines have their cells, but no time among them. */
    long timelessCount() {
        return timelessCount;
    }

    boolean startsTimeless() {
        return startsTimeless;
    }

    private void addTimeless(CsvLine line, BadLine fault) {
        bad.add(line, fault);
        if (table.isWhole(line)) {
            timelessCount++;
            startsTimeless |= goodCount == 0;
        }
    }
}
