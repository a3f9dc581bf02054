package dev.pith.io.csv.lines;

import dev.pith.io.cli.UserException;
import dev.pith.io.csv.Separator;
import dev.pith.io.record.MonitorLine;
import dev.pith.io.text.Cells;
import dev.pith.io.text.LineReader;
import dev.pith.io.text.ValueWords;
import dev.pith.io.text.Wording;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a table as cells, without the empty ones. A quoted cell may run over several lines, but a quote that is
 * not properly closed spoils only its own line. That is why no CSV library is used here: those take the rows after a
 * stray quote for part of one cell.
 */
public final class CsvLines {
    /** The fault of a line that is over the limit. */
    public static final String TOO_LONG =
            "it is longer than the limit of " + Wording.count(LineReader.MAX_LINE_CHARS, "character") + " a line";

    private static final int MAX_LINES_IN_A_CELL = 32;
    private static final List<String> COMMENT_MARKS = List.of("#", "//", "```");

    /** These also occur in rows, so they mark a comment only on a line that has no separator. */
    private static final List<String> WEAK_COMMENT_MARKS = List.of("% ", "; ", "-- ");

    /** What the clients of databases print around a table: rules with crossings, and a count of the rows. */
    private static final Pattern FRAME = Pattern.compile("\\+?-{2,}+\\+[-+]*+|\\(\\d+ rows?(?: affected)?\\)");

    private static final String STAMP_NAME = "Time";
    private static final Pattern NUMBERED = Pattern.compile("#\\d{1,4}");

    private final LineReader reader;
    private final Separator separator;
    private final @Nullable Ruler ruler;
    private final Deque<String> ahead = new ArrayDeque<>();
    private long joinedCount;
    private long stampedCount;

    /** @param ruler cuts the lines that keep to it, in place of the separator */
    public CsvLines(LineReader reader, Separator separator, @Nullable Ruler ruler) {
        this.ruler = ruler;
        this.reader = reader;
        this.separator = separator;
    }

    public @Nullable CsvLine next() throws IOException {
        for (String text = take(); text != null; text = take()) {
            CsvLine line = split(reader.number() - ahead.size(), text);
            if (line.fault() != null || line.usedWidth() > 0) {
                return line;
            }
        }
        return null;
    }

    /** How many lines so far were read as the rest of a quoted cell. */
    public long joinedCount() {
        return joinedCount;
    }

    /** How many lines so far began with a serial monitor's stamp. */
    public long stampedCount() {
        return stampedCount;
    }

    public static UserException tooLong(String fileName, long line, String otherRemedy) {
        return new UserException((fileName + ", line " + line + ": " + TOO_LONG
                        + ". Check that the file is text, with a line break after each row. " + otherRemedy)
                .strip());
    }

    public String describeEncoding() {
        return reader.describeEncoding();
    }

    private @Nullable String take() throws IOException {
        return ahead.isEmpty() ? reader.next() : ahead.removeFirst();
    }

    private CsvLine split(long number, String written) throws IOException {
        if (ahead.isEmpty() && reader.wasCut()) {
            return CsvLine.damaged(number, TOO_LONG);
        }
        String text = withStampAsCell(withPlainFrame(written));
        Cells ruled = ruler != null ? ruler.split(text) : null;
        Cells cells = ruled != null ? ruled : separator.split(text);
        if (cells != null
                && cells.size() == 1
                && text.startsWith("\"")
                && !CellKind.of(cells.get(0)).isValue()) {
            // A spreadsheet that has opened a table as one column puts each whole line in quotes.
            cells = Objects.requireNonNullElse(separator.split(cells.get(0)), cells);
        }
        if (isFrame(text)) {
            return new CsvLine(number, text, Cells.of(List.of(text)), true, null);
        }
        String mark = commentMark(text, cells);
        if (mark != null) {
            Cells words = separator.split(text.substring(text.indexOf(mark) + mark.length()));
            return new CsvLine(number, text, words != null ? words : Cells.of(List.of()), true, null);
        }
        if (cells == null) {
            cells = joinWithNext(text);
        }
        return cells != null
                ? new CsvLine(number, text, cells, false, null)
                : CsvLine.damaged(number, "a quote is never closed");
    }

    /** Makes a serial monitor's stamp the first cell. Before names, it is the name of that column. */
    private String withStampAsCell(String text) {
        if (text.length() < 3 || text.charAt(2) != ':' || text.indexOf('>') < 0) {
            return text;
        }
        MonitorLine line = MonitorLine.of(text);
        if (line.time().isEmpty()) {
            return text;
        }
        stampedCount++;
        Cells cells = separator.split(line.text());
        boolean names = cells != null && cells.stream().allMatch(cell -> CellKind.of(cell) == CellKind.TEXT);
        return line.text().isBlank() ? "" : (names ? STAMP_NAME : line.time()) + separator.symbol() + line.text();
    }

    /** SQLite and DuckDB draw their frames with the characters for boxes. */
    private static String withPlainFrame(String text) {
        return text.isEmpty() || text.charAt(0) < '\u2500' || text.charAt(0) > '\u257F'
                ? text
                : text.replace('\u2502', '|').replace('\u2500', '-').replaceAll("[\u2501-\u257F]", "+");
    }

    private static boolean isFrame(String text) {
        char first = text.isEmpty() ? 0 : text.charAt(0);
        return (first == '+' || first == '-' || first == '(')
                && FRAME.matcher(text).matches();
    }

    private static @Nullable String commentMark(String text, @Nullable List<String> cells) {
        String start = text.stripLeading();
        if (start.isEmpty() || Character.isLetterOrDigit(start.charAt(0))) {
            return null;
        }
        boolean hasCells = cells != null && cells.size() > 1;
        if (cells != null
                && (ValueWords.isMissing(cells.get(0))
                        || (hasCells && NUMBERED.matcher(cells.get(0)).matches()))) {
            return null;
        }
        return Stream.concat(COMMENT_MARKS.stream(), hasCells ? Stream.empty() : WEAK_COMMENT_MARKS.stream())
                .filter(start::startsWith)
                .findFirst()
                .orElse(null);
    }

    private @Nullable Cells joinWithNext(String first) throws IOException {
        List<String> taken = new ArrayList<>();
        StringBuilder joined = new StringBuilder(first);
        while (taken.size() < MAX_LINES_IN_A_CELL && joined.length() < LineReader.MAX_LINE_CHARS) {
            String text = take();
            if (text == null) {
                break;
            }
            taken.add(text);
            int close = Separator.closingQuote(text, 0);
            if (reader.wasCut() || (close >= 0 && !endsCell(text, close + 1))) {
                break;
            }
            joined.append('\n').append(text);
            Cells cells = close < 0 ? null : separator.split(joined.toString());
            if (cells != null) {
                joinedCount += taken.size();
                return cells;
            }
        }
        for (int i = taken.size() - 1; i >= 0; i--) {
            ahead.addFirst(taken.get(i));
        }
        return null;
    }

    private boolean endsCell(String text, int from) {
        int next = text.indexOf(separator.symbol(), from);
        return text.substring(from, next < 0 ? text.length() : next).isBlank();
    }
}
