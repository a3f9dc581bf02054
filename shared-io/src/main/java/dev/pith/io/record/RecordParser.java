package dev.pith.io.record;

import dev.pith.io.record.FieldRecord.Format;
import dev.pith.io.text.NonFinite;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells each line's format, and hands on the records that it completes. One parser serves one source and thread. */
public final class RecordParser {
    /** The most characters of one record, over however many lines. An array of records may have any length. */
    public static final int MAX_RECORD_CHARS = 1 << 18;

    private static final Pattern COLLECTD = Pattern.compile("(\\d{9,10}(?:\\.\\d{1,9})?):([-+.:\\w]++)\0?");
    private static final int MAX_QUOTED_CHARS = 60;

    /** Called from within the parser's methods. */
    public interface Handler {
        void record(FieldRecord record);

        /** Text that began as a record is left out. The problem is whole sentences, with a sample. */
        void damaged(long position, String problem);

        /** Likewise for a record that may be sound, but is too long, too deep or has too many values. */
        default void overLimit(long position, String problem) {
            damaged(position, problem);
        }
    }

    /** How the problem ends that is reported for a line such as {@code xy:512,488}. */
    public static final String UNCLEAR_COMMA =
            "its comma may be a decimal one, or part two numbers. Print a decimal point, or a name for each number.";

    private final Handler handler;
    private final JsonSplitter json;
    private final Nmea nmea;
    private boolean decimalCommaShown;

    /** A parser for which each object or array in an outermost array is a record. */
    public RecordParser(Handler handler) {
        this(handler, (first, second) -> true);
    }

    /**
     * A parser that asks about an array which ends on the line where it began.
     *
     * @param standsAlone given the fields of the first two elements (none for a second that is absent), whether
     *     each element is a record. If not, the array
     *     is one record, with fields such as {@code 0.t} and {@code 1.t}
     */
    public RecordParser(Handler handler, BiPredicate<List<Field>, List<Field>> standsAlone) {
        this.handler = handler;
        this.json = new JsonSplitter(handler, standsAlone);
        this.nmea = new Nmea(handler);
    }

    /**
     * Takes a line without its end, or a whole message.
     *
     * @param position comes back with each record that begins here: a line's number, or the time of its arrival
     * @return false if it is in none of the formats, and has been left alone
     */
    public boolean line(String line, long position) {
        MonitorLine stamped =
                json.isInLine() || line.startsWith("{") ? new MonitorLine("", line) : MonitorLine.ofRecord(line);
        if (json.take(stamped.text(), true, stamped.time(), position)) {
            return true;
        }
        String text = stamped.text().strip();
        if (nmea.take(text, position)) {
            return true;
        }
        FieldRecord record = collectd(text, position);
        if (record == null) {
            record = LineProtocol.parse(text, stamped.time(), position);
        }
        if (record == null) {
            return takePairs(text, stamped.time(), position);
        }
        handler.record(record);
        return true;
    }

    private boolean takePairs(String text, String time, long position) {
        Pairs pairs = Pairs.of(text);
        if (pairs == null) {
            return false;
        }
        if (pairs.mayHoldLists(decimalCommaShown)) {
            handler.damaged(position, quoted(text) + " is left out: " + UNCLEAR_COMMA);
        } else {
            decimalCommaShown |= pairs.hasDecimalComma();
            handler.record(new FieldRecord(FieldRecord.Format.PAIRS, position, time, List.of(), pairs.fields()));
        }
        return true;
    }

    /**
     * Takes a piece of a line that is too long to hold, as a JSON array with no line breaks can be. The last piece
     * goes to {@link #line}.
     *
     * @return false if the line is not JSON, or is damaged; the rest of it is then of no use
     */
    public boolean piece(String text, long position) {
        return json.take(text, false, "", position) && json.isInLine();
    }

    /** Whether a JSON document is open, so that the next line is likely to be more of it. */
    public boolean isInDocument() {
        return json.isOpen();
    }

    /** Ends a file, a message or a connection: hands on what was held back, and reports what was cut short. */
    public void finish() {
        json.finish();
        nmea.finish();
    }

    /** The start of some text from outside, in quotes and with nothing in it that a terminal would obey. */
    public static String quoted(CharSequence text) {
        boolean isLong = text.length() > MAX_QUOTED_CHARS;
        int end = isLong && Character.isLowSurrogate(text.charAt(MAX_QUOTED_CHARS))
                ? MAX_QUOTED_CHARS - 1
                : MAX_QUOTED_CHARS;
        String start = isLong ? text.subSequence(0, end) + "..." : text.toString();
        return '"' + start.replaceAll("\\p{Cc}", "?") + '"';
    }

    /** As collectd's MQTT plugin publishes it: the time, and a value for each data source, where U is unknown. */
    private static @Nullable FieldRecord collectd(String text, long position) {
        Matcher payload = COLLECTD.matcher(text);
        if (!payload.matches()) {
            return null;
        }
        String[] values = payload.group(2).split(":", -1);
        List<Field> fields = new ArrayList<>();
        for (String value : values) {
            String name = values.length == 1 ? "" : String.valueOf(fields.size());
            fields.add(new Field(name, value.equals("U") ? "" : NonFinite.normalize(value)));
        }
        return new FieldRecord(Format.COLLECTD, position, payload.group(1), List.of(), fields);
    }
}
