package dev.pith.io.record;

import dev.pith.io.text.Units;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A line as a serial monitor shows it: {@code 12:00:01.250 -> text}, {@code 12:00:01.250 > text} or {@code
 * [12:00:01.250] text}.
 *
 * @param time the time of day, or with a date before it an ISO 8601 local time; empty if the line has no stamp
 */
public record MonitorLine(String time, String text) {
    /** A regular expression for the time that a logging program puts before a record, as the group "time". */
    public static final String LOGGED_TIME =
            "\\[?(?<time>\\d{1,4}[-/.]\\d\\d?[-/.]\\d{1,4}[ T_]\\d\\d?:\\d\\d[\\d:.]*+(?:,\\d{3}(?= ))?(?:Z|[-+]\\d\\d:?\\d\\d)?"
                    + "|\\d{10}(?:\\.\\d{1,9}|\\d{3})?|\\d\\d:\\d\\d:\\d\\d(?:\\.\\d{1,9})?(?= [\\p{L}{]))]?(?: -+>?|:)?[ \t,;]++";

    /** Likewise for a board's count since its start, as the group "uptime". A number with a unit is a reading. */
    public static final String UPTIME = "(?:\\[|I \\()? *+(?<uptime>\\d{1,9}(?:\\.\\d{1,6})?)(?: ?ms)?[\\])]?:?[ \t]++"
            + "(?!(?:" + String.join("|", Units.SYMBOLS) + ") \\p{L})"
            + "(?=[\\p{L}_][\\w.]*+(?: \\p{L}++)? *+[:=])";

    /** A bare number below 100 is likelier to be that of a node. */
    private static final Pattern LOGGED =
            Pattern.compile("(?:" + LOGGED_TIME + "|(?!\\d\\d?:?[ \t])" + UPTIME + ")(?=[\\p{L}_{])");

    private static final Pattern STAMP = Pattern.compile(
            "(\\[)?(?:(\\d{4}-\\d\\d-\\d\\d)[ T])?(\\d\\d:\\d\\d:\\d\\d)(?:[.:](\\d{1,9}))?(\\]| -?>) ?");

    /** Also takes off a logging program's time. In a table that would be the first cell, so this is for records. */
    static MonitorLine ofRecord(String line) {
        MonitorLine shown = of(line);
        Matcher logged = LOGGED.matcher(line);
        return shown.time.isEmpty() && logged.lookingAt()
                ? new MonitorLine(Objects.requireNonNullElse(logged.group("time"), ""), line.substring(logged.end()))
                : shown;
    }

    public static MonitorLine of(String line) {
        Matcher stamp = STAMP.matcher(line);
        if (!stamp.lookingAt() || (stamp.group(1) != null) != stamp.group(5).equals("]")) {
            return new MonitorLine("", line);
        }
        String date = stamp.group(2) == null ? "" : stamp.group(2) + "T";
        String fraction = stamp.group(4) == null ? "" : "." + stamp.group(4);
        return new MonitorLine(date + stamp.group(3) + fraction, line.substring(stamp.end()));
    }
}
