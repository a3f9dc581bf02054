package dev.pith.io.record;

import dev.pith.io.text.NonFinite;
import dev.pith.io.text.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Names and values as microcontrollers print them: {@code temp:21.5,hum:40}, {@code Temp = 21.5 *C Hum = 40 %} or
 * {@code Gyro: x=1 y=2}. All of a line must fit, so that prose with a colon in it is not taken for readings.
 */
final class Pairs {
    private static final String END = "(?=[\\s,;|&]|$)";
    private static final String WORD_IN_NAME = "[^\\s:=,;|&\"'{}\\p{Cc}]{1,48}+";

    /** Up to four words. Teleplot wants a {@code >} before them. */
    private static final Pattern NAME =
            Pattern.compile(">?((?=[\\p{L}_])" + WORD_IN_NAME + "(?: " + WORD_IN_NAME + "){0,3}) *+([:=]) *+");

    private static final Pattern ONE_WORD_NAME = Pattern.compile("[\\p{L}_]\\w{0,47}+ *+(?:=|:(?!\\w\\w:))");
    private static final Pattern QUOTED = Pattern.compile("\"([^\"]*+)\"" + END);
    private static final Pattern DATE_AND_TIME = Pattern.compile("\\d{4}-\\d\\d-\\d\\d \\d\\d:[-+:.\\dZ]++" + END);
    private static final Pattern WITH_POINT = number("\\.");
    private static final Pattern WITH_COMMA = number(",");
    private static final Pattern SPACED_UNIT = Pattern.compile(" (" + Units.FORM + ")" + END + "(?! *+[:=])");
    private static final Pattern WORD = Pattern.compile("[^\\s,;|&=]*+" + END);
    private static final Pattern GAP = Pattern.compile("[\\s,;|&]*+");
    private static final Pattern ONE_SPACE_AND_A_WORD = Pattern.compile(" [\\p{L}_]");

    /** With no decimal point in a line and no comma but between digits, 21,5 is one number. */
    private static final Pattern AGAINST_DECIMAL_COMMA = Pattern.compile("\\d\\.\\d|(?<!\\d),|,(?!\\d)");

    private final String line;
    private final Pattern number;
    private final Matcher found;
    private final List<Field> fields = new ArrayList<>();
    private int at;

    private Pairs(String line) {
        this.line = line;
        this.number = AGAINST_DECIMAL_COMMA.matcher(line).find() ? WITH_POINT : WITH_COMMA;
        this.found = NAME.matcher(line);
    }

    /** Null if the line is anything else. */
    static @Nullable Pairs of(String line) {
        if (line.indexOf(':') < 0 && line.indexOf('=') < 0) {
            return null;
        }
        // A Pi's vcgencmd prints 48.3'C.
        Pairs pairs = new Pairs(line.indexOf('\'') < 0 ? line : line.replaceAll("(?<=\\d)'(?=[CF]\\b)", "*"));
        return pairs.readAll() ? pairs : null;
    }

    List<Field> fields() {
        return fields;
    }

    boolean hasDecimalComma() {
        return withComma().findAny().isPresent();
    }

    /**
     * As in xy:512,488. A decimal comma shows by a unit; or by few places, beside other pairs that are parted otherwise
     * or after an earlier line that had one.
     */
    boolean mayHoldLists(boolean commaShown) {
        String doubtful = fields.size() == 1 && !commaShown ? "[-+]?\\d+\\.\\d+" : "[-+]?\\d+\\.\\d{3,}";
        return withComma()
                .anyMatch(field -> field.unit().isEmpty() && field.text().matches(doubtful));
    }

    private Stream<Field> withComma() {
        return number.equals(WITH_COMMA) && line.contains(",")
                ? fields.stream()
                        .filter(field -> field.text().contains(".")
                                && line.contains(field.text().replace('.', ',')))
                : Stream.empty();
    }

    private boolean readAll() {
        String group = "";
        while (at < line.length()) {
            if (!take(NAME)) {
                return false;
            }
            String name = found.group(1);
            boolean colon = found.group(2).equals(":");
            if (!sees(ONE_WORD_NAME)) {
                if (!readValue(group + name)) {
                    return false;
                }
            } else if (colon && (fields.isEmpty() || !group.isEmpty())) {
                group = name + ".";
            } else {
                fields.add(new Field(group + name, ""));
            }
            take(GAP);
        }
        return !fields.isEmpty();
    }

    private boolean readValue(String name) {
        if (take(QUOTED)) {
            fields.add(new Field(name, found.group(1)));
        } else if (take(DATE_AND_TIME)) {
            fields.add(new Field(name, found.group()));
        } else if (take(number)) {
            fields.add(withUnit(name));
            // "21.5°C 70.7°F" is the same again in another unit.
            if (!fields.get(fields.size() - 1).unit().isEmpty() && take(GAP) && take(number)) {
                Field again = withUnit(name);
                fields.add(new Field(name + "." + again.unit(), again.text(), again.unit()));
                return !again.unit().isEmpty();
            }
        } else if (take(WORD)) {
            String text = found.group();
            // The unit is printed whether or not the sensor gave a number.
            String bare = text.replaceFirst("(?:%|[\u00B0*][CF])$", "");
            String spelled = NonFinite.normalize(bare);
            boolean nonFinite = spelled.equals("NaN") || spelled.endsWith("Infinity");
            String unit = bare.length() < text.length() ? text.substring(bare.length()) : nonFinite ? spacedUnit() : "";
            fields.add(nonFinite ? new Field(name, spelled, Units.withDegrees(unit)) : new Field(name, text));
        } else {
            return false;
        }
        return true;
    }

    /** The number that was just taken. */
    private Field withUnit(String name) {
        String text = found.group(1).replace(',', '.');
        String unit = found.group(2);
        return new Field(name, text, Units.withDegrees(unit != null ? unit : spacedUnit()));
    }

    private String spacedUnit() {
        int before = at;
        if (!take(SPACED_UNIT)) {
            return "";
        }
        String unit = found.group(1);
        // Between a value and the next name, any other word is the start of that name.
        if (sees(ONE_SPACE_AND_A_WORD)
                && unit.chars().allMatch(Character::isLetterOrDigit)
                && !Units.SYMBOLS.contains(unit)) {
            at = before;
            return "";
        }
        return unit;
    }

    private boolean sees(Pattern pattern) {
        return found.usePattern(pattern).region(at, line.length()).lookingAt();
    }

    private boolean take(Pattern pattern) {
        boolean seen = sees(pattern);
        at = seen ? found.end() : at;
        return seen;
    }

    private static Pattern number(String mark) {
        return Pattern.compile("(?!0[xX])([-+]?(?:\\d++(?:" + mark + "\\d++)?+|\\.\\d++)(?:[eE][-+]?\\d++)?+)("
                + Units.FORM + ")?" + END);
    }
}
