package dev.pith.io.csv.records;

import dev.pith.io.csv.lines.CsvLines;
import dev.pith.io.record.Field;
import dev.pith.io.record.FieldRecord;
import dev.pith.io.record.MonitorLine;
import dev.pith.io.record.RecordParser;
import dev.pith.io.text.LineReader;
import dev.pith.io.text.Wording;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One pass over the text of a file, which hands on its records and sorts out the rest. */
final class RecordScanner {
    /** As in {@code echo "$(date) $(vcgencmd measure_temp)"}. */
    private static final String DATE_COMMAND =
            "(?<date>[A-Z][a-z]{2},? (?:[ \\d]?\\d [A-Z][a-z]{2}|[A-Z][a-z]{2} [ \\d]?\\d)"
                    + "(?: \\d{4})? \\d\\d:\\d\\d:\\d\\d(?: [AP]M)?(?: [A-Z]{3,4}(?=[ ,;]))?(?: \\d{4})?)(?: -|:)?[ \t,;]++";

    /** What a logging program puts before a record, all of it optional. */
    private static final Pattern PREFIX =
            Pattern.compile("(?:" + MonitorLine.LOGGED_TIME + "|" + MonitorLine.UPTIME + "|" + DATE_COMMAND + ")?"
                    // The level, with the logger's name on either side.
                    + "(?:(?:[\\w.]++ - )?\\[?(?:INFO|DEBUG)]?(?::[\\w.]++:(?=\\p{L})|(?: -|:)? ++))?"
                    // An MQTT topic before JSON, also as Tasmota's console shows it.
                    + "(?:(?:[A-Z]{3}: )?(?<topic>[\\w$][-\\w$/.]*+)(?: =)? (?=\\{\\s*\"))?");

    private static final String OVER_LIMIT =
            "a record is nested too deep, has too many values, or is longer than the limit of "
                    + Wording.count(RecordParser.MAX_RECORD_CHARS, "character");

    /** How the lines reach a parser. */
    enum Framing {
        RECORDS,
        FLUX_TABLES,
        /** One JSON document that is too large to hold. */
        INNER_ARRAY
    }

    interface Listener extends RecordParser.Handler {
        /** A line that is no record, no comment and not blank. */
        void other(long position, String line);
    }

    private final LineReader reader;
    private final Listener listener;
    private final RecordParser parser;
    private final @Nullable FluxTables flux;
    private final @Nullable InnerArray array;
    private String prefixTime = "";
    private String topic = "";
    private boolean inPieces;
    private boolean reported;

    RecordScanner(LineReader reader, Framing framing, Listener listener) {
        this.reader = reader;
        this.listener = listener;
        RecordParser.Handler handler = new RecordParser.Handler() {
            @Override
            public void record(FieldRecord record) {
                listener.record(withPrefix(record));
            }

            @Override
            public void damaged(long position, String problem) {
                reported = true;
                listener.damaged(position, problem);
            }

            @Override
            public void overLimit(long position, String problem) {
                damaged(position, OVER_LIMIT);
            }
        };
        parser = new RecordParser(handler);
        flux = framing == Framing.FLUX_TABLES ? new FluxTables(listener) : null;
        array = framing == Framing.INNER_ARRAY ? new InnerArray() : null;
    }

    static boolean isOverLimit(String problem) {
        return problem.equals(CsvLines.TOO_LONG) || problem.equals(OVER_LIMIT);
    }

    /** Reads a line, or a piece of a long one. Returns false at the end of the file. */
    boolean step() throws IOException {
        String text = inPieces ? reader.nextPiece() : reader.next();
        if (text == null) {
            parser.finish();
            return false;
        }
        reported = false;
        boolean continues = inPieces;
        inPieces = reader.wasCut();
        text = array != null ? array.filter(text) : text;
        if (inPieces) {
            if (!text.isEmpty() && (flux != null || !parser.piece(text, reader.number()))) {
                inPieces = false;
                if (!reported) {
                    listener.damaged(reader.number(), CsvLines.TOO_LONG);
                }
            }
        } else if (continues || !text.isBlank()) {
            take(continues || parser.isInDocument() ? text : withoutPrefix(text), text);
        }
        return true;
    }

    boolean isInDocument() {
        return parser.isInDocument();
    }

    boolean passedOverArray() {
        return array != null && array.hasAnother();
    }

    private void take(String text, String written) {
        boolean comment = flux == null && !parser.isInDocument() && (text.startsWith("#") || text.startsWith("//"));
        if (!comment && !(flux != null ? flux.line(written, reader.number()) : parser.line(text, reader.number()))) {
            listener.other(reader.number(), written);
        }
    }

    private String withoutPrefix(String line) {
        Matcher prefix = PREFIX.matcher(line);
        boolean found = flux == null && prefix.lookingAt();
        prefixTime = found ? timeIn(prefix) : "";
        topic = found ? Objects.requireNonNullElse(prefix.group("topic"), "") : "";
        return found ? line.substring(prefix.end()) : line;
    }

    private static String timeIn(Matcher prefix) {
        String uptime = prefix.group("uptime");
        if (uptime != null) {
            return uptime + (uptime.contains(".") && !prefix.group().contains("ms") ? " s" : " ms");
        }
        return Objects.requireNonNullElse(prefix.group(prefix.group("date") != null ? "date" : "time"), "");
    }

    private FieldRecord withPrefix(FieldRecord record) {
        if (prefixTime.isEmpty() && topic.isEmpty()) {
            return record;
        }
        return new FieldRecord(
                record.format(),
                record.position(),
                record.time().isEmpty() ? prefixTime : record.time(),
                topic.isEmpty() ? record.tags() : List.of(new Field("topic", topic)),
                record.fields());
    }
}
