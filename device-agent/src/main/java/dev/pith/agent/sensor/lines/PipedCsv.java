package dev.pith.agent.sensor.lines;

import static dev.pith.io.record.RecordParser.quoted;

import dev.pith.agent.sensor.fields.Entry;
import dev.pith.agent.sensor.fields.Fields;
import dev.pith.codec.frame.Limits;
import dev.pith.io.csv.Separator;
import dev.pith.io.record.Field;
import dev.pith.io.text.NumberCell;
import dev.pith.io.text.Wording;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Splits lines into named cells. A pipe cannot be surveyed as a file can, so the first line with a value settles the
 * separator, and the line of text just before it is the header if it has as many cells. A later header takes over.
 *
 * <p>A board's banner may have numbers in it, so there it takes a header or two lines of one form to settle the columns,
 * and a line of another form is no row.
 */
final class PipedCsv {
    /** What a line was. */
    enum Kind {
        ROW,
        HEADER,
        TEXT,
        REFUSED
    }

    record Outcome(Kind kind, String problem) {
        static Outcome of(Kind kind) {
            return new Outcome(kind, "");
        }
    }

    private static final Logger LOG = LoggerFactory.getLogger(PipedCsv.class);
    private static final List<Separator> SEPARATORS =
            List.of(Separator.TAB, Separator.SEMICOLON, Separator.BAR, Separator.COMMA, Separator.SPACE);

    /** Tells a lone column's name from a greeting such as "Starting up...". */
    private static final Pattern LONE_NAME = Pattern.compile("[^\\s,;|]+( [^\\s,;|]+){0,2}(?<![.!:])");

    /** What sketches print in place of a number, and so no sign of another kind of line. */
    private static final Pattern FAILED_VALUE = Pattern.compile("(?i)ovf|err(?:or)?|fail(?:ed)?");

    /** The first or last line of a Victron block, whose names and values would pass for a table of two columns. */
    private static final Pattern VE_DIRECT = Pattern.compile("PID\\t0x\\p{XDigit}{3,4}|Checksum\\t.");

    /** A board may say that it is ready between its header and its first row. */
    private static final int MAX_TEXT_LINES = 8;

    private record Held(String line, String form, long arrivedNanos) {}

    private final Fields fields;
    private final List<String> given;
    private final boolean choosesFields;
    private final boolean fromBoard;

    /** The latest first. */
    private final Deque<String> textLines = new ArrayDeque<>();

    /** The latest of those, if it is plainly a header. */
    private @Nullable Header lastHeader;

    private @Nullable Header header;

    /** A later header, which takes over once a row fits it. */
    private @Nullable Header next;

    /** A board's last line, if it was text that may be a header although it does not plainly look like one. */
    private @Nullable Header faint;

    private boolean headerSinceRow;
    private boolean resetSinceRow;
    private long rowsSinceKnownText;
    private @Nullable Held held;
    private boolean textSinceHeld;
    private String form = "";
    private boolean headerTooWide;
    private boolean veDirect;

    /** Takes the names of the columns, or none to learn them. */
    PipedCsv(List<String> given, Fields fields, boolean choosesFields, boolean fromBoard) {
        this.given = given;
        this.fields = fields;
        this.choosesFields = choosesFields;
        this.fromBoard = fromBoard;
    }

    /** Whether the line is a row of columns that are known already. */
    boolean fits(String line) {
        if (header != null) {
            return isRow(header, line);
        }
        return given.isEmpty()
                ? !fromBoard && lastHeader != null && isRow(lastHeader, line)
                : SEPARATORS.stream().anyMatch(separator -> isRow(new Header(separator, given), line));
    }

    /** Whether the last line of text was plainly a header. */
    boolean hasHeader() {
        return lastHeader != null;
    }

    /** Notes the start of a line that was too long to read. If that was the header, the rows after it have none. */
    void passOver(String start) {
        headerTooWide |= header == null && given.isEmpty() && !choosesFields && isTooWide(start) && !hasValues(start);
    }

    /** Notes that the board has been plugged in or has reset, so that a header is likelier than a message. */
    void noteReset() {
        resetSinceRow = true;
        form = header != null && header.names().size() == 1 ? "" : form; // A banner may have a bare number.
    }

    boolean isText(String text) {
        return fields.kindOf(text) == NumberCell.Kind.TEXT;
    }

    Outcome read(String line, boolean mayBeCut, long arrivedNanos, Consumer<Entry> rows) {
        veDirect |= given.isEmpty()
                && line.contains("\t")
                && VE_DIRECT.matcher(line).matches();
        if (veDirect) {
            return new Outcome(
                    Kind.REFUSED,
                    "The line " + quoted(line) + " is left out: it is VE.Direct, with a name and a value on each line. "
                            + "Read it with a command that checks each block and prints it as JSON.");
        }
        if (header != null && next == null && !fromBoard) {
            List<String> cells = header.cells(line);
            if (isRow(header, cells)) { // Nearly every line of a script.
                rows.accept(entry(cells, header, arrivedNanos));
                return Outcome.of(Kind.ROW);
            }
        }
        if (header == null && given.isEmpty() && !choosesFields && isTooWide(line)) {
            headerTooWide |= !hasValues(line);
            return tooWide(line);
        }
        if (!hasValues(line)
                && !(header != null
                        && header.fits(line)
                        && !header.cells(line).stream().allMatch(this::isText))) {
            return takeText(line);
        }
        if (mayBeCut) {
            return Outcome.of(Kind.TEXT);
        }
        if (next == null && faint != null && isRow(faint, line)) {
            next = faint;
        }
        faint = null;
        if (next != null && isRow(next, line)) {
            header = next;
            form = "";
        }
        next = next != null && fits(line) ? null : next;
        Header columns = header != null ? header : settle(line);
        if (columns == null) {
            return headerTooWide ? tooWide(line) : misfit(line, given);
        }
        if (!columns.fits(line) || columns.cells(line).stream().allMatch(this::isText)) {
            return misfit(line, columns.names());
        }
        if (fromBoard && !isOfTheForm(line, columns, arrivedNanos, rows)) {
            return misfit(line, columns.names());
        }
        if (header == null && !columns.names().equals(given) && !isNamed(columns)) {
            LOG.info(
                    "No header fits {}, so its columns are {}. Name them with columns.",
                    quoted(line),
                    Wording.list(columns.names(), columns.names().size()));
        }
        header = columns;
        headerSinceRow = false;
        resetSinceRow = false;
        rowsSinceKnownText++;
        rows.accept(entry(columns.cells(line), columns, arrivedNanos));
        return Outcome.of(Kind.ROW);
    }

    /** The columns that a line of values has, or null if it cannot have those that it should. */
    private @Nullable Header settle(String line) {
        List<Separator> candidates = SEPARATORS.stream()
                .filter(candidate -> holdsValues(Header.cells(candidate, line, 0), candidate))
                .toList();
        for (String text : given.isEmpty() ? headerLines(line) : List.of("")) {
            for (Separator candidate : candidates) {
                Header named = new Header(candidate, given.isEmpty() ? Header.cells(candidate, text, 0) : given);
                boolean plausible = !given.isEmpty()
                        || named.names().size() > 1
                        || LONE_NAME.matcher(text).matches();
                if (plausible && named.fits(line)) {
                    return named;
                }
            }
        }
        if (!given.isEmpty() || headerTooWide) {
            return null;
        }
        // Without names to count, 21,5 is two values, as the name CSV has it.
        Separator guess = candidates.stream()
                .filter(candidate -> Header.cells(candidate, line, 0).size() > 1)
                .findFirst()
                .orElse(Separator.COMMA);
        int count = Header.cells(guess, line, 0).size();
        return new Header(
                guess,
                IntStream.rangeClosed(1, count)
                        .mapToObj(number -> count == 1 ? "value" : "value" + number)
                        .toList());
    }

    /** The lines that may name the cells of this one, the likeliest first. */
    private List<String> headerLines(String line) {
        if (!fromBoard) {
            return List.copyOf(textLines);
        }
        Stream<String> last = textLines.stream()
                .limit(1)
                .filter(text ->
                        !Header.isMessage(text) && (text.contains(",") || !line.contains(",") || text.contains(";")));
        return Stream.concat(textLines.stream().filter(text -> asHeader(text).isPresent()), last)
                .toList();
    }

    private Outcome takeText(String line) {
        textSinceHeld = true;
        if (header == null) {
            // A sensor's first row is often all gaps.
            if (SEPARATORS.stream().noneMatch(candidate -> isAllGaps(Header.cells(candidate, line, 0)))) {
                textLines.addFirst(line);
                lastHeader = asHeader(line).orElse(null);
                if (textLines.size() > (fromBoard ? MAX_TEXT_LINES : 1)) {
                    textLines.removeLast();
                }
            }
            return Outcome.of(Kind.TEXT);
        }
        Header current = header;
        faint = null;
        if (current.cells(line).equals(current.names())) {
            headerSinceRow = true;
            next = null;
            return Outcome.of(Kind.HEADER); // A script that is run again prints it again.
        }
        Optional<Header> later = SEPARATORS.stream()
                .map(separator -> new Header(separator, Header.cells(separator, line, 0)))
                .filter(named -> named.revises(current) || (fromBoard && named.looksLikeNames()))
                // Where the rows have never had a header, a line with a comma is likelier to be a banner.
                .filter(named -> isNamed(current)
                        || named.names().size() != current.names().size()
                        || (named.isPlainWords() && !named.readsAsSentence()))
                .filter(named -> named.names().size() <= Limits.MAX_CHANNELS)
                .findFirst();
        if (later.isPresent() || textLines.contains(line)) {
            if (textLines.contains(line)) {
                if (rowsSinceKnownText > 1) { // The banner again, and not a line that comes with each reading.
                    noteReset();
                }
                rowsSinceKnownText = 0;
            }
            next = given.isEmpty() ? later.orElse(next) : null;
            return Outcome.of(Kind.HEADER);
        }
        if (fromBoard && given.isEmpty() && isNamed(current) && !headerSinceRow) {
            Header named = new Header(current.separator(), Header.cells(current.separator(), line, 0));
            faint = named.isPlainWords() && (resetSinceRow || !named.readsAsSentence()) ? named : null;
        }
        return misfit(line, current.names());
    }

    /** Whether a board's line has text in the same columns as its rows. Another form must come twice running. */
    private boolean isOfTheForm(String line, Header columns, long arrivedNanos, Consumer<Entry> rows) {
        List<String> cells = columns.cells(line);
        String its =
                columns.separator() + cells.stream().map(this::formOf).toList().toString();
        Held before = held;
        held = null;
        boolean firstUnderHeader = form.isEmpty()
                && columns.looksLikeNames()
                && isNamed(columns)
                && cells.stream().noneMatch(this::isText);
        if (its.equals(form) || firstUnderHeader) {
            form = its;
            return true;
        }
        if (before != null && before.form.equals(its)) {
            if (!textSinceHeld) { // Else it may be a number in a banner.
                rows.accept(entry(columns.cells(before.line), columns, before.arrivedNanos));
                rowsSinceKnownText++;
            }
            form = its;
            return true;
        }
        held = new Held(line, its, arrivedNanos);
        textSinceHeld = false;
        return false;
    }

    /** A number may be missing at times, but not have letters after it that the others lack. */
    private String formOf(String cell) {
        if (isText(cell)) {
            return FAILED_VALUE.matcher(cell).matches() ? "" : "text";
        }
        return cell.matches(".*\\d.*") ? cell.replaceAll("^.*\\d", "") : "";
    }

    private boolean isNamed(Header columns) {
        return !columns.names().get(0).matches("value1?");
    }

    private Optional<Header> asHeader(String line) {
        return SEPARATORS.stream()
                .map(separator -> new Header(separator, Header.cells(separator, line, 0)))
                .filter(Header::looksLikeNames)
                .findFirst();
    }

    private static Entry entry(List<String> cells, Header columns, long arrivedNanos) {
        List<Field> named = new ArrayList<>(cells.size());
        for (int i = 0; i < cells.size(); i++) {
            named.add(new Field(columns.names().get(i), cells.get(i)));
        }
        return Entry.of(named, arrivedNanos);
    }

    private static boolean isTooWide(String line) {
        return line.length() > Limits.MAX_CHANNELS
                && SEPARATORS.stream()
                        .anyMatch(separator -> Header.cells(separator, line, 0).size() > Limits.MAX_CHANNELS + 1);
    }

    private boolean hasValues(String line) {
        return (header != null && holdsValues(header.cells(line), header.separator()))
                || SEPARATORS.stream().anyMatch(candidate -> holdsValues(Header.cells(candidate, line, 0), candidate));
    }

    private boolean isAllGaps(List<String> cells) {
        return !cells.isEmpty() && cells.stream().noneMatch(this::isText);
    }

    /** Prose has numbers in it too, so between spaces most of the cells must be values. */
    private boolean holdsValues(List<String> cells, Separator separator) {
        int needed = separator == Separator.SPACE ? cells.size() / 2 + 1 : 1;
        for (int i = 0; i < cells.size() && needed > 0; i++) {
            NumberCell.Kind kind = fields.kindOf(cells.get(i));
            needed -= kind == NumberCell.Kind.TEXT || kind == NumberCell.Kind.MISSING ? 0 : 1;
        }
        return needed == 0;
    }

    private boolean isRow(Header columns, String line) {
        return isRow(columns, columns.cells(line));
    }

    private boolean isRow(Header columns, List<String> cells) {
        return cells.size() == columns.names().size() && holdsValues(cells, columns.separator());
    }

    private static Outcome tooWide(String line) {
        return new Outcome(
                Kind.REFUSED,
                "The line " + quoted(line) + " is left out: its table has more than the " + Limits.MAX_CHANNELS
                        + " columns that a stream can have. Choose some with channels.");
    }

    private Outcome misfit(String line, List<String> columns) {
        return fromBoard && (header == null || !holdsValues(header.cells(line), header.separator()))
                ? Outcome.of(Kind.TEXT)
                : new Outcome(
                        Kind.REFUSED,
                        "The line " + quoted(line) + " is left out: it does not hold values for "
                                + quoted(String.join(", ", columns))
                                + (fromBoard ? "." : ". Print other messages to standard error."));
    }
}
