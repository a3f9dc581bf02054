package dev.pith.io.time;

import dev.pith.io.text.Cells;
import org.jspecify.annotations.Nullable;

/**
 * Scans the spellings that nearly all files have, such as {@code 2024-03-14T15:09:00.25+01:00} and {@code 14/03/2024
 * 15:09}, several times as fast as {@link TimeCell}'s patterns. It accepts nothing that they would read differently.
 */
final class FastTimeScanner {
    // Either way round a date has ten characters, so the fields of the clock stand at fixed places:
    //
    //   2024-03-14T15:09:00.25+01:00
    //   14/03/2024 15:09
    //              ^11^14^17
    private static final int HOUR_AT = 11;
    private static final int MINUTE_AT = 14;
    private static final int SECOND_AT = 17;
    private static final int NANO_DIGITS = 9;
    private static final long NANOS_IN_A_SECOND = 1_000_000_000;

    /** Makes any sum with the digits of a date negative. */
    private static final int NO_NUMBER = -1_000_000;

    private FastTimeScanner() {}

    /** Null for any other spelling. */
    static @Nullable TimeCell parse(String cell) {
        int end = MINUTE_AT + 2;
        if (cell.length() < end) {
            return null;
        }
        byte[] text = Cells.toLatin1(cell);
        TimeCell.DateFields date = date(text);
        int hour = pairAfter(text, HOUR_AT, text[HOUR_AT - 1] == 'T' ? 'T' : ' ');
        int minute = pairAfter(text, MINUTE_AT, ':');
        int second = 0;
        int nanos = 0;
        if (end < text.length && text[end] == ':') {
            second = pairAfter(text, SECOND_AT, ':');
            end = SECOND_AT + 2;
            if (end + 1 < text.length && text[end] == '.' && isDigit(text[end + 1])) {
                end++;
                for (int place = 0; place < NANO_DIGITS; place++) {
                    nanos = nanos * 10 + (end < text.length && isDigit(text[end]) ? text[end++] - '0' : 0);
                }
            }
        }
        if (date == null || (hour | minute | second) < 0 || hour > 23 || minute > 59 || second > 59) {
            return null;
        }
        String zone = zone(cell, text, end);
        return zone == null
                ? null
                : new TimeCell(date, (hour * 3600 + minute * 60 + second) * NANOS_IN_A_SECOND + nanos, zone);
    }

    private static TimeCell.@Nullable DateFields date(byte[] text) {
        boolean yearFirst = isDigit(text[2]);
        int middle = yearFirst ? 5 : 3;
        char mark = (char) text[middle - 1];
        int first = yearFirst ? 100 * pair(text, 0) + pair(text, 2) : pair(text, 0);
        int second = pair(text, middle);
        int third = yearFirst ? pairAfter(text, 8, mark) : 100 * pairAfter(text, 6, mark) + pair(text, 8);
        String marks = mark == '-' ? "-" : mark == '/' ? "/" : mark == '.' ? "." : null;
        return marks == null || (first | second | third) < 0
                ? null
                : new TimeCell.DateFields(first, second, third, marks);
    }

    /** The rest of the cell, if that is nothing, Z or an offset such as +01:00. */
    private static @Nullable String zone(String cell, byte[] text, int at) {
        if (at >= text.length - 1) {
            return at == text.length ? "" : text[at] == 'Z' ? "Z" : null;
        }
        boolean offset = text.length == at + 6
                && (pairAfter(text, at + 1, text[at] == '-' ? '-' : '+') | pairAfter(text, at + 4, ':')) >= 0;
        return offset ? cell.substring(at) : null;
    }

    private static int pairAfter(byte[] text, int at, char mark) {
        return at + 2 <= text.length && text[at - 1] == mark ? pair(text, at) : NO_NUMBER;
    }

    private static int pair(byte[] text, int at) {
        return isDigit(text[at]) && isDigit(text[at + 1]) ? 10 * (text[at] - '0') + (text[at + 1] - '0') : NO_NUMBER;
    }

    private static boolean isDigit(byte c) {
        return c >= '0' && c <= '9';
    }
}
