package dev.pith.agent.sensor.lines;

import dev.pith.io.csv.Separator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

/** How the lines of a pipe are split, and what their cells are called. */
record Header(Separator separator, List<String> names) {
    /** A word, or two, with or without a unit in brackets. */
    private static final Pattern NAME =
            Pattern.compile("[\\p{L}_%\u00B0][^\\s:!]{0,31}(?: [^\\s:!]{1,16})?(?: ?[(\\[].{1,12}[)\\]])?(?<![.?])");

    private static final Pattern MESSAGE = Pattern.compile(
            "(?i).*\\b(?:err|error|fail\\w*|warn\\w*|timeout|retry\\w*|ready|start\\w*|boot\\w*|init\\w*|hello|ok|v\\d+\\.\\d+)\\b.*");

    private static final Pattern ACTIVITY = Pattern.compile("(?i)(?!heading)\\p{L}{3,}ing|done|sleep|reset|connected");

    private static final Pattern QUANTITY = Pattern.compile(
            "(?i)(?:temp(?:erature?)?|hum(?:idity)?|pressure|volt(?:age)?|amp(?:ere)?|watt|current|power|energy"
                    + "|freq(?:uency)?|dist(?:ance)?|weight|mass|speed|flow|moisture|angle|value|lux)s?");

    /** The cells of a line, less the empty one after a trailing separator unless that is wanted. */
    static List<String> cells(Separator separator, String line, int wanted) {
        List<String> cells = Objects.requireNonNullElse(separator.split(line), List.of());
        boolean trailing = cells.size() > Math.max(1, wanted)
                && cells.get(cells.size() - 1).isEmpty();
        return trailing ? cells.subList(0, cells.size() - 1) : cells;
    }

    static boolean isMessage(String text) {
        return MESSAGE.matcher(text).matches();
    }

    List<String> cells(String line) {
        return cells(separator, line, names.size());
    }

    boolean fits(String line) {
        return cells(line).size() == names.size();
    }

    /** Whether these are sure to be names, and not a message that has a comma in it. */
    boolean looksLikeNames() {
        return names.size() > 1
                && Set.copyOf(names).size() == names.size()
                && names.stream().allMatch(name -> NAME.matcher(name).matches())
                && separator != Separator.SPACE
                && names.stream().noneMatch(Header::isMessage);
    }

    /** Whether each name is one word, and none is a word of a message. */
    boolean isPlainWords() {
        return !names.isEmpty()
                && Set.copyOf(names).size() == names.size()
                && names.stream()
                        .allMatch(name -> NAME.matcher(name).matches()
                                && !name.matches("[^(\\[]* [^(\\[].*")
                                && !ACTIVITY.matcher(name).matches()
                                && !isMessage(name));
    }

    /** Whether only the first word has a capital, as in "Motion seen", and they are not all things that are measured. */
    boolean readsAsSentence() {
        return names.get(0).matches("\\p{Lu}\\p{Ll}+")
                && names.stream().skip(1).allMatch(name -> name.matches("\\p{Ll}+"))
                && !names.stream().allMatch(QUANTITY.asMatchPredicate());
    }

    /** Whether this is the other with some columns moved, added or dropped. */
    boolean revises(Header other) {
        long shared = names.stream().distinct().filter(other.names::contains).count();
        return names.size() > 1 && (2 * shared > names.size() || (shared > 0 && looksLikeNames()));
    }
}
