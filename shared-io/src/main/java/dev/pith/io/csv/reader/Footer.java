package dev.pith.io.csv.reader;

import dev.pith.io.csv.layout.ColumnKinds;
import dev.pith.io.csv.lines.BadLine;
import dev.pith.io.csv.lines.CellKind;
import dev.pith.io.csv.lines.CsvLine;
import dev.pith.io.text.Wording;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * What an export writes below its table: totals, a legend, a count of the rows. Lines that may be such are held back,
 * and are damage after all if a row follows them.
 */
final class Footer {
    private static final int MAX_LINES = 100;

    /** More lines with numbers than this are rather rows whose clock has failed. */
    private static final int MAX_TOTALS = 8;

    /** How PostgreSQL ends a table in a dump. */
    private static final String END_OF_COPY = "\\.";

    private record Held(CsvLine line, BadLine fault) {}

    private final List<Held> held = new ArrayList<>();

    /** Holds a line that is no row, unless it looks like one that was damaged. Returns whether it did. */
    boolean hold(CsvLine line, BadLine fault, ColumnKinds kinds) {
        String text = line.text().strip();
        boolean words = line.fault() == null
                && (text.chars().anyMatch(Character::isLetter) || text.equals(END_OF_COPY))
                && text.indexOf('\0') < 0;
        List<CellKind> cells = line.cells().stream().map(CellKind::of).toList();
        boolean hasValues = cells.stream().anyMatch(CellKind::isValue);
        int first =
                (int) cells.stream().takeWhile(kind -> kind == CellKind.EMPTY).count();
        // A row that was cut short, as by a power cut, still begins like the others.
        boolean beginsLikeARow = IntStream.range(0, cells.size())
                        .anyMatch(column -> cells.get(column) == CellKind.TIME && kinds.kind(column) == CellKind.TIME)
                || text.matches("\"?\\d[^ ]*+(?: \\P{L}.*)?")
                || (hasValues && (cells.get(first) != CellKind.TEXT || kinds.kind(first) == CellKind.TEXT));
        return words
                && !beginsLikeARow
                && held.size() < (hasValues ? MAX_TOTALS : MAX_LINES)
                && held.add(new Held(line, fault));
    }

    /** Gives up the lines that were held. */
    void release(BiConsumer<CsvLine, BadLine> damage) {
        if (!held.isEmpty()) {
            held.forEach(entry -> damage.accept(entry.line, entry.fault));
            held.clear();
        }
    }

    /** At the end of a pass: whether a line lies below the table. */
    boolean includes(CsvLine line) {
        return !held.isEmpty() && line.number() >= held.get(0).line.number();
    }

    void describe(List<String> findings) {
        if (!held.isEmpty()) {
            CsvLine first = held.get(0).line;
            findings.add(Wording.count(held.size(), "line") + " below the table passed over, from line "
                    + first.number() + ": " + Wording.quote(first.text()));
        }
    }
}
