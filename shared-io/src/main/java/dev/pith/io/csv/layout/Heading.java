package dev.pith.io.csv.layout;

import dev.pith.io.cli.UserException;
import dev.pith.io.csv.Separator;
import dev.pith.io.csv.lines.CellKind;
import dev.pith.io.csv.lines.CsvLine;
import java.util.HashSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The first lines of a table, sorted by what they are.
 *
 * @param above titles, comments and details of the export
 * @param block the lines that name or describe the columns, as written
 * @param names one line made from the block; null if there is no header
 */
record Heading(
        List<CsvLine> above,
        List<CsvLine> block,
        @Nullable CsvLine names,
        @Nullable CsvLine units,
        List<CsvLine> rows) {
    private static final int MAX_BLOCK_LINES = 12;

    /** @param headerLine the number of the line with the names, 0 for none, or null to find it */
    static Heading of(TableSample sample, @Nullable Integer headerLine, String fileName) {
        List<CsvLine> lines = headerLine == null ? InstrumentHeads.rewrite(sample.lines()) : sample.lines();
        int preamble = Preamble.length(lines, sample.separator());
        ColumnKinds kinds = kindsOfRows(lines.subList(preamble, lines.size()));
        FixedColumns fixed = sample.separator() == Separator.SPACE ? FixedColumns.of(kinds) : null;
        if (fixed != null && headerLine == null) {
            lines = fixed.alignNames(lines, firstTypical(lines, preamble, kinds));
        }
        CsvLine header = headerLine == null
                ? HeaderSearch.find(lines.subList(Math.min(preamble, lines.size()), lines.size()), kinds)
                : told(lines, headerLine, fileName);
        if (header == null) {
            int first = preamble
                    + (int) lines.stream()
                            .skip(preamble)
                            .takeWhile(line -> isTitle(line) || isRemark(line, kinds))
                            .count();
            return new Heading(lines.subList(0, first), List.of(), null, null, lines.subList(first, lines.size()));
        }
        int at = lines.indexOf(header);
        int start = at;
        while (headerLine == null
                && start > preamble
                && at - start < MAX_BLOCK_LINES
                && isOver(lines.get(start - 1), header)) {
            start--;
        }
        int end = blockEnd(lines, at, kinds);
        List<CsvLine> block = lines.subList(start, end);
        CsvLine units = lines.subList(at + 1, end).stream()
                .filter(line -> HeaderWords.isUnits(line) && !HeaderWords.isKinds(line))
                .findFirst()
                // Under names such as 1 and 2, the units look more like names than those do.
                .orElse(
                        start < at
                                        && HeaderWords.isUnits(header)
                                        && new HashSet<>(header.cells()).size() < header.usedWidth()
                                ? header
                                : null);
        CsvLine names = headerLine != null || block.size() == 1
                ? header
                : CsvLine.of(header.number(), HeaderNames.of(block, header, units, kinds));
        return new Heading(lines.subList(0, start), block, names, units, lines.subList(end, lines.size()));
    }

    /** The lines that may hold keys and values. In a narrow table those can pass for more names. */
    List<CsvLine> details() {
        return Stream.concat(
                        above.stream(), block.stream().filter(line -> names != null && line.number() < names.number()))
                .toList();
    }

    long firstRowLine() {
        List<CsvLine> last = block.isEmpty() ? above : block;
        return last.isEmpty() ? 1 : last.get(last.size() - 1).number() + 1;
    }

    private static @Nullable CsvLine told(List<CsvLine> lines, int number, String fileName) {
        if (number == 0) {
            return null;
        }
        return lines.stream()
                .filter(line -> line.number() == number && line.fault() == null)
                .findFirst()
                .orElseThrow(() -> new UserException(fileName + " has no names on line " + number
                        + ". Give --header-line one of its first lines that is not empty."));
    }

    /** Details of the export may be as wide as the rows, and have numbers in columns that those leave empty. */
    private static ColumnKinds kindsOfRows(List<CsvLine> lines) {
        ColumnKinds all = new ColumnKinds(lines);
        int first = firstTypical(lines, 0, all);
        boolean misled = first < lines.size()
                && all.rows().get(0).number() < lines.get(first).number();
        return misled ? new ColumnKinds(lines.subList(first, lines.size())) : all;
    }

    private static int firstTypical(List<CsvLine> lines, int from, ColumnKinds kinds) {
        return from
                + (int) lines.stream()
                        .skip(from)
                        .takeWhile(line -> !kinds.isTypical(line))
                        .count();
    }

    /** The index after the last line that describes the columns. Lines of numbers may stand before that one. */
    private static int blockEnd(List<CsvLine> lines, int headerIndex, ColumnKinds kinds) {
        CsvLine header = lines.get(headerIndex);
        int end = headerIndex + 1;
        int limit = Math.min(firstTypical(lines, end, kinds), end + MAX_BLOCK_LINES);
        // A lone dash under the only name is a missing value.
        for (int i = end; i < limit && header.cells().size() > 1; i++) {
            CsvLine line = lines.get(i);
            if (HeaderWords.isRule(line)) {
                end = i + 1;
            } else if (!hasShapeOf(line, header)) {
                break;
            } else if (HeaderWords.isUnits(line) || HeaderWords.isKinds(line) || isTitle(line)) {
                end = i + 1;
            } else if (!line.cells().isEmpty(0)) {
                break;
            }
        }
        return end;
    }

    private static boolean isOver(CsvLine line, CsvLine header) {
        // The first cell of a line of names may begin like a comment.
        boolean alike = line.comment() == header.comment() || (line.comment() && line.usedWidth() > 2);
        return alike && line.usedWidth() > 1 && hasShapeOf(line, header);
    }

    private static boolean hasShapeOf(CsvLine line, CsvLine header) {
        return line.cells().size() == header.cells().size() || line.usedWidth() == header.usedWidth();
    }

    private static boolean isTitle(CsvLine line) {
        return line.comment()
                || (!ColumnKinds.hasValues(line)
                        && line.cells().stream().anyMatch(cell -> CellKind.of(cell) == CellKind.TEXT));
    }

    /** Words with numbers among them, such as a station's place, on a line too short for a row. */
    private static boolean isRemark(CsvLine line, ColumnKinds kinds) {
        List<CellKind> cells = line.cells().stream().map(CellKind::of).toList();
        return cells.size() < kinds.width()
                && !cells.contains(CellKind.TIME)
                && IntStream.range(0, cells.size())
                                .filter(column -> cells.get(column) == CellKind.TEXT
                                        && kinds.kind(column).isValue())
                                .count()
                        > 1;
    }
}
