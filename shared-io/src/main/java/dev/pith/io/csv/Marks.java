package dev.pith.io.csv;

import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The words that stand for a value, or for none, in any letter case. */
final class Marks {
    private static final Set<String> MISSING = Set.of(
            "?",
            ".",
            "-",
            "--",
            "---",
            "\u2013",
            "\u2014",
            "na",
            "n/a",
            "n.a.",
            "<na>",
            "null",
            "(null)",
            "\\n",
            "nil",
            "none",
            "missing",
            "undefined",
            "unknown",
            "unavailable",
            "#n/a",
            "#na",
            "#nv",
            "#div/0!",
            "#value!",
            "#ref!",
            "#num!",
            "#name?",
            "#null!",
            "#wert!");

    private Marks() {}

    static boolean isMissing(String cell) {
        return MISSING.contains(cell.toLowerCase(Locale.ROOT));
    }

    static @Nullable Boolean toBoolean(String cell) {
        return switch (cell.toLowerCase(Locale.ROOT)) {
            case "true", "on", "yes", "wahr" -> true;
            case "false", "off", "no", "falsch" -> false;
            default -> null;
        };
    }

    static @Nullable Double toNonFinite(String cell) {
        return switch (cell.toLowerCase(Locale.ROOT)) {
            case "nan", "+nan", "-nan" -> Double.NaN;
            case "inf", "+inf", "infinity", "+infinity", "\u221E", "+\u221E" -> Double.POSITIVE_INFINITY;
            case "-inf", "-infinity", "-\u221E" -> Double.NEGATIVE_INFINITY;
            default -> null;
        };
    }
}
