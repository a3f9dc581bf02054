package dev.pith.io.csv.reader;

import dev.pith.io.csv.layout.TableLayout;
import dev.pith.io.csv.lines.CsvLine;
import dev.pith.io.csv.lines.CsvLines;
import dev.pith.io.csv.lines.RowLines;
import dev.pith.io.text.FileSnapshot;
import dev.pith.io.text.Wording;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One pass over the rows of a table. */
final class TableLines implements RowLines {
    private final TableLayout layout;
    private final CsvLines lines;
    private final Consumer<CsvLine> preambleAgain;
    private long commentCount;
    private long repeatCount;

    TableLines(FileSnapshot file, TableLayout layout, Consumer<CsvLine> preambleAgain) throws IOException {
        this.layout = layout;
        this.preambleAgain = preambleAgain;
        lines = layout.split(file.lines());
    }

    @Override
    public @Nullable CsvLine next() throws IOException {
        for (CsvLine line = lines.next(); line != null; line = lines.next()) {
            if (layout.isAboveRows(line)) {
                continue;
            }
            if (line.comment()) {
                commentCount++;
            } else if (layout.isRepeat(line)) {
                repeatCount++;
            } else if (layout.isPreambleAgain(line)) {
                repeatCount++;
                preambleAgain.accept(line);
            } else {
                return layout.fillBlanks(line);
            }
        }
        return null;
    }

    @Override
    public String describeEncoding() {
        return lines.describeEncoding();
    }

    @Override
    public void describe(List<String> findings) {
        if (commentCount > 0) {
            findings.add(Wording.count(commentCount, "comment") + " passed over");
        }
        if (repeatCount > 0) {
            findings.add(Wording.count(repeatCount, "repeated header line") + " passed over");
        }
        if (lines.joinedCount() > 0) {
            findings.add(Wording.count(lines.joinedCount(), "line break") + " inside quotes");
        }
    }
}
