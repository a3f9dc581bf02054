package dev.pith.io.time;

import dev.pith.io.text.NumberCell;
import dev.pith.io.text.ValueWords;
import java.time.DateTimeException;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Brings the wordy ways of writing a time to digits, with the date first. */
public final class TimeSpelling {
    /** The starts of each month's names in English and German. */
    private static final List<String> MONTHS = List.of(
            "jan",
            "feb",
            "mar|m\u00E4r|mrz",
            "apr",
            "may|mai",
            "jun",
            "jul",
            "aug",
            "sep",
            "oct|okt",
            "nov",
            "dec|dez");

    private static final String MONTH = "(?<month>(?:" + String.join("|", MONTHS) + ")\\p{L}{0,6})\\.?";
    private static final String DAY = "(?<day>\\d{1,2})(?:st|nd|rd|th|\\.)?";
    private static final String YEAR = "(?<year>\\d{4}|\\d\\d)(?<rest>[ ,:T_].*)?";
    private static final Pattern BRACKETED = pattern("^\\[(.*)]$");
    private static final Pattern WEEKDAY = pattern("^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}[.,]* +");
    private static final Pattern YEAR_AFTER_CLOCK = pattern("(.*?\\p{L}{3}.*?) +(\\d{1,2}:\\d\\d.*) +(\\d{4})");
    private static final Pattern CLOCK_FIRST = pattern("(\\d{1,2}:\\d\\d[\\d:.]*(?: ?[ap]m)?),? +(\\d+[-/. ].+)");
    private static final List<Pattern> NAMED_MONTHS = List.of(
            pattern("(?<year>\\d{4})[-/ ]" + MONTH + "[-/ ]" + DAY + "(?<rest>[ ,T_].*)?"),
            pattern(DAY + "[-/ ]?" + MONTH + ",?[-/ ]?" + YEAR),
            pattern(MONTH + "[-/ ]+" + DAY + ",?[-/ ]" + YEAR));

    private static final Pattern INTERVAL = pattern("(\\d{4}-\\d\\d-\\d\\dT[^/]+)/(?:\\d{4}-|P).*");

    /** The halves of the day in Swedish, Czech, German, Finnish and Spanish; and before the clock, in East Asia. */
    private static final Pattern HALF_DAY = pattern(
            "(?<before>\u4E0A\u5348|\u5348\u524D|\uC624\uC804|(?<laterBefore>\u4E0B\u5348|\u5348\u5F8C|\uC624\uD6C4))? ?"
                    + "(?<clock>\\d\\d?:[\\d:.]++)(?<after>\\h?(?:fm|dop|vorm|ap|a\\.\\hm|(?<laterAfter>em|odp|nachm|ip|p\\.\\hm))\\.?)?$");

    private TimeSpelling() {}

    /** The text with AM or PM for another language's words. */
    static String withAmOrPm(String text) {
        Matcher parts = HALF_DAY.matcher(text);
        if (!parts.find() || (parts.group("before") == null && parts.group("after") == null)) {
            return text;
        }
        boolean later = parts.group("laterBefore") != null || parts.group("laterAfter") != null;
        return (text.substring(0, parts.start()).strip() + ' ' + parts.group("clock")).strip()
                + (later ? " PM" : " AM");
    }

    static String simplify(String text) {
        String plain = BRACKETED
                .matcher(ValueWords.withoutApostrophes(NumberCell.toAscii(text)))
                .replaceFirst("$1");
        plain = WEEKDAY.matcher(INTERVAL.matcher(plain).replaceFirst("$1")).replaceFirst("");
        Matcher parts = YEAR_AFTER_CLOCK.matcher(plain);
        if (parts.matches()) {
            plain = parts.group(1) + ' ' + parts.group(3) + ' ' + parts.group(2);
        }
        parts = CLOCK_FIRST.matcher(plain);
        if (parts.matches()) {
            plain = parts.group(2) + ' ' + parts.group(1);
        }
        for (Pattern form : NAMED_MONTHS) {
            parts = form.matcher(plain);
            if (parts.matches()) {
                int year = fullYear(Integer.parseInt(parts.group("year")));
                String rest = parts.group("rest") != null ? parts.group("rest") : "";
                return year + "-" + monthNumber(parts.group("month")) + "-" + parts.group("day") + rest;
            }
        }
        return plain;
    }

    /** Two digits mean 1970 to 2069. */
    public static int fullYear(int year) {
        if (year >= 100) {
            return year;
        }
        return year < 70 ? 2000 + year : 1900 + year;
    }

    /** The offset written as +02:00, or that a zone's short name has everywhere; null for others, such as IST. */
    public static @Nullable ZoneOffset offset(String zone) {
        String id = switch (zone.toUpperCase(Locale.ROOT)) {
            case "Z", "UT", "UTC", "GMT", "WET" -> "Z";
            case "CET", "MEZ", "WEST" -> "+01";
            case "CEST", "MESZ", "EET" -> "+02";
            case "EEST" -> "+03";
            case "JST" -> "+09";
            case "AEST" -> "+10";
            case "AEDT" -> "+11";
            case "EDT" -> "-04";
            case "EST" -> "-05";
            case "MDT" -> "-06";
            case "MST", "PDT" -> "-07";
            default -> zone.indexOf(':') == 2 ? zone.charAt(0) + "0" + zone.substring(1) : zone;
        };
        try {
            return Character.isLetter(id.charAt(0)) && !id.equals("Z") ? null : ZoneOffset.of(id);
        } catch (DateTimeException e) {
            return null;
        }
    }

    private static int monthNumber(String name) {
        String start = name.substring(0, 3).toLowerCase(Locale.ROOT);
        int index = 0;
        while (!MONTHS.get(index).contains(start)) {
            index++;
        }
        return index + 1;
    }

    private static Pattern pattern(String regex) {
        return Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
    }
}
