package dev.pith.tool.analysis;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;

/** Numbers as a report spells them. */
final class Figures {
    private static final List<String> UNITS = List.of("kB", "MB", "GB", "TB");

    private Figures() {}

    static String duration(double seconds) {
        if (seconds < 1) {
            return brief(seconds * 1000) + " ms";
        }
        if (seconds < 60) {
            return brief(seconds) + " s";
        }
        return seconds < 3600 ? brief(seconds / 60) + " min" : brief(seconds / 3600) + " h";
    }

    static String size(long bytes) {
        if (bytes < 1000) {
            return bytes + " bytes";
        }
        return megabytes(bytes / 1e6);
    }

    /** In the unit that leaves at most three digits before the point. */
    static String megabytes(double megabytes) {
        double amount = megabytes * 1000;
        int unit = 0;
        for (; amount >= 999.5 && unit + 1 < UNITS.size(); unit++) {
            amount /= 1000;
        }
        return brief(amount) + " " + UNITS.get(unit);
    }

    /** Three significant digits, or all that are before the point. */
    static String brief(double value) {
        return value >= 100
                ? format("%,.0f", value)
                : new BigDecimal(value, new MathContext(3)).stripTrailingZeros().toPlainString();
    }

    static String percent(double share) {
        return Math.round(100 * share) + "%";
    }

    /** Never below nothing, and never all. */
    static String saving(double share) {
        return share < 0.005 ? "none" : percent(Math.min(0.99, share));
    }

    static String format(String form, Object... values) {
        return String.format(Locale.ROOT, form, values);
    }
}
