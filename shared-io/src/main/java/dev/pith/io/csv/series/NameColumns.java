package dev.pith.io.csv.series;

import dev.pith.codec.frame.Limits;
import dev.pith.io.csv.channels.ColumnSurvey;
import dev.pith.io.csv.layout.TableLayout;
import dev.pith.io.csv.lines.CellKind;
import dev.pith.io.csv.lines.CsvLine;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Finds the columns that say which sensor a line is of. Their names may show it, or the times: these repeat or step
 * back from line to line, yet move on steadily among the lines of one sensor.
 */
public final class NameColumns {
    private static final int MAX_CANDIDATES = 16;

    /** A column with more whole numbers than this, in no fixed order, is likelier to hold readings. */
    private static final int MAX_NUMBERED_SENSORS = 32;

    private final TableLayout layout;
    private final List<Integer> declared;
    private final Map<Integer, ColumnSurvey> candidates = new LinkedHashMap<>();
    private final LineExcerpt excerpt;
    private final boolean hasPlainValues;

    /** @param declared those that the format itself marks, as the line protocol does its tags */
    public NameColumns(List<ColumnSurvey> surveys, List<Integer> declared, TableLayout layout) {
        this.layout = layout;
        this.declared = declared;
        surveys.stream()
                .filter(survey -> declared.contains(survey.column()) || (declared.isEmpty() && mayName(survey)))
                .sorted(Comparator.comparing(survey -> !role(survey.column()).namesSensors()))
                .limit(declared.isEmpty() ? MAX_CANDIDATES : declared.size())
                .forEach(survey -> candidates.put(survey.column(), survey));
        excerpt = new LineExcerpt(List.copyOf(candidates.keySet()));
        hasPlainValues = surveys.stream()
                        .anyMatch(survey -> role(survey.column()) == ColumnRole.VALUE && survey.valueCount() > 0)
                && surveys.stream()
                                .filter(survey -> !survey.isText() && role(survey.column()) == ColumnRole.UNKNOWN)
                                .count()
                        < 3;
    }

    /** Whether there is any column to look at. If so, {@link #add} wants every line that has a time. */
    public boolean hasCandidates() {
        return !candidates.isEmpty();
    }

    public void add(CsvLine line, Instant time) {
        excerpt.add(line, time);
    }

    /** In the table's order; none if each line is a row. */
    public List<Integer> choose() {
        if (!declared.isEmpty()) {
            // A tag with a value for nearly every line, such as a position's cell on a map, names no sensor.
            return candidates.keySet().stream()
                    .filter(column -> excerpt.distinct(column) <= Limits.MAX_CHANNELS || oftenRecurs(column))
                    .sorted()
                    .toList();
        }
        List<Integer> usable =
                candidates.keySet().stream().filter(this::isUsable).toList();
        List<Integer> keys =
                withoutRedundant(usable.stream().filter(this::isEvident).toList());
        List<Integer> finer = fewestThatOrder(keys, usable);
        // Numbers that look like names may be noisy readings, which also tell most lines of one time apart.
        int factor = finer.stream().allMatch(column -> keys.contains(column) || isText(column)) ? 4 : 20;
        if (factor * excerpt.disorder(finer) <= excerpt.disorder(keys) && excerpt.changesWithTime(keys, finer)) {
            return finer.stream().sorted().toList();
        }
        if (keys.isEmpty() && hasPlainValues) {
            // The export of a single sensor.
            return candidates.keySet().stream()
                    .filter(column -> isText(column) && role(column).namesSensors() && excerpt.distinct(column) == 1)
                    .limit(1)
                    .toList();
        }
        return keys.stream().sorted().toList();
    }

    /** For a table in which none was chosen: a column that may name sensors all the same. */
    public Optional<String> doubtful() {
        return candidates.keySet().stream()
                .filter(column -> isText(column) && isUsable(column))
                .filter(column ->
                        excerpt.takesTurns(column) || (role(column).namesSensors() && excerpt.interleaves(column)))
                .map(layout::name)
                .findFirst();
    }

    private boolean mayName(ColumnSurvey survey) {
        ColumnRole role = role(survey.column());
        if (survey.isEmpty() || survey.holdsLists() || layout.kinds().kind(survey.column()) == CellKind.TIME) {
            return false;
        }
        return survey.isText()
                ? role != ColumnRole.VALUE && role != ColumnRole.STATUS
                : (role.namesSensors() || role == ColumnRole.ID) && survey.isWhole() && !survey.isBoolean();
    }

    private boolean isUsable(int column) {
        int distinct = excerpt.distinct(column);
        boolean recurs = 2L * distinct <= excerpt.lineCount() + 1;
        return distinct > 1
                && distinct <= TableLayout.MAX_COLUMNS
                && (recurs || (isText(column) && role(column).namesSensors()));
    }

    /** Whether the column names sensors even if no two lines share a time. */
    private boolean isEvident(int column) {
        boolean named = isText(column) ? role(column).namesSensors() : role(column) == ColumnRole.SENSOR_ID;
        // A bare number may count the lines, unless it is one of few beside a name, as a radio's model and id are.
        boolean isId = role(column) == ColumnRole.ID
                && (isText(column)
                        || (10L * excerpt.distinct(column) <= excerpt.lineCount()
                                && candidates.keySet().stream()
                                        .anyMatch(other ->
                                                isText(other) && role(other).namesSensors())));
        boolean sure = ColumnRole.isSureSource(layout.name(column));
        if (named || isId) {
            return hasPlainValues || (sure && excerpt.interleaves(column));
        }
        if (isText(column)) {
            return hasPlainValues && excerpt.takesTurns(column);
        }
        boolean few = excerpt.distinct(column) <= MAX_NUMBERED_SENSORS;
        return sure && (excerpt.takesTurns(column) || (hasPlainValues && few && excerpt.interleaves(column)));
    }

    private boolean oftenRecurs(int column) {
        int distinct = excerpt.distinct(column);
        return distinct <= TableLayout.MAX_COLUMNS
                && (excerpt.takesTurns(column) || 20L * distinct <= excerpt.lineCount());
    }

    /** Of a sensor's number and its name, the name is enough. */
    private List<Integer> withoutRedundant(List<Integer> keys) {
        long series = excerpt.seriesCount(keys);
        // A word that several sensors share, such as their model, still tells people what they are.
        List<Integer> shared = keys.stream()
                .filter(column -> isText(column)
                        && ColumnRole.isSureSource(layout.name(column))
                        && excerpt.seriesCount(List.of(column)) < series)
                .toList();
        return reduce(keys, shared, rest -> excerpt.seriesCount(rest) == series);
    }

    private List<Integer> fewestThatOrder(List<Integer> keys, List<Integer> usable) {
        long least = excerpt.disorder(usable);
        long allowed = least + (excerpt.disorder(keys) - least) / 10;
        return reduce(usable, keys, rest -> excerpt.disorder(rest) <= allowed);
    }

    /** Drops one column after another while the rest will do, starting with those that make the worst names. */
    private List<Integer> reduce(List<Integer> columns, List<Integer> kept, Predicate<List<Integer>> willDo) {
        List<Integer> left = columns;
        List<Integer> worstFirst = columns.stream()
                .filter(column -> !kept.contains(column))
                .sorted(Comparator.comparing((Integer column) -> role(column).namesSensors())
                        .thenComparing(column -> role(column) != ColumnRole.UNIT)
                        .thenComparing(this::isText)
                        .thenComparing(Comparator.reverseOrder()))
                .toList();
        for (int column : worstFirst) {
            List<Integer> rest = left.stream().filter(other -> other != column).toList();
            left = willDo.test(rest) ? rest : left;
        }
        return left;
    }

    private boolean isText(int column) {
        return Objects.requireNonNull(candidates.get(column)).isText();
    }

    private ColumnRole role(int column) {
        return ColumnRole.of(layout.name(column));
    }
}
