package dev.pith.io.csv.lines;

import dev.pith.io.text.Cells;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Cuts lines where a rule of dashes shows each column to begin, for tables whose texts have spaces in them:
 *
 * <pre>
 * time        room         temp
 * ----------  -----------  ----
 * 1710428400  living room  21.5
 * </pre>
 */
public final class Ruler {
    private static final Pattern RULE = Pattern.compile("-++(?: ++-++)++ *+");
    private static final Pattern WORDS = Pattern.compile("\\p{L}.* .*");

    private final int[] starts;

    private Ruler(String rule) {
        starts = IntStream.range(0, rule.length())
                .filter(at -> rule.charAt(at) == '-' && (at == 0 || rule.charAt(at - 1) == ' '))
                .toArray();
    }

    /** Null unless there is such a rule, most lines below keep to it, and spaces alone would part a text of theirs. */
    public static @Nullable Ruler of(List<CsvLine> lines) {
        List<String> texts = lines.stream()
                .map(CsvLine::text)
                .dropWhile(RULE.asMatchPredicate().negate())
                .toList();
        if (texts.isEmpty()) {
            return null;
        }
        Ruler ruler = new Ruler(texts.get(0));
        List<Cells> rows = texts.stream()
                .skip(1)
                .map(ruler::split)
                .filter(Objects::nonNull)
                .toList();
        return 2 * rows.size() >= texts.size()
                        && rows.stream().flatMap(List::stream).anyMatch(WORDS.asMatchPredicate())
                ? ruler
                : null;
    }

    /** Null if a word runs from one column into the next, or the line stops in the first. */
    @Nullable
    Cells split(String text) {
        List<String> cells = new ArrayList<>();
        for (int column = 0; column < starts.length; column++) {
            int end = column + 1 < starts.length ? Math.min(starts[column + 1], text.length()) : text.length();
            if (end < text.length() ? text.charAt(end - 1) != ' ' : column == 0) {
                return null;
            }
            cells.add(text.substring(Math.min(starts[column], end), end).strip());
        }
        return Cells.of(cells);
    }
}
