package dev.pith.io.csv.records;

import dev.pith.codec.frame.Limits;
import dev.pith.io.csv.lines.CellKind;
import dev.pith.io.record.Field;
import dev.pith.io.record.FieldRecord;
import dev.pith.io.record.FieldRecord.Format;
import dev.pith.io.record.RecordParser;
import dev.pith.io.text.FileSnapshot;
import dev.pith.io.text.LineReader;
import dev.pith.io.text.Wording;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One pass over the records that should be rows, with the damaged ones among them. It counts the other lines. */
final class RecordPass implements RecordScanner.Listener {
    /** A record, or why the one that began on a line cannot be read. */
    record Entry(long line, @Nullable FieldRecord record, String fault) {}

    private final LineReader reader;
    private final RecordSyntax format;
    private final RecordScanner scanner;
    private final Deque<Entry> ready = new ArrayDeque<>();
    private @Nullable FieldRecord gathering;
    private boolean ended;
    private long otherCount;
    private long badSentenceCount;
    private boolean unfolded;

    RecordPass(FileSnapshot file, RecordSyntax format) throws IOException {
        this.format = format;
        reader = file.lines();
        scanner = new RecordScanner(reader, format.framing(), this);
    }

    @Nullable
    Entry next() throws IOException {
        while (ready.isEmpty() && !ended) {
            ended = !scanner.step();
            if (ended) {
                endGathering();
            }
        }
        return ready.poll();
    }

    @Override
    public void record(FieldRecord record) {
        if (!format.includes(record.format())) {
            otherCount++;
        } else if (format.format() == Format.PAIRS) {
            gather(record);
        } else if (format.format() == Format.JSON) {
            List<FieldRecord> rows = NestedRows.of(record, format.oneDocument());
            unfolded |= rows.size() > 1;
            rows.forEach(this::add);
        } else {
            add(record);
        }
    }

    /** A serial line garbles some of what it carries, and NMEA's checksums are there to sort that out. */
    @Override
    public void damaged(long position, String problem) {
        if (format.format() == Format.NMEA && !RecordScanner.isOverLimit(problem)) {
            badSentenceCount++;
        } else if (format.format() == Format.PAIRS
                && !RecordScanner.isOverLimit(problem)
                && !problem.endsWith(RecordParser.UNCLEAR_COMMA)) {
            otherCount++;
        } else {
            ready.add(new Entry(
                    position,
                    null,
                    problem.replace(" is left out:", " cannot be read:").replaceFirst("\\.$", "")));
        }
    }

    @Override
    public void other(long position, String line) {
        String mark = format.format() == Format.JSON ? "\":" : format.format() == Format.LINE_PROTOCOL ? "=" : null;
        if (mark != null && line.contains(mark)) {
            damaged(position, Wording.quote(line) + " is not " + format.describe());
        } else {
            otherCount++;
        }
    }

    String describeEncoding() {
        return reader.describeEncoding();
    }

    void describe(List<String> findings) {
        if (unfolded && format.oneDocument()) {
            findings.add("rows from within the document, and any rest of it passed over");
        }
        if (scanner.passedOverArray()) {
            findings.add("SKIPPED the arrays after it, since the document has over "
                    + Wording.count(RecordParser.MAX_RECORD_CHARS, "character") + " (save each to a file)");
        }
        if (otherCount > 0) {
            findings.add(Wording.count(otherCount, "other line") + " passed over");
        }
        if (badSentenceCount > 0) {
            findings.add("SKIPPED " + Wording.count(badSentenceCount, "damaged sentence"));
        }
    }

    /** A sketch often prints each reading on a line of its own. They make one row until a name or the time changes. */
    private void gather(FieldRecord written) {
        String source = written.source().isEmpty() ? "" : written.source() + ".";
        List<Field> fields = new ArrayList<>();
        written.fields().forEach(field -> fields.add(new Field(source + field.name(), field.text(), field.unit())));
        FieldRecord before = gathering;
        long position = written.position();
        if (before != null
                && before.time().equals(written.time())
                && before.fields().size() < Limits.MAX_CHANNELS
                && before.fields().stream()
                        .noneMatch(field ->
                                fields.stream().anyMatch(other -> other.name().equals(field.name())))) {
            fields.addAll(0, before.fields());
            position = before.position();
        } else {
            endGathering();
        }
        gathering = new FieldRecord(Format.PAIRS, position, written.time(), List.of(), fields);
    }

    private void endGathering() {
        FieldRecord record = gathering;
        gathering = null;
        if (record != null && record.fields().stream().anyMatch(field -> CellKind.of(field.text()) != CellKind.TEXT)) {
            add(record);
        } else if (record != null) {
            otherCount++;
        }
    }

    private void add(FieldRecord record) {
        ready.add(new Entry(record.position(), record, ""));
    }
}
