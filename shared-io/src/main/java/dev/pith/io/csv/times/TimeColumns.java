package dev.pith.io.csv.times;

import dev.pith.io.csv.lines.CsvLine;
import dev.pith.io.time.TimePart;
import dev.pith.io.time.TimeSpelling;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The columns over which a date and a time of day are spread, and how their cells join into one text. */
final class TimeColumns {
    static final List<TimePart> FIELDS =
            List.of(TimePart.YEAR, TimePart.MONTH, TimePart.DAY, TimePart.HOUR, TimePart.MINUTE, TimePart.SECOND);

    private static final Pattern MIDNIGHT = Pattern.compile("[ T]0?0:00(?::00(?:\\.0+)?)?$");
    private static final Pattern SHORT_YEAR = Pattern.compile("\\d\\d?");

    private final List<Integer> columns = new ArrayList<>();
    private final List<TimePart> parts = new ArrayList<>();

    static TimeColumns of(TimePart part, int column) {
        return new TimeColumns().and(part, column);
    }

    /** A copy with one more column. */
    TimeColumns and(TimePart part, int column) {
        TimeColumns longer = new TimeColumns();
        longer.columns.addAll(columns);
        longer.columns.add(column);
        longer.parts.addAll(parts);
        longer.parts.add(part);
        return longer;
    }

    List<Integer> columns() {
        return columns;
    }

    int last() {
        return columns.get(columns.size() - 1);
    }

    String join(CsvLine line) {
        if (parts.size() == 1 && parts.get(0) == TimePart.WHOLE) {
            return line.cell(columns.get(0));
        }
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < parts.size(); i++) {
            // Without the question mark, a date whose time of day is empty would pass for midnight.
            String cell = line.cell(columns.get(i)).isEmpty() ? "?" : line.cell(columns.get(i));
            if (parts.get(i) == TimePart.DAY_OF_YEAR) {
                text = new StringBuilder(dayOfYear(text.toString(), cell));
                continue;
            }
            if (parts.get(i) == TimePart.MILLISECOND) {
                text.insert(
                        Math.min(text.length(), text.lastIndexOf(":") + 3),
                        "." + "0".repeat(Math.max(0, 3 - cell.length())) + cell);
                continue;
            }
            text.append(
                    switch (parts.get(i)) {
                        case WHOLE -> cell;
                        case DATE -> withoutMidnight(cell);
                        case YEAR ->
                            SHORT_YEAR.matcher(cell).matches() ? TimeSpelling.fullYear(Integer.parseInt(cell)) : cell;
                        case MONTH, DAY, DAY_OF_YEAR -> '-' + cell;
                        case SHORT_DATE -> inPairs(cell, 6, '-');
                        case HHMM -> ' ' + inPairs(cell, 4, ':');
                        case HHMMSS -> ' ' + inPairs(cell, 6, ':');
                        case CLOCK, SUFFIX -> ' ' + cell;
                        case DOTTED_CLOCK -> cell.replaceFirst("\\.(\\d\\d)\\.", ":$1:");
                        case HOUR -> ' ' + cell + (parts.contains(TimePart.MINUTE) ? "" : ":00");
                        case MINUTE, SECOND, MILLISECOND -> ':' + cell;
                    });
        }
        return text.toString();
    }

    /** Makes 915 into 09:15. A fraction stays as it is. */
    private static String inPairs(String number, int digits, char mark) {
        int whole = number.indexOf('.') < 0 ? number.length() : number.indexOf('.');
        if (whole > digits) {
            return "?";
        }
        StringBuilder text = new StringBuilder("0".repeat(digits - whole)).append(number);
        for (int at = digits - 2; at > 0; at -= 2) {
            text.insert(at, mark);
        }
        return text.toString();
    }

    private static String dayOfYear(String year, String day) {
        try {
            return LocalDate.ofYearDay(Integer.parseInt(year), Integer.parseInt(day))
                    .toString();
        } catch (NumberFormatException | DateTimeException e) {
            return year + " day " + day;
        }
    }

    /** Spreadsheets add it to a date. */
    private static String withoutMidnight(String date) {
        return date.indexOf(':') < 0 ? date : MIDNIGHT.matcher(date).replaceFirst("");
    }
}
