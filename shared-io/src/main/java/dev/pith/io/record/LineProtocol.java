package dev.pith.io.record;

import dev.pith.io.record.FieldRecord.Format;
import dev.pith.io.text.NonFinite;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** InfluxDB's line protocol: {@code measurement,tag=a,tag=b field=1.5,field=2i,field="text" timestamp}. */
final class LineProtocol {
    private static final Pattern FLOAT = Pattern.compile("[-+]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?");
    private static final Pattern INTEGER = Pattern.compile("-?\\d++i|\\d++u");
    private static final Pattern TIMESTAMP = Pattern.compile("-?\\d{1,19}");

    /** A time or a count before pairs. As a measurement it would make new channels of each line. */
    private static final Pattern STAMP = Pattern.compile("[\\[(]?[-+]?\\d[-+\\d:./TZ]*+(?:[mu]?s)?[\\])>]?");

    private final String line;
    private int at;

    private LineProtocol(String line) {
        this.line = line;
    }

    /** The record, with the given time if it has none of its own; or null if the line is anything else. */
    static @Nullable FieldRecord parse(String line, String time, long position) {
        return line.indexOf('=') < 0 || line.startsWith("#") ? null : new LineProtocol(line).record(time, position);
    }

    private @Nullable FieldRecord record(String usualTime, long position) {
        String measurement = until(", ");
        // The protocol allows these, but "t=1,h=2 p=3" and "Gyro: x=1" are pairs.
        if (measurement.isEmpty() || measurement.contains("=") || measurement.endsWith(":")) {
            return null;
        }
        if (STAMP.matcher(measurement).matches() && !line.startsWith(",", at)) {
            return null;
        }
        List<Field> tags = new ArrayList<>();
        while (skip(',')) {
            String name = until(",= ");
            if (name.isEmpty() || !skip('=')) {
                return null;
            }
            tags.add(new Field(name, until(", ")));
        }
        tags.sort(Comparator.comparing(Field::name));
        tags.add(0, new Field(FieldRecord.MEASUREMENT, measurement));
        if (!skip(' ')) {
            return null;
        }
        List<Field> fields = new ArrayList<>();
        do {
            String name = until(",= ");
            String value = !name.isEmpty() && skip('=') ? value() : null;
            if (value == null) {
                return null;
            }
            fields.add(new Field(name, value));
        } while (skip(','));
        String time = line.substring(at).strip();
        if (!time.isEmpty() && !(skip(' ') && TIMESTAMP.matcher(time).matches())) {
            return null;
        }
        return new FieldRecord(Format.LINE_PROTOCOL, position, time.isEmpty() ? usualTime : time, tags, fields);
    }

    private @Nullable String value() {
        if (skip('"')) {
            String text = until("\"");
            return skip('"') ? text : null;
        }
        String text = until(", ");
        if (INTEGER.matcher(text).matches()) {
            return text.substring(0, text.length() - 1);
        }
        return switch (NonFinite.normalize(text)) {
            case "t", "T", "true", "True", "TRUE" -> "true";
            case "f", "F", "false", "False", "FALSE" -> "false";
            case "NaN", "Infinity", "-Infinity" -> NonFinite.normalize(text);
            default -> FLOAT.matcher(text).matches() ? text : null;
        };
    }

    /** The text up to one of these characters. A backslash takes the meaning from them, and from itself. */
    private String until(String ends) {
        StringBuilder text = new StringBuilder();
        for (; at < line.length() && ends.indexOf(line.charAt(at)) < 0; at++) {
            if (line.charAt(at) == '\\' && at + 1 < line.length() && (ends + "=\\").indexOf(line.charAt(at + 1)) >= 0) {
                at++;
            }
            text.append(line.charAt(at));
        }
        return text.toString();
    }

    private boolean skip(char c) {
        boolean found = at < line.length() && line.charAt(at) == c;
        at += found ? 1 : 0;
        return found;
    }
}
