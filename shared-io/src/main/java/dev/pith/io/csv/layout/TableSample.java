package dev.pith.io.csv.layout;

import dev.pith.io.cli.UserException;
import dev.pith.io.csv.CsvOptions;
import dev.pith.io.csv.Separator;
import dev.pith.io.csv.lines.CellKind;
import dev.pith.io.csv.lines.CsvLine;
import dev.pith.io.csv.lines.CsvLines;
import dev.pith.io.csv.lines.Ruler;
import dev.pith.io.text.FileSnapshot;
import dev.pith.io.time.TimeNames;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The start of a file, split at the separator that makes the most sense of it. */
public record TableSample(Separator separator, @Nullable Ruler ruler, List<CsvLine> lines, boolean stamped) {
    private static final int MAX_LINES = 400;
    private static final int MAX_CHARS = 1 << 20;
    private static final Pattern MARKUP = Pattern.compile("\\s*<[?!a-z].*>\\s*");

    public static TableSample of(FileSnapshot file, CsvOptions options) throws IOException {
        TableSample best = read(file, options.separator() != null ? options.separator() : Separator.COMMA);
        if (best.lines.isEmpty()) {
            throw new UserException(file.name() + " is empty. Check the export or the logger that wrote it.");
        }
        String first = best.lines.get(0).text();
        if (MARKUP.matcher(first).matches()) {
            throw new UserException(file.name() + " looks like XML or HTML, not a table. Convert it to CSV.");
        }
        if (options.separator() != null || TimeNames.isNormalForm(first.split(",", -1)[0])) {
            return best;
        }
        Separator declared = declared(first);
        if (declared != null) {
            return read(file, declared);
        }
        long bestScore = -1;
        for (Separator candidate : Separator.values()) {
            TableSample sample = read(file, candidate);
            long score = sample.score();
            if (score > bestScore) {
                best = sample;
                bestScore = score;
            }
        }
        Ruler ruler = best.separator == Separator.SPACE || bestScore < 0 ? Ruler.of(best.lines) : null;
        if (ruler != null) {
            return read(file, Separator.SPACE, ruler);
        }
        return best.isOneColumnWithDecimalCommas() || bestScore < 0 ? read(file, Separator.SEMICOLON) : best;
    }

    private static TableSample read(FileSnapshot file, Separator separator) throws IOException {
        return read(file, separator, null);
    }

    private static TableSample read(FileSnapshot file, Separator separator, @Nullable Ruler ruler) throws IOException {
        CsvLines source = new CsvLines(file.lines(), separator, ruler);
        List<CsvLine> lines = new ArrayList<>();
        int count = 0;
        int chars = 0;
        for (CsvLine line = source.next();
                line != null && count < MAX_LINES && chars < MAX_CHARS;
                line = source.next()) {
            lines.add(line);
            if (CsvLines.TOO_LONG.equals(line.fault())) {
                if (lines.size() == 1) {
                    throw CsvLines.tooLong(file.name(), line.number(), "");
                }
                break;
            }
            count += line.comment() ? 0 : 1;
            chars += line.text().length() + 1;
        }
        return new TableSample(separator, ruler, lines, 2 * source.stampedCount() > lines.size());
    }

    /** Excel's first line, such as {@code sep=;}. */
    private static @Nullable Separator declared(String firstLine) {
        String line = firstLine.replace("\"", "").toLowerCase(Locale.ROOT);
        for (Separator separator : Separator.values()) {
            if (line.equals("sep=" + separator.symbol())) {
                return separator;
            }
        }
        return null;
    }

    /**
     * The characters that lie in numbers and times, or -1 if most lines are not split at all. Where there are none, as
     * in a header alone, any separator but the space scores by being there.
     */
    private long score() {
        long valueChars = 0;
        int splitLines = 0;
        int wholeLines = 0;
        for (CsvLine line : lines) {
            if (line.comment() || line.cells().size() < 2) {
                wholeLines += !line.comment() && line.text().chars().anyMatch(Character::isDigit) ? 1 : 0;
                continue;
            }
            splitLines++;
            List<String> values = line.cells().stream()
                    .filter(cell -> CellKind.of(cell).isValue())
                    .toList();
            // Spaces also split names such as "Sensor 1", which is no sign of a table.
            if (separator != Separator.SPACE || 2 * values.size() > line.cells().size()) {
                valueChars += values.stream().mapToInt(String::length).sum();
            }
        }
        boolean oneValueALine = wholeLines > splitLines
                && CellKind.of(lines.get(lines.size() - 1).text().strip()).isValue();
        if (splitLines == 0 || oneValueALine) {
            return -1;
        }
        return separator == Separator.SPACE ? valueChars : valueChars + lines.size();
    }

    /** One name over lines such as 21,5. */
    private boolean isOneColumnWithDecimalCommas() {
        return separator == Separator.COMMA
                && lines.get(0).cells().size() == 1
                && lines.stream()
                        .skip(1)
                        .allMatch(line -> CellKind.of(line.text().strip()) == CellKind.NUMBER);
    }
}
