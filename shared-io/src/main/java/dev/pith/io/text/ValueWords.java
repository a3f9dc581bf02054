package dev.pith.io.text;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The words that stand for a value, or for none, in any letter case. */
public final class ValueWords {
    private static final Set<String> MISSING = Set.of(
            "na n/a n.a. <na> n/d n.d. k.a. null (null) \\n nil none missing nodata undefined unknown unavailable"
                    .split(" ", -1));

    /** A dot, a run of dashes or the like, "no data", and the errors of spreadsheets, such as #N/A and #DIV/0!. */
    private static final Pattern MISSING_FORMS =
            Pattern.compile("\\.{1,3}|[-\u2013\u2014?*]+|\\+{3,}|-+[.,]-+|no data|#(?:n/?[avd]|[\\p{L}/0]+[!?])");

    private ValueWords() {}

    /** Python puts them around a cell that it prints from a list. */
    public static String withoutApostrophes(String cell) {
        boolean quoted = cell.length() > 2 && cell.startsWith("'") && cell.endsWith("'");
        return quoted ? cell.substring(1, cell.length() - 1) : cell;
    }

    public static boolean isMissing(String cell) {
        String word = cell.toLowerCase(Locale.ROOT);
        return MISSING.contains(word) || MISSING_FORMS.matcher(word).matches();
    }

    static @Nullable Boolean toBoolean(String cell) {
        return switch (cell.toLowerCase(Locale.ROOT)) {
            case "true", "on", "yes", "wahr" -> true;
            case "false", "off", "no", "falsch" -> false;
            default -> null;
        };
    }

    static @Nullable Double toNonFinite(String cell) {
        return switch (NonFinite.normalize(cell)) {
            case "NaN" -> Double.NaN;
            case "Infinity" -> Double.POSITIVE_INFINITY;
            case "-Infinity" -> Double.NEGATIVE_INFINITY;
            default -> null;
        };
    }
}
