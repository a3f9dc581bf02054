package dev.pith.io.csv.series;

import dev.pith.codec.frame.Limits;
import dev.pith.io.cli.UserException;
import dev.pith.io.csv.CsvOptions;
import dev.pith.io.csv.channels.ColumnSurvey;
import dev.pith.io.csv.channels.ValueColumn;
import dev.pith.io.csv.layout.ColumnNames;
import dev.pith.io.csv.layout.TableLayout;
import dev.pith.io.csv.lines.CsvLine;
import dev.pith.io.text.ValueWords;
import dev.pith.io.text.Wording;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Surveys the lines of each sensor apart, so that each of its columns can become a channel of its own type. */
public final class Pivot {
    private final TableLayout layout;
    private final CsvOptions options;
    private final List<Integer> nameColumns;
    private final List<Integer> valueColumns = new ArrayList<>();

    /** Columns with no number in any line are reported once, and not for each sensor. */
    private final List<ColumnSurvey> textColumns = new ArrayList<>();

    private final Map<Integer, Identifier> identifiers = new LinkedHashMap<>();
    private final Map<List<String>, Sensor> sensors = new LinkedHashMap<>();
    private int unitColumn = -1;
    private int surveyCount;

    /** @param surveys of whole columns */
    public Pivot(List<ColumnSurvey> surveys, List<Integer> nameColumns, TableLayout layout, CsvOptions options) {
        this.layout = layout;
        this.options = options;
        this.nameColumns = nameColumns;
        for (ColumnSurvey survey : surveys) {
            int column = survey.column();
            ColumnRole role = ColumnRole.of(survey.name());
            if (role == ColumnRole.UNIT && survey.isText()) {
                unitColumn = column;
                continue;
            }
            if (nameColumns.contains(column) || survey.isEmpty()) {
                continue;
            }
            if (survey.isText() && role != ColumnRole.VALUE && (survey.valueCount() == 0 || survey.holdsLists())) {
                textColumns.add(survey);
            } else {
                valueColumns.add(column);
                boolean rowNames = column == 0 && !layout.isNamed(0) && (layout.hasHeader() || survey.isWhole());
                if (role == ColumnRole.ID || role == ColumnRole.SENSOR_ID || rowNames) {
                    identifiers.put(column, new Identifier());
                }
            }
        }
    }

    public void add(CsvLine line) {
        Sensor sensor = sensors.computeIfAbsent(key(line), key -> new Sensor());
        String unit = unitColumn >= 0 ? line.cell(unitColumn) : "";
        if (!unit.isEmpty() && !unit.equals(sensor.unit) && !ValueWords.isMissing(unit)) {
            if (!sensor.unit.isEmpty()) {
                throw new UserException(layout.fileName() + " has " + Wording.quote(String.join(".", key(line)))
                        + " in " + Wording.quote(sensor.unit) + " and in " + Wording.quote(unit)
                        + ". For a channel in each unit, give --name-column for " + names() + " and for "
                        + Wording.quote(layout.name(unitColumn)) + ".");
            }
            sensor.unit = unit;
        }
        CsvLine before = sensor.latest;
        if (before != null) {
            identifiers.forEach(
                    (column, identifier) -> identifier.add(line.cell(column).equals(before.cell(column))));
        }
        sensor.latest = line;
        for (int column : valueColumns) {
            if (!line.cells().isEmpty(column)) {
                sensor.surveys.computeIfAbsent(column, this::newSurvey).add(line);
            }
        }
        if (sensors.size() + surveyCount > 4 * TableLayout.MAX_COLUMNS) {
            throw tooMany();
        }
    }

    /** Once every line is added: a survey for each channel that there may be, under its name. */
    public List<ColumnSurvey> surveys() {
        List<ColumnSurvey> all = new ArrayList<>();
        sensors.forEach((key, sensor) -> {
            String source = key.stream()
                    .map(ColumnNames::clean)
                    .filter(cell -> !cell.isEmpty())
                    .collect(Collectors.joining("."));
            String unit = ColumnNames.fit(sensor.unit, Limits.MAX_UNIT_BYTES);
            sensor.surveys.keySet().removeIf(this::isIdentifier);
            for (ColumnSurvey survey : sensor.surveys.values()) {
                boolean plain = ColumnRole.of(survey.name()) == ColumnRole.VALUE
                        && layout.tagColumns().isEmpty();
                boolean alone = sensor.surveys.size() == 1;
                String name = source.isEmpty()
                        ? survey.name()
                        : plain || (alone && !layout.isNamed(survey.column())) ? source : source + "." + survey.name();
                all.add(survey.rename(
                        ColumnNames.fit(name, Limits.MAX_NAME_BYTES),
                        (plain || alone) && !unit.isEmpty() ? unit : layout.unit(survey.column())));
            }
        });
        if (all.stream().filter(survey -> !survey.isText()).count() > Limits.MAX_CHANNELS) {
            throw tooMany();
        }
        all.addAll(textColumns);
        return all;
    }

    /** Tells each sensor which channels its lines feed. */
    public void assign(List<ValueColumn> channels) {
        for (Sensor sensor : sensors.values()) {
            sensor.channels = channels.stream()
                    .filter(channel -> sensor.surveys.containsValue(channel.survey()))
                    .toList();
        }
    }

    public List<ValueColumn> channelsOf(CsvLine line) {
        Sensor sensor = sensors.get(key(line));
        return sensor != null ? sensor.channels : List.of();
    }

    /** Whether lines have to be joined into rows. Those of a single sensor are rows already. */
    public boolean joinsLines() {
        return sensors.size() > 1 || !layout.tagColumns().isEmpty();
    }

    public void describe(List<String> findings) {
        findings.add("channels for each " + names() + " (see --name-column and --no-pivot)");
        List<String> dropped = identifiers.keySet().stream()
                .filter(this::isIdentifier)
                .map(layout::name)
                .toList();
        if (!dropped.isEmpty()) {
            findings.add("left out the numbering in " + Wording.quoteAll(dropped));
        }
    }

    /** Whether a column only numbers the lines or the sensors. */
    private boolean isIdentifier(int column) {
        Identifier identifier = identifiers.get(column);
        return identifier != null
                && valueColumns.size() > identifiers.size()
                && !(identifier.repeats && identifier.changes);
    }

    private List<String> key(CsvLine line) {
        String[] cells = new String[nameColumns.size()];
        Arrays.setAll(cells, i -> canonical(line.cell(nameColumns.get(i))));
        return Arrays.asList(cells);
    }

    /** A name is the same however its accents are encoded, and whatever an export has padded it with. */
    private static String canonical(String name) {
        return Normalizer.normalize(name.trim(), Normalizer.Form.NFC);
    }

    private ColumnSurvey newSurvey(int column) {
        surveyCount++;
        return new ColumnSurvey(column, layout.name(column), "", options);
    }

    private String names() {
        return nameColumns.stream().map(layout::name).map(Wording::quote).collect(Collectors.joining(" + "));
    }

    private UserException tooMany() {
        return new UserException(
                layout.fileName() + " has a line for each " + names() + ", and so more than the " + Limits.MAX_CHANNELS
                        + " channels that a stream can hold. Export fewer sensors at a time, or name fewer columns with --name-column.");
    }

    private static final class Sensor {
        final Map<Integer, ColumnSurvey> surveys = new TreeMap<>();
        List<ValueColumn> channels = List.of();
        String unit = "";

        @Nullable
        CsvLine latest;
    }

    /** How a column goes from one line of a sensor to its next. A numbering always repeats or always changes. */
    private static final class Identifier {
        boolean repeats;
        boolean changes;

        void add(boolean same) {
            repeats |= same;
            changes |= !same;
        }
    }
}
