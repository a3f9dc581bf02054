package dev.pith.io.csv.channels;

import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.Limits;
import dev.pith.io.csv.CsvOptions;
import dev.pith.io.csv.layout.ColumnNames;
import dev.pith.io.csv.lines.CsvLine;
import dev.pith.io.text.NumberCell;
import dev.pith.io.text.NumberCell.Evidence;
import dev.pith.io.text.NumberCell.Kind;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What all the cells of one column hold, from which its type follows. */
public final class ColumnSurvey {
    private static final int MAX_MARKS_KEPT = 4;

    /** A column with more different words than this has more than marks for missing. */
    private static final int MAX_WORDS = 3;

    private final int column;
    private final MissingMarks ownMissingMarks;
    private final NumberCell number = new NumberCell();
    private final Set<Evidence> evidence = EnumSet.noneOf(Evidence.class);
    private final List<String> missingMarks = new ArrayList<>();
    private final Map<String, Long> words = new LinkedHashMap<>();
    private final ListEvidence lists = new ListEvidence();
    private Kind lastKind = Kind.MISSING;
    private String name;
    private String headerUnit;
    private boolean wordsAreMarks;
    private long bareCount;
    private long booleanCount;
    private long textCount;
    private long unitCount;
    private String unit = "";
    private @Nullable Evidence lastEvidence;
    private boolean hasDoubles;
    private int places;
    private String roundedWhole = "";
    private String unclearExample = "";

    /** @param name what to call the channel that these cells would make */
    public ColumnSurvey(int column, String name, String headerUnit, CsvOptions options) {
        this.column = column;
        this.name = name;
        this.headerUnit = headerUnit;
        ownMissingMarks = new MissingMarks(options.missingMarks());
    }

    public void add(CsvLine line) {
        Kind kind = ownMissingMarks.read(line, column, number, false);
        lastKind = kind;
        switch (kind) {
            case MISSING -> addMissing(line.cell(column));
            case BOOLEAN -> addBoolean(line.cell(column));
            case TEXT -> addText(line.cell(column));
            case INTEGER, DOUBLE -> addNumber(line, kind);
        }
    }

    /** The cell that was added last, as it reads with decimal points. */
    NumberCell lastCell() {
        return number;
    }

    Kind lastKind() {
        return lastKind;
    }

    public int column() {
        return column;
    }

    public String name() {
        return name;
    }

    /** The same survey, for a channel with another name or unit. */
    public ColumnSurvey rename(String newName, String newUnit) {
        name = newName;
        headerUnit = newUnit;
        return this;
    }

    /** The marks for missing that were met, other than the empty cell. */
    List<String> missingMarks() {
        return missingMarks;
    }

    /** The words that stand among this column's numbers, each with its count; none if it is a column of other things. */
    Map<String, Long> likelyMarks() {
        return valueCount() > 0 && !isText() && hasOnlyMarkLikeWords() ? words : Map.of();
    }

    /** Takes this column's words for missing, if they are all among the marks. Returns how many cells that changes. */
    long takeAsMissing(Set<String> marks) {
        if (!hasOnlyMarkLikeWords() || !marks.containsAll(words.keySet())) {
            return 0;
        }
        long count = textCount + booleanCount;
        wordsAreMarks = true;
        textCount = 0;
        booleanCount = 0;
        return count;
    }

    /** Whether {@link #takeAsMissing} has turned all that is no number into missing. */
    boolean wordsAreMarks() {
        return wordsAreMarks;
    }

    MissingMarks ownMissingMarks() {
        return ownMissingMarks;
    }

    public boolean isEmpty() {
        return bareCount + booleanCount + textCount + unitCount == 0;
    }

    public boolean isBoolean() {
        return booleanCount > bareCount + unitCount;
    }

    /** How many cells are values. */
    public long valueCount() {
        return bareCount + (isBoolean() ? booleanCount : 0) + (cellUnit().isEmpty() ? 0 : unitCount);
    }

    /** How many cells are neither values nor missing. */
    long otherCount() {
        return bareCount + booleanCount + unitCount + textCount - valueCount();
    }

    /** Numbers among one word that is repeated are readings of a sensor that often fails, however few they are. */
    public boolean isText() {
        return holdsLists() || (otherCount() > valueCount() && (words.size() > 1 || valueCount() == 0));
    }

    public boolean holdsLists() {
        return lists.showsLists(valueCount(), evidence);
    }

    /** Whether no number has a decimal mark, or one that might be. */
    public boolean isWhole() {
        return !has(Evidence.POINT) && !has(Evidence.COMMA) && unclearExample.isEmpty();
    }

    /** The unit that most cells have after their number. */
    String cellUnit() {
        return unitCount > bareCount && unitCount > textCount ? unit : "";
    }

    boolean has(Evidence wanted) {
        return evidence.contains(wanted);
    }

    /** A cell such as 1,234, or empty if there is none. */
    String unclearExample() {
        return unclearExample;
    }

    /** A whole number that a double would change, or empty if there is none. */
    String roundedWhole() {
        return roundedWhole;
    }

    Channel channel(String channelName, boolean decimalComma, boolean allowRounding) {
        String channelUnit = headerUnit.isEmpty() ? ColumnNames.fit(cellUnit(), Limits.MAX_UNIT_BYTES) : headerUnit;
        boolean unclearFractions = has(decimalComma ? Evidence.UNCLEAR_COMMA : Evidence.UNCLEAR_POINT);
        if (!hasDoubles && !unclearFractions) {
            return Channel.ofInteger(channelName, channelUnit);
        }
        if (roundedWhole.isEmpty() || allowRounding) {
            return Channel.ofDouble(channelName, channelUnit);
        }
        return Channel.ofDecimal(
                channelName, channelUnit, Math.min(Limits.MAX_SCALE, Math.max(places, unclearFractions ? 3 : 0)));
    }

    private void addMissing(String cell) {
        if (!cell.isEmpty() && missingMarks.size() < MAX_MARKS_KEPT && !missingMarks.contains(cell)) {
            missingMarks.add(cell);
        }
    }

    private void addBoolean(String cell) {
        booleanCount++;
        noteWord(cell);
    }

    private void addText(String cell) {
        textCount++;
        lists.addText(cell);
        noteWord(cell);
    }

    private void noteWord(String cell) {
        if (words.size() <= MAX_WORDS) {
            words.merge(cell, 1L, Long::sum);
        }
    }

    /** A word with a digit in it is more likely a damaged number. */
    private boolean hasOnlyMarkLikeWords() {
        return !isBoolean()
                && words.size() <= MAX_WORDS
                && (unitCount == 0 || !cellUnit().isEmpty())
                && words.keySet().stream()
                        .flatMapToInt(String::chars)
                        .noneMatch(c -> Character.isDigit(c) || Character.isISOControl(c));
    }

    private void addNumber(CsvLine line, Kind kind) {
        if (number.unit().isEmpty()) {
            bareCount++;
        } else if (unit.isEmpty() || unit.equals(number.unit())) {
            unit = number.unit();
            unitCount++;
        } else {
            addText(line.cell(column));
            return;
        }
        Evidence found = number.evidence();
        if (found != lastEvidence) {
            lastEvidence = found;
            evidence.add(found);
        }
        if (found == Evidence.UNCLEAR_COMMA || number.wasSpelledOut()) {
            lists.addGrouped(line, column);
        }
        if (found.isUnclear()) {
            unclearExample = unclearExample.isEmpty() ? line.cell(column) : unclearExample;
            return;
        }
        hasDoubles |= kind == Kind.DOUBLE;
        if (number.mayHaveMorePlacesThan(places)) {
            places = Math.max(places, number.places());
        }
        if (roundedWhole.isEmpty() && number.isRoundedWhole()) {
            roundedWhole = line.cell(column);
        }
    }
}
