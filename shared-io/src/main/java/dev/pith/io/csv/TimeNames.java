package dev.pith.io.csv;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a column's name tells of whether it holds the time, and in which unit. */
final class TimeNames {
    private static final Pattern BETWEEN_WORDS = Pattern.compile("\\P{L}+|(?<=\\p{Ll})(?=\\p{Lu})");
    private static final Set<String> TIME = Set.of(
            "time",
            "timestamp",
            "stamp",
            "ts",
            "date",
            "datetime",
            "epoch",
            "unix",
            "unixtime",
            "elapsed",
            "millis",
            "micros",
            "seconds",
            "created",
            "measured",
            "recorded",
            "updated",
            "zeit",
            "uhrzeit",
            "datum",
            "zeitstempel",
            "zeitpunkt",
            "heure",
            "temps",
            "horodatage",
            "fecha",
            "hora",
            "tiempo",
            "ora",
            "tid",
            "tijd",
            "czas",
            "\u0432\u0440\u0435\u043C\u044F",
            "\u0434\u0430\u0442\u0430",
            "\u65F6\u95F4",
            "\u6642\u523B",
            "\u65E5\u671F");
    private static final Set<String> FILLERS =
            Set.of("at", "on", "in", "of", "since", "start", "last", "sample", "local", "utc", "gmt", "day");

    private TimeNames() {}

    static boolean isNormalForm(String name) {
        return name.equals("time") || name.equals("time_us") || name.equals("time_ns");
    }

    /** Whether the name says "time" and no more, as "Time (s)" and "created_at" do but "run time" does not. */
    static boolean isTime(String name) {
        List<String> words = words(name);
        // A capital T is a temperature, and so is t_min.
        if (name.startsWith("t") && words.get(0).equals("t")) {
            CountUnit unit = unit(name);
            return name.length() == 1 || (words.size() == 2 && unit != null && unit.compareTo(CountUnit.NS) <= 0);
        }
        return (mentionsTime(name) || name.equals("ms") || name.equals("sec"))
                && words.stream()
                        .allMatch(
                                word -> TIME.contains(word) || FILLERS.contains(word) || CountUnit.named(word) != null);
    }

    static boolean mentionsTime(String name) {
        return words(name).stream().anyMatch(TIME::contains);
    }

    static boolean mentionsDate(String name) {
        return words(name).stream().anyMatch(word -> word.startsWith("dat") || word.equals("timestamp"));
    }

    /** The one unit that the name has, if any. A pattern such as "h:min:s" has several, and so none. */
    static @Nullable CountUnit unit(String name) {
        List<String> units = words(name).stream()
                .filter(word -> CountUnit.named(word) != null)
                .toList();
        return units.size() == 1 ? CountUnit.named(units.get(0)) : null;
    }

    private static List<String> words(String name) {
        return BETWEEN_WORDS
                .splitAsStream(name)
                .filter(word -> !word.isEmpty())
                .map(word -> word.toLowerCase(Locale.ROOT))
                .toList();
    }
}
