package dev.pith.io.text;

import java.util.Set;

/** How units are written after a number, in a cell or in a line of names and values. */
public final class Units {
    /** A regular expression, with no groups, for such as {@code %RH}, {@code W/m2} and {@code m/s^2}. */
    public static final String FORM =
            "(?:[\\p{L}%\u00B0\u2103\u2109*]|'(?=[CF]))[\\p{L}%\u00B0/^\u00B2\u00B3]{0,7}+[23]?";

    /** Those that are seldom a word of their own. */
    public static final Set<String> SYMBOLS = Set.of(
            "C F K degC degF RH Pa hPa kPa mbar bar psi V mV A mA W mW kW Wh kWh Hz lx lux ppm ppb m cm mm km g kg s ms dB dBm rpm"
                    .split(" ", -1));

    private Units() {}

    /** Programs that keep to ASCII print *C, and a Pi's vcgencmd 'C. */
    public static String withDegrees(String unit) {
        return unit.replace('*', '\u00B0').replace('\'', '\u00B0');
    }
}
