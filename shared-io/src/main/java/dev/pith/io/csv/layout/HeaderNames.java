package dev.pith.io.csv.layout;

import dev.pith.io.csv.lines.CellKind;
import dev.pith.io.csv.lines.CsvLine;
import dev.pith.io.time.TimeNames;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes names from a header of several lines: from the one that tells the columns apart, or from as few as do. */
final class HeaderNames {
    private final List<Integer> valueColumns;
    private final ColumnKinds kinds;
    private final int width;

    private HeaderNames(ColumnKinds kinds, int width) {
        this.kinds = kinds;
        this.width = width;
        valueColumns = IntStream.range(0, width)
                .filter(column -> kinds.kind(column) == CellKind.NUMBER)
                .boxed()
                .toList();
    }

    /** @param likeliest the line among them that looks most like names on its own */
    static List<String> of(List<CsvLine> block, CsvLine likeliest, @Nullable CsvLine units, ColumnKinds kinds) {
        return new HeaderNames(kinds, likeliest.cells().size()).choose(block, likeliest, units);
    }

    /** Each column's cells from top to bottom, with spaces between them. */
    static List<String> join(List<CsvLine> lines, int width) {
        return IntStream.range(0, width)
                .mapToObj(column -> lines.stream()
                        .sorted(Comparator.comparingLong(CsvLine::number))
                        .map(line -> line.cell(column))
                        .filter(cell -> !cell.isEmpty())
                        .collect(Collectors.joining(" ")))
                .toList();
    }

    private List<String> choose(List<CsvLine> block, CsvLine likeliest, @Nullable CsvLine units) {
        List<CsvLine> offered = block.stream()
                .filter(line -> !line.equals(units) && !HeaderWords.isKinds(line) && !HeaderWords.isRule(line))
                .toList();
        List<CsvLine> taken = new ArrayList<>();
        if (offered.contains(likeliest) && distinct(List.of(likeliest)) >= Math.min(2, valueColumns.size())) {
            taken.add(likeliest);
        }
        List<CsvLine> grouped = new ArrayList<>(taken);
        addWhileItHelps(taken, offered);
        // A name over a group of columns is often written only over the first.
        addWhileItHelps(grouped, offered.stream().map(this::spreadRight).toList());
        if (distinct(grouped) > distinct(taken) || (grouped.size() == taken.size() && isOverGroups(taken))) {
            taken = grouped;
        }
        List<String> names = new ArrayList<>(join(taken.isEmpty() ? List.of(likeliest) : taken, width));
        for (int column = 0; column < width; column++) {
            for (int i = offered.size() - 1; i >= 0 && names.get(column).isEmpty(); i--) {
                // The keys of the other lines stand in the first column, above a time or an index that has no name.
                String cell = offered.get(i).cell(column);
                boolean used =
                        kinds.kind(column) != CellKind.EMPTY || offered.get(i).number() >= likeliest.number();
                names.set(column, (column > 0 ? used : TimeNames.mentionsTime(cell)) ? cell : "");
            }
        }
        return names;
    }

    /** Of lines that help as much, words are better than numbers, and then the nearest to the rows. */
    private void addWhileItHelps(List<CsvLine> taken, List<CsvLine> offered) {
        while (true) {
            Optional<CsvLine> best = offered.stream()
                    .filter(line -> distinct(taken, line) > distinct(taken))
                    .max(Comparator.comparingLong((CsvLine line) -> distinct(taken, line))
                            .thenComparing(line -> !ColumnKinds.hasValues(line))
                            .thenComparingLong(CsvLine::number));
            if (best.isEmpty()) {
                return;
            }
            taken.add(best.get());
        }
    }

    private long distinct(List<CsvLine> lines, CsvLine... more) {
        List<String> names = join(Stream.concat(lines.stream(), Stream.of(more)).toList(), width);
        return valueColumns.stream()
                .map(names::get)
                .filter(name -> !name.isEmpty())
                .distinct()
                .count();
    }

    /** Whether the line that was added has a name over every second column, or every third, and so on. */
    private boolean isOverGroups(List<CsvLine> taken) {
        if (taken.size() != 2) {
            return false;
        }
        List<String> names = valueColumns.stream().map(taken.get(0)::cell).toList();
        int groupSize = new HashSet<>(names).size();
        return IntStream.range(0, names.size())
                .allMatch(i -> taken.get(1).cells().isEmpty(valueColumns.get(i)) == (i % groupSize != 0));
    }

    private CsvLine spreadRight(CsvLine line) {
        List<String> cells = new ArrayList<>();
        for (int column = 0; column < width; column++) {
            cells.add(column > 1 && line.cells().isEmpty(column) ? cells.get(column - 1) : line.cell(column));
        }
        return CsvLine.of(line.number(), cells);
    }
}
