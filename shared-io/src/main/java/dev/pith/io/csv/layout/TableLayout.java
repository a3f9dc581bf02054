package dev.pith.io.csv.layout;

import dev.pith.codec.frame.Limits;
import dev.pith.io.cli.UserException;
import dev.pith.io.csv.CsvOptions;
import dev.pith.io.csv.Separator;
import dev.pith.io.csv.lines.BadLine;
import dev.pith.io.csv.lines.CellKind;
import dev.pith.io.csv.lines.CsvLine;
import dev.pith.io.csv.lines.CsvLines;
import dev.pith.io.csv.lines.Ruler;
import dev.pith.io.text.LineReader;
import dev.pith.io.text.ValueWords;
import dev.pith.io.text.Wording;
import dev.pith.io.time.DateOrder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a file's rows start, and what its columns are called. */
public final class TableLayout {
    /** Wider tables are refused before memory is spent on each column. */
    public static final int MAX_COLUMNS = 8 * Limits.MAX_CHANNELS;

    /** The key of the line that has the units, in LabVIEW's block above the table. */
    private static final String UNITS_KEY = "Y_Unit_Label";

    private final String fileName;
    private final Separator separator;
    private final Heading heading;
    private final @Nullable CsvLine header;
    private final @Nullable CsvLine units;
    private final @Nullable DateOrder dateOrder;
    private final List<String> names = new ArrayList<>();

    /** The keys of a block with a step, which a logger may write again before each stretch of rows. */
    private final Set<String> keys = new HashSet<>();

    private final ColumnKinds kinds;
    private final @Nullable FixedColumns fixed;
    private final long firstRowLine;
    private final int namelessColumn;
    private final int leastWidth;
    private final int noteWidth;
    private final @Nullable Ruler ruler;
    private final boolean stamped;
    private final List<Integer> tagColumns;

    private TableLayout(
            Heading heading,
            Separator separator,
            @Nullable Ruler ruler,
            boolean stamped,
            List<Integer> tagColumns,
            String fileName,
            CsvOptions options) {
        this.tagColumns = tagColumns;
        this.fileName = fileName;
        this.separator = separator;
        this.ruler = ruler;
        this.heading = heading;
        this.stamped = stamped;
        dateOrder = options.dateOrder();
        header = heading.names();
        units = Stream.concat(
                        Stream.ofNullable(heading.units()),
                        heading.above().stream().filter(line -> line.cell(0).equals(UNITS_KEY)))
                .findFirst()
                .orElse(null);
        firstRowLine = heading.firstRowLine();
        if (new Preamble(heading.above(), separator, dateOrder).stepSeconds() != null
                && heading.rows().stream().limit(1).anyMatch(TableLayout::hasNoKey)) {
            heading.above().stream()
                    .map(line -> line.cell(0))
                    .filter(key -> CellKind.of(key) == CellKind.TEXT)
                    .forEach(keys::add);
        }
        kinds = new ColumnKinds(heading.rows().stream()
                .filter(line -> !isPreambleAgain(line) && !isRepeat(line))
                .toList());
        noteWidth = header == null ? InstrumentHeads.noteWidth(kinds, separator) : 0;
        fixed = separator == Separator.SPACE ? FixedColumns.of(kinds) : null;
        namelessColumn = header != null ? NamelessColumn.find(header, kinds) : -1;
        int nameless = namelessColumn < 0 ? 0 : 1;
        leastWidth = header != null ? HeaderWords.widthWithoutRemarks(header) + nameless : kinds.usedWidth();
        int width = header != null ? header.cells().size() + nameless : kinds.width();
        boolean inApostrophes = header != null && header.cell(0).startsWith("'");
        for (int column = 0; column < Math.min(width, MAX_COLUMNS); column++) {
            String cell = header != null ? cellAbove(header, column) : "";
            names.add(ColumnNames.clean(inApostrophes ? ValueWords.withoutApostrophes(cell) : cell));
        }
    }

    public static TableLayout of(TableSample sample, String fileName, CsvOptions options) {
        if (sample.lines().stream().anyMatch(line -> line.usedWidth() > MAX_COLUMNS)) {
            throw tooWide(fileName);
        }
        Heading heading = Heading.of(sample, options.headerLine(), fileName);
        return new TableLayout(
                heading, sample.separator(), sample.ruler(), sample.stamped(), List.of(), fileName, options);
    }

    /**
     * The table that records make.
     *
     * @param stamped whether the first column has the time that their format carries
     */
    public static TableLayout ofRecords(
            List<String> names,
            List<String> units,
            List<CsvLine> rows,
            boolean stamped,
            List<Integer> tagColumns,
            String fileName,
            CsvOptions options) {
        Heading heading = new Heading(List.of(), List.of(), CsvLine.of(0, names), CsvLine.of(0, units), rows);
        return new TableLayout(heading, Separator.COMMA, null, stamped, tagColumns, fileName, options);
    }

    public static UserException tooWide(String fileName) {
        return new UserException(fileName + " has more columns than the " + Limits.MAX_CHANNELS
                + " channels that a stream can hold. Split it into narrower files.");
    }

    public String fileName() {
        return fileName;
    }

    public Separator separator() {
        return separator;
    }

    public ColumnKinds kinds() {
        return kinds;
    }

    /** What the lines above the table say of its times. Each call gives a new one, which the caller may add to. */
    public Preamble preamble() {
        return new Preamble(noteWidth > 0 ? kinds.rows() : heading.details(), separator, dateOrder);
    }

    /** How many columns at the left hold an instrument's notes, and no readings. */
    public int noteWidth() {
        return noteWidth;
    }

    /** Starts a pass over a file with this layout. */
    public CsvLines split(LineReader reader) {
        return new CsvLines(reader, separator, ruler);
    }

    /** Whether the first column is a time that was put before each line, as a serial monitor does. */
    public boolean isStamped() {
        return stamped;
    }

    /** The columns that the format itself marks as naming a line's source. */
    public List<Integer> tagColumns() {
        return tagColumns;
    }

    public int width() {
        return names.size();
    }

    public boolean hasHeader() {
        return header != null;
    }

    /** Whether the header is one name short because the rows begin with names of their own. */
    public boolean lacksNameOfRowNames() {
        return namelessColumn == 0;
    }

    /** Whether the column is one of remarks at the end, which most lines lack. */
    public boolean isLeftOff(int column) {
        return column >= Math.max(leastWidth, kinds.width()) && !kinds.rows().isEmpty();
    }

    public boolean isNamed(int column) {
        return !names.get(column).isEmpty();
    }

    public String name(int column) {
        return isNamed(column) ? names.get(column) : "column_" + (column + 1);
    }

    /** What a line of units has for the column; mostly empty. */
    public String unit(int column) {
        String cell = units == null ? "" : cellAbove(units, column);
        String unit = cell.matches("[\\[(].*[\\])]") ? cell.substring(1, cell.length() - 1) : cell;
        return ValueWords.isMissing(unit) ? "" : ColumnNames.fit(unit, Limits.MAX_UNIT_BYTES);
    }

    /** The column that the user means by a name, or by a number from 1. */
    public int column(String wanted, String option) {
        List<String> all = IntStream.range(0, width()).mapToObj(this::name).toList();
        int column = all.indexOf(wanted);
        for (int i = 0; column < 0 && i < all.size(); i++) {
            column = all.get(i).equalsIgnoreCase(wanted) || wanted.equals(String.valueOf(i + 1)) ? i : -1;
        }
        if (column < 0) {
            throw new UserException(fileName + " has no column " + Wording.quote(wanted) + ". Give " + option
                    + " a number, or one of " + Wording.quoteAll(all) + ".");
        }
        return column;
    }

    public boolean isAboveRows(CsvLine line) {
        return line.number() < firstRowLine;
    }

    /** Whether the line is the header or its units again, as a logger writes them each time it starts. */
    public boolean isRepeat(CsvLine line) {
        for (CsvLine written : heading.block()) {
            if (line.cells().isSameAs(written.cells())) {
                return true;
            }
        }
        return false;
    }

    public boolean isPreambleAgain(CsvLine line) {
        return !keys.isEmpty() && keys.contains(line.cell(0));
    }

    /** The line with an empty cell for each blank, if the table has fixed widths. */
    public CsvLine fillBlanks(CsvLine line) {
        return fixed != null ? fixed.fillBlanks(line) : line;
    }

    /** Refuses a new header that moves a column, since skipping it would put the rows below under the wrong names. */
    public void refuseMovedNames(CsvLine line) {
        if (header == null
                || ColumnKinds.hasValues(line)
                || line.cells().stream()
                                .filter(cell ->
                                        !cell.isEmpty() && header.cells().contains(cell))
                                .count()
                        < 2) {
            return;
        }
        for (int column = 0; column < line.cells().size(); column++) {
            String cell = line.cell(column);
            if (!cell.isEmpty()
                    && !cell.equals(header.cell(column))
                    && header.cells().contains(cell)) {
                throw new UserException(fileName + ", line " + line.number() + ": a new header moves "
                        + Wording.quote(cell) + " to another column. Split the file at that line.");
            }
        }
    }

    /** What is wrong with the line's cells as a whole, if anything. */
    public @Nullable BadLine widthFault(CsvLine line, boolean mayBeShort) {
        if (line.fault() != null) {
            return new BadLine(line.fault());
        }
        boolean tooShort = line.cells().size() < leastWidth && !mayBeShort;
        if (!tooShort && line.usedWidth() <= width()) {
            return null;
        }
        return new BadLine(
                "it has " + Wording.count(tooShort ? line.cells().size() : line.usedWidth(), "cell") + " where "
                        + (header != null ? "the header has " : "most lines have ") + leastWidth,
                tooShort ? "If the lacking cells are just missing values, add --fill-short-lines." : "");
    }

    /** Adds what was found, where it is not the usual. */
    public void describe(List<String> findings) {
        if (header == null) {
            findings.add("no header");
        }
        if (noteWidth > 0) {
            findings.add("notes beside the table passed over");
        }
        long above = heading.above().stream().filter(line -> line.number() > 0).count();
        if (above > 0) {
            findings.add(Wording.count(above, "line") + " above the table passed over");
        }
        if (heading.block().size() > (heading.units() == null ? 1 : 2)) {
            findings.add("header on lines " + heading.block().get(0).number() + " to " + (firstRowLine - 1));
        }
        if (units != null && units.number() > 0) {
            findings.add("units on line " + units.number());
        }
    }

    private static boolean hasNoKey(CsvLine row) {
        return CellKind.of(row.cell(0)) != CellKind.TEXT;
    }

    private String cellAbove(CsvLine line, int column) {
        if (namelessColumn < 0 || column < namelessColumn) {
            return line.cell(column);
        }
        return column == namelessColumn ? "" : line.cell(column - 1);
    }
}
