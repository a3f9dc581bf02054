package dev.pith.io.csv.records;

import dev.pith.io.cli.UserException;
import dev.pith.io.csv.CsvOptions;
import dev.pith.io.csv.layout.ColumnNames;
import dev.pith.io.csv.layout.TableLayout;
import dev.pith.io.csv.lines.CsvLine;
import dev.pith.io.csv.lines.RowLines;
import dev.pith.io.record.Field;
import dev.pith.io.record.FieldRecord;
import dev.pith.io.record.FieldRecord.Format;
import dev.pith.io.text.FileSnapshot;
import dev.pith.io.text.Wording;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A file of records as a table: a column for the format's own time, one for each tag, and one for each field's name. */
public final class RecordTable {
    private static final int SAMPLE_ROWS = 400;

    private final FileSnapshot file;
    private final RecordSyntax format;

    /** The place of each name among the tags, and among the fields. */
    private final Map<String, Integer> tags = new LinkedHashMap<>();

    private final Map<String, Integer> fields = new LinkedHashMap<>();
    private final List<String> units = new ArrayList<>();
    private boolean stamped;
    private String firstDatedTime = "";

    /** Reads the whole file, since a name may first come in its last record. */
    private RecordTable(FileSnapshot file, RecordSyntax format, CsvOptions options) throws IOException {
        this.file = file;
        this.format = format;
        RecordPass pass = new RecordPass(file, format);
        RecordPass.Entry firstDamaged = null;
        for (RecordPass.Entry entry = pass.next(); entry != null; entry = pass.next()) {
            if (entry.record() != null) {
                addNames(entry.record());
            } else if (RecordScanner.isOverLimit(entry.fault()) && (fields.isEmpty() || !options.skipBadLines())) {
                throw unreadable(entry);
            } else if (firstDamaged == null) {
                firstDamaged = entry;
            }
        }
        if (fields.isEmpty()) {
            throw firstDamaged != null
                    ? unreadable(firstDamaged)
                    : new UserException(file.name() + " is " + format.describe()
                            + " with no rows in it. Check the export or the logger that wrote it.");
        }
    }

    /** Null if the file is a table already, or if the options say how to split it. */
    public static @Nullable RecordTable of(FileSnapshot file, CsvOptions options) throws IOException {
        RecordSyntax format =
                options.separator() == null && options.headerLine() == null ? RecordSyntax.of(file) : null;
        return format != null ? new RecordTable(file, format, options) : null;
    }

    public TableLayout layout(CsvOptions options) throws IOException {
        List<String> names = new ArrayList<>(stamped ? List.of("time") : List.of());
        names.addAll(tags.keySet());
        List<Integer> tagColumns = IntStream.range(names.size() - tags.size(), names.size())
                .boxed()
                .toList();
        List<String> allUnits = new ArrayList<>(Collections.nCopies(names.size(), ""));
        allUnits.addAll(units);
        // The elements of a bare array have no names.
        fields.keySet()
                .forEach(name -> names.add(
                        name.matches("\\d+") ? "column_" + (names.size() + 1) : name.isEmpty() ? "value" : name));
        List<CsvLine> sample = new ArrayList<>();
        RowLines lines = lines();
        for (CsvLine line = lines.next(); line != null && sample.size() < SAMPLE_ROWS; line = lines.next()) {
            sample.add(line);
        }
        return TableLayout.ofRecords(names, allUnits, sample, stamped, tagColumns, file.name(), options);
    }

    public boolean isPairs() {
        return format.format() == Format.PAIRS;
    }

    public String describeFormat() {
        return format.describe();
    }

    public RowLines lines() throws IOException {
        return new Lines(new RecordPass(file, format));
    }

    private void addNames(FieldRecord record) {
        stamped |= !record.time().isEmpty();
        firstDatedTime = firstDatedTime.isEmpty() && record.isDated() ? record.time() : firstDatedTime;
        record.tags().forEach(tag -> tags.putIfAbsent(tag.name(), tags.size()));
        List<String> names = uniqueNames(record);
        for (int i = 0; i < names.size(); i++) {
            if (fields.putIfAbsent(names.get(i), fields.size()) == null) {
                units.add("");
            }
            int place = fields.getOrDefault(names.get(i), 0);
            if (units.get(place).isEmpty()) {
                units.set(place, record.fields().get(i).unit());
            }
        }
        if (tags.size() + fields.size() >= TableLayout.MAX_COLUMNS) {
            throw TableLayout.tooWide(file.name());
        }
    }

    private static List<String> uniqueNames(FieldRecord record) {
        return ColumnNames.unique(record.fields().stream().map(Field::name).toList());
    }

    private UserException unreadable(RecordPass.Entry entry) {
        return new UserException(file.name() + ", line " + entry.line() + ": " + entry.fault() + ". Save the rows as "
                + format.describe() + " with a record on each line, or as CSV.");
    }

    private CsvLine toLine(FieldRecord record) {
        int firstTag = stamped ? 1 : 0;
        String[] cells = new String[firstTag + tags.size() + fields.size()];
        Arrays.fill(cells, "");
        cells[0] = stamped ? withDate(record) : "";
        record.tags().forEach(tag -> cells[firstTag + tags.getOrDefault(tag.name(), 0)] = tag.text());
        List<String> names = uniqueNames(record);
        for (int i = 0; i < names.size(); i++) {
            Field field = record.fields().get(i);
            int place = fields.getOrDefault(names.get(i), 0);
            if (!field.unit().isEmpty() && !field.unit().equals(units.get(place))) {
                return CsvLine.damaged(
                        record.position(),
                        Wording.quote(names.get(i)) + " is in " + Wording.quote(field.unit()) + ", and was in "
                                + Wording.quote(units.get(place)) + " before");
            }
            cells[firstTag + tags.size() + place] = field.text();
        }
        return CsvLine.of(record.position(), Arrays.asList(cells));
    }

    /** A receiver tells the time of day before it tells the date. */
    private String withDate(FieldRecord record) {
        if (format.format() != Format.NMEA || record.isDated() || !firstDatedTime.endsWith("Z")) {
            return record.time();
        }
        LocalDateTime first = LocalDateTime.ofInstant(Instant.parse(firstDatedTime), ZoneOffset.UTC);
        boolean dayBefore = LocalTime.parse(record.time()).isAfter(first.toLocalTime());
        return first.toLocalDate().minusDays(dayBefore ? 1 : 0) + "T" + record.time() + "Z";
    }

    private final class Lines implements RowLines {
        private final RecordPass pass;
        private long timelessCount;

        Lines(RecordPass pass) {
            this.pass = pass;
        }

        @Override
        public @Nullable CsvLine next() throws IOException {
            for (RecordPass.Entry entry = pass.next(); entry != null; entry = pass.next()) {
                FieldRecord record = entry.record();
                if (record == null) {
                    return CsvLine.damaged(entry.line(), entry.fault());
                }
                if (format.format() != Format.NMEA || !stamped || !record.time().isEmpty()) {
                    return toLine(record);
                }
                timelessCount++;
            }
            return null;
        }

        @Override
        public String describeEncoding() {
            return pass.describeEncoding();
        }

        @Override
        public void describe(List<String> findings) {
            pass.describe(findings);
            if (timelessCount > 0) {
                findings.add("SKIPPED " + Wording.count(timelessCount, "cycle") + " of sentences with no time");
            }
        }
    }
}
