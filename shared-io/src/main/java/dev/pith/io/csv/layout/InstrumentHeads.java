package dev.pith.io.csv.layout;

import dev.pith.io.csv.Separator;
import dev.pith.io.csv.lines.CellKind;
import dev.pith.io.csv.lines.CsvLine;
import dev.pith.io.text.Cells;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Rewrites what instruments put in place of a header, so that the usual search finds it. */
final class InstrumentHeads {
    private static final List<String> SIDEWAYS_KEYS = List.of("Start", "Increment");
    private static final Pattern LEGEND = Pattern.compile("#\\s*name (\\d{1,4}) ?[=:] *([^:]+?) *(?::.*)?");

    /** A key, its value and a gap. */
    private static final int NOTE_WIDTH = 3;

    private InstrumentHeads() {}

    static List<CsvLine> rewrite(List<CsvLine> lines) {
        return withLegendAsHeader(withKeysAbove(lines));
    }

    /**
     * How many columns at the left of a table with no header hold notes, or 0. Tektronix writes its settings there:
     *
     * <pre>
     * Record Length,2500,,-0.01250,9.6
     * Sample Interval,1e-05,,-0.01249,9.8
     * ,,,-0.01248,9.8
     * </pre>
     */
    static int noteWidth(ColumnKinds kinds, Separator separator) {
        boolean beside = kinds.kind(0) == CellKind.TEXT
                && kinds.kind(NOTE_WIDTH - 1) == CellKind.EMPTY
                && kinds.kind(NOTE_WIDTH) == CellKind.NUMBER;
        return beside && new Preamble(kinds.rows(), separator, null).stepSeconds() != null ? NOTE_WIDTH : 0;
    }

    /**
     * Rigol has the start and the step at the end of its header, and only numbers the rows:
     *
     * <pre>
     * X,CH1,Start,Increment
     * Sequence,Volt,-0.06,2e-05
     * 0,3.28
     * </pre>
     */
    private static List<CsvLine> withKeysAbove(List<CsvLine> lines) {
        int end = lines.size() < 2 ? 0 : lines.get(0).usedWidth();
        int start = end - SIDEWAYS_KEYS.size();
        if (start < 2
                || !lines.get(0).cells().subList(start, end).equals(SIDEWAYS_KEYS)
                || lines.get(1).usedWidth() != end
                || !lines.get(0).cell(0).equals("X")
                || CellKind.of(lines.get(1).cell(0)) != CellKind.TEXT) {
            return lines;
        }
        CsvLine units = lines.get(1);
        List<String> names = new ArrayList<>(lines.get(0).cells().subList(0, start));
        names.set(0, "");
        List<CsvLine> plain = new ArrayList<>(List.of(
                keyed("X0", units.cell(start)),
                keyed("Increment", units.cell(start + 1)),
                CsvLine.of(lines.get(0).number(), names),
                CsvLine.of(units.number(), units.cells().subList(0, start))));
        plain.addAll(lines.subList(2, lines.size()));
        return plain;
    }

    private static CsvLine keyed(String key, String value) {
        return new CsvLine(0, key + "=" + value, Cells.of(List.of(key + "=" + value)), true, null);
    }

    /** Sea-Bird has a comment for each column: {@code # name 2 = pr: pressure}. Their names take the place of the line above the rows. */
    private static List<CsvLine> withLegendAsHeader(List<CsvLine> lines) {
        List<String> names = lines.stream()
                .filter(CsvLine::comment)
                .map(line -> LEGEND.matcher(line.text()))
                .filter(Matcher::matches)
                .map(entry -> entry.group(2))
                .toList();
        if (names.size() < 2) {
            return lines;
        }
        ColumnKinds kinds = new ColumnKinds(lines);
        int above =
                (int) lines.stream().takeWhile(line -> !kinds.isTypical(line)).count() - 1;
        if (names.size() != kinds.width()
                || above < 0
                || (!lines.get(above).comment() && lines.get(above).cells().size() > 1)) {
            return lines;
        }
        List<CsvLine> plain = new ArrayList<>(lines);
        plain.set(above, CsvLine.of(lines.get(above).number(), names));
        return plain;
    }
}
