package dev.pith.io.text;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The ways in which C libraries, Python, JavaScript and YAML print what is not a finite number. */
public final class NonFinite {
    private static final Pattern SPELLING = Pattern.compile(
            "([-+]?)(?:(\\.?inf|infinity|1\\.#inf0*|\u221E)|\\.?[qs]?nan[qs]?(?:\\(\\w*\\))?|1\\.#(?:[qs]nan|ind)0*)",
            Pattern.CASE_INSENSITIVE);

    private NonFinite() {}

    /** Java's spelling for any of them, and all other text as it is. */
    public static String normalize(String text) {
        Matcher spelling = SPELLING.matcher(text);
        if (!spelling.matches()) {
            return text;
        }
        return spelling.group(2) == null ? "NaN" : spelling.group(1).equals("-") ? "-Infinity" : "Infinity";
    }
}
