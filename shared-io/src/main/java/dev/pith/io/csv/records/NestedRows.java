package dev.pith.io.csv.records;

import dev.pith.io.csv.lines.CellKind;
import dev.pith.io.record.Field;
import dev.pith.io.record.FieldRecord;
import dev.pith.io.time.CountUnit;
import dev.pith.io.time.TimeNames;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Takes apart a JSON document that holds many rows, as web services answer: {@code {"feeds": [{"time": ...}, ...]}} or
 * {@code {"hourly": {"time": [...], "temp": [...]}}}. Its rows are the elements of the first array that has times.
 */
final class NestedRows {
    /** A path with an index in it, and at most one name or index after that. */
    private static final Pattern INDEXED = Pattern.compile("(|.*?\\.)0(\\.[^.]+)?");

    private static final Pattern ELEMENT = Pattern.compile("(\\d{1,9})(?:\\.(.+))?");
    private static final Pattern IN_COLUMN = Pattern.compile("(.+)\\.(\\d{1,9})");

    private static final Pattern TIME_AS_KEY = Pattern.compile(
            "(?<=^|\\.)([1-3]\\d{9}(?:\\d{3})?|\\d{4}-\\d\\d-\\d\\d(?:[T ][\\d:]++(?:\\.\\d++)?(?:Z|[-+][\\d:]++)?)?)(?:\\.|$)");

    /** Fewer objects with a time in each are rather the sensors of one row. */
    private static final int FEWEST_KEYED_ROWS = 5;

    private NestedRows() {}

    /**
     * The rows, or else the record itself.
     *
     * @param wholeFile whether the file has no other record. Then what lies outside the array describes the export,
     *     and is passed over. Otherwise it goes into each row
     */
    static List<FieldRecord> of(FieldRecord record, boolean wholeFile) {
        for (Field field : record.fields()) {
            if (!wholeFile && isOwnTime(field)) {
                break;
            }
            Matcher path = field.name().indexOf('0') < 0 ? null : INDEXED.matcher(field.name());
            if (path != null && path.matches() && isTime(field, path)) {
                int outer = ("." + path.group(1)).indexOf(".0.");
                if (outer < 0) {
                    List<String> lists = wholeFile && path.group(2) != null
                            ? siblings(record, path.group(1), path.group(2))
                            : List.of();
                    return lists.size() > 1
                            ? lists.stream()
                                    .flatMap(list -> tagged(record, list))
                                    .toList()
                            : split(record, path.group(1), path.group(2) == null, wholeFile);
                }
                // An array of series, each with its labels and its own array of rows.
                return split(record, path.group(1).substring(0, outer), false, wholeFile).stream()
                        .flatMap(series -> of(series, false).stream())
                        .toList();
            }
        }
        return wholeFile ? keyed(record) : List.of(record);
    }

    /** Rows that are the members of an object: under their times, as pandas writes them, or under ids, as Firebase does. */
    private static List<FieldRecord> keyed(FieldRecord record) {
        Map<String, List<Field>> byTime = new LinkedHashMap<>();
        Map<String, List<Field>> byParent = new LinkedHashMap<>();
        for (Field field : record.fields()) {
            String name = field.name();
            Matcher key = TIME_AS_KEY.matcher(name);
            if (key.find()) {
                byTime.computeIfAbsent(key.group(1), time -> new ArrayList<>(List.of(new Field("time", time))))
                        .add(new Field(key.replaceFirst("").replaceFirst("\\.$", ""), field.text(), field.unit()));
            } else if (TimeNames.isTime(name.substring(name.lastIndexOf('.') + 1)) && name.contains(".")) {
                byParent.put(name.substring(0, name.lastIndexOf('.') + 1), new ArrayList<>());
            }
        }
        for (Field field : record.fields()) {
            for (int end = field.name().indexOf('.') + 1;
                    end > 0;
                    end = field.name().indexOf('.', end) + 1) {
                List<Field> row = byParent.get(field.name().substring(0, end));
                if (row != null) {
                    row.add(new Field(field.name().substring(end), field.text(), field.unit()));
                }
            }
        }
        return byTime.size() > 1
                ? records(record, byTime.values())
                : byParent.size() >= FEWEST_KEYED_ROWS ? members(record, byParent) : List.of(record);
    }

    /** Where several objects hold the rows, each is a sensor. A path that differs in every row is only its id. */
    private static List<FieldRecord> members(FieldRecord record, Map<String, List<Field>> byPath) {
        long holders =
                byPath.keySet().stream().map(NestedRows::parent).distinct().count();
        if (holders == 1 || holders == byPath.size()) {
            return records(record, byPath.values());
        }
        return byPath.entrySet().stream()
                .map(row -> new FieldRecord(
                        record.format(),
                        record.position(),
                        record.time(),
                        List.of(new Field("list", parent(row.getKey()).replaceFirst("\\.$", ""))),
                        row.getValue()))
                .toList();
    }

    /** A message with a time of its own is one row, whatever it lists. When a part of it was made is no such time. */
    private static boolean isOwnTime(Field field) {
        String name = field.name();
        return name.indexOf('.') < 0
                ? TimeNames.isTime(name)
                : name.endsWith("_at") && name.indexOf('0') < 0 && !name.matches(".*\\.(?:cre|upd)ated_at");
    }

    /** The arrays beside this one whose elements have the same field for their time, and this one. */
    private static List<String> siblings(FieldRecord record, String array, String time) {
        Pattern first = Pattern.compile("(" + Pattern.quote(parent(array)) + "[^.\\d][^.]*\\.)0" + Pattern.quote(time));
        return record.fields().stream()
                .map(field -> first.matcher(field.name()))
                .filter(Matcher::matches)
                .map(path -> path.group(1))
                .toList();
    }

    /** The rows of one sensor's array, which has its name. */
    private static Stream<FieldRecord> tagged(FieldRecord record, String array) {
        List<Field> tags =
                List.of(new Field("list", array.substring(parent(array).length(), array.length() - 1)));
        return split(record, array, false, true).stream()
                .map(row -> new FieldRecord(row.format(), row.position(), row.time(), tags, row.fields()));
    }

    /** Of a path that ends in a dot, likewise. */
    private static String parent(String path) {
        return path.substring(0, path.lastIndexOf('.', path.length() - 2) + 1);
    }

    private static boolean isTime(Field field, Matcher path) {
        String name = path.group(2) != null ? path.group(2) : path.group(1);
        if (name.isEmpty()) {
            return false; // The record is itself a row of values with no names.
        }
        return CellKind.of(field.text()) == CellKind.TIME
                || name.matches("(?i)\\.time(?:stamp)?")
                || (CountUnit.ofEpoch(field.text()) != null
                        && (name.equals(".0") || TimeNames.mentionsTime(name) || name.matches("\\.(?:dt|t|x)")));
    }

    /** @param byColumn whether each channel has an array of its own, beside that of the times */
    private static List<FieldRecord> split(FieldRecord record, String array, boolean byColumn, boolean wholeFile) {
        String prefix = byColumn ? parent(array) : array;
        Map<Integer, List<Field>> rows = new TreeMap<>();
        List<Field> outside = new ArrayList<>();
        // Rows that are bare arrays may have their names beside them, as InfluxDB's have.
        String columns = parent(array) + "columns.";
        Map<String, String> names = new HashMap<>();
        record.fields().stream()
                .filter(field -> field.name().startsWith(columns))
                .forEach(field -> names.put(field.name().substring(columns.length()), field.text()));
        for (Field field : record.fields()) {
            String rest = field.name().startsWith(prefix) ? field.name().substring(prefix.length()) : "";
            Matcher parts = (byColumn ? IN_COLUMN : ELEMENT).matcher(rest);
            if (parts.matches()) {
                String name = Objects.requireNonNullElse(parts.group(byColumn ? 1 : 2), "");
                rows.computeIfAbsent(Integer.valueOf(parts.group(byColumn ? 2 : 1)), index -> new ArrayList<>())
                        .add(new Field(names.getOrDefault(name, name), field.text(), field.unit()));
            } else if (!wholeFile && !field.name().startsWith(columns)) {
                outside.add(field);
            }
        }
        rows.values().forEach(row -> row.addAll(outside));
        return records(record, rows.values());
    }

    private static List<FieldRecord> records(FieldRecord record, Collection<List<Field>> rows) {
        return rows.stream()
                .map(row -> new FieldRecord(record.format(), record.position(), record.time(), record.tags(), row))
                .toList();
    }
}
