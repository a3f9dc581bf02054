package dev.pith.io.csv;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One pass over the lines that should be rows. It counts the others. */
final class RowLines {
    private final Layout layout;
    private final Lines lines;
    private long commentCount;
    private long repeatCount;

    RowLines(TextFile file, Layout layout) throws IOException {
        this.layout = layout;
        lines = new Lines(file.lines(), layout.separator());
    }

    @Nullable
    Line next() throws IOException {
        for (Line line = lines.next(); line != null; line = lines.next()) {
            if (layout.isAboveRows(line)) {
                continue;
            }
            if (line.comment()) {
                commentCount++;
            } else if (layout.isRepeat(line)) {
                repeatCount++;
            } else {
                return line;
            }
        }
        return null;
    }

    String describeEncoding() {
        return lines.describeEncoding();
    }

    void describe(List<String> findings) {
        if (commentCount > 0) {
            findings.add(Words.count(commentCount, "comment") + " passed over");
        }
        if (repeatCount > 0) {
            findings.add(Words.count(repeatCount, "repeated header line") + " passed over");
        }
        if (lines.joinedCount() > 0) {
            findings.add(Words.count(lines.joinedCount(), "line break") + " inside quotes");
        }
    }
}
