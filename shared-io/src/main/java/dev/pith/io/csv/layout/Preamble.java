package dev.pith.io.csv.layout;

import dev.pith.io.csv.Separator;
import dev.pith.io.csv.lines.CellKind;
import dev.pith.io.csv.lines.CsvLine;
import dev.pith.io.time.CountUnit;
import dev.pith.io.time.DateOrder;
import dev.pith.io.time.TimeCell;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The keys and values above a table that say when it starts and how far apart its rows are, as the software of
 * instruments writes them. Of two lines with one key, the later counts.
 */
public final class Preamble {
    private static final Pattern LINE = Pattern.compile(
            "[#/%\"\\s]*+(?:"
                    + "(?<step>delta[_ ]?[xt]|dt|(?:(?:sampl(?:e|ing)|log(?:ging)?|scan|record(?:ing)?|time|x)[_ ]?)?"
                    + "(?:interval|period|step|increment))"
                    + "|(?<rate>(?:sampl(?:e|ing)|scan|data)[_ ]?(?:rate|frequency))"
                    + "|(?<offset>x_?0)"
                    + "|(?:acquisition|measurement|recording|logging|mission) start(?:ed)?(?: on| at| time)?"
                    + "|(?:start(?:ed)?[_ ]?)?(?:date[_ /]?time|date|time|datum|zeit)|start(?:ed)?|t0"
                    + ") ?(?:[\\[(](?<unit>[^\\])]{1,12})[\\])])?[\"\\s:=,;|]++(?<value>.+)",
            Pattern.CASE_INSENSITIVE);

    private static final Pattern AMOUNT =
            Pattern.compile("(-?\\d{1,12}(?:[.,]\\d{1,24})?(?:[eE][-+]?\\d{1,2})?) ?(\\S*)");
    private static final Map<String, Integer> HERTZ =
            Map.of("", 1, "hz", 1, "s/s", 1, "sps", 1, "khz", 1000, "ks/s", 1000);

    private final Separator separator;
    private final @Nullable DateOrder order;
    private @Nullable LocalDate date;
    private @Nullable TimeCell clock;
    private @Nullable BigDecimal stepSeconds;
    private BigDecimal offsetSeconds = BigDecimal.ZERO;

    Preamble(List<CsvLine> lines, Separator separator, @Nullable DateOrder order) {
        this.separator = separator;
        this.order = order;
        lines.forEach(this::add);
    }

    /**
     * How many lines at the start belong to a block with a step. Such a block may have a value for each column, and
     * would then pass for rows. It ends with its last value before a line of values that has no key.
     */
    static int length(List<CsvLine> lines, Separator separator) {
        Preamble block = new Preamble(List.of(), separator, null);
        int length = 0;
        for (int i = 0; i < lines.size(); i++) {
            CsvLine line = lines.get(i);
            if (ColumnKinds.hasValues(line)) {
                if (CellKind.of(line.cell(0)) != CellKind.TEXT) {
                    return block.stepSeconds != null && length < i ? length : 0;
                }
                block.add(line);
                length = i + 1;
            }
        }
        return 0;
    }

    /** Takes what a line says, if it has one of the keys. */
    public void add(CsvLine line) {
        Matcher parts = LINE.matcher(line.text());
        if (!parts.matches()) {
            return;
        }
        String rest = parts.group("value").replace("\"", "").strip();
        List<String> cells = separator == Separator.SPACE ? null : separator.split(rest);
        String value = cells == null ? rest : cells.get(0);
        String next = cells == null || cells.size() < 2 ? "" : cells.get(1);
        String unit = Objects.requireNonNullElse(parts.group("unit"), CellKind.of(next) == CellKind.TEXT ? next : "");
        if (parts.group("offset") != null) {
            offsetSeconds = Objects.requireNonNullElse(seconds(value, unit), BigDecimal.ZERO);
        } else if (parts.group("step") != null || parts.group("rate") != null) {
            BigDecimal step = parts.group("step") != null ? seconds(value, unit) : secondsBetween(value, unit);
            stepSeconds = step != null && step.signum() > 0 ? step : stepSeconds;
        } else {
            addTime(TimeCell.parse(value));
            addTime(TimeCell.parse(next));
        }
    }

    /** Null unless the block has a date that can be read in only one way. */
    public @Nullable TimeCell start() {
        if (date == null) {
            return null;
        }
        TimeCell.DateFields day =
                new TimeCell.DateFields(date.getYear(), date.getMonthValue(), date.getDayOfMonth(), "-");
        return clock == null ? new TimeCell(day, -1, "") : new TimeCell(day, clock.nanoOfDay(), clock.zone());
    }

    public @Nullable BigDecimal stepSeconds() {
        return stepSeconds;
    }

    /** From the start to the first row. */
    public BigDecimal offsetSeconds() {
        return offsetSeconds;
    }

    private void addTime(@Nullable TimeCell time) {
        if (time == null) {
            return;
        }
        clock = time.hasClock() ? time : clock;
        TimeCell.DateFields fields = time.date();
        if (fields != null) {
            LocalDate dayFirst = fields.in(order != null ? order : DateOrder.DMY);
            LocalDate monthFirst = order != null || fields.mark().equals(".") ? null : fields.in(DateOrder.MDY);
            date = dayFirst == null ? monthFirst : monthFirst == null || monthFirst.equals(dayFirst) ? dayFirst : null;
        }
    }

    private static @Nullable BigDecimal seconds(String value, String otherUnit) {
        Matcher amount = AMOUNT.matcher(value);
        if (value.matches("\\d+:\\d\\d:[\\d.]+")) {
            TimeCell span = TimeCell.parse(value);
            return span == null ? null : BigDecimal.valueOf(span.nanoOfDay(), 9);
        }
        if (!amount.matches()) {
            return null;
        }
        String word = amount.group(2).isEmpty() ? otherUnit : amount.group(2);
        CountUnit unit = word.isEmpty() ? CountUnit.S : CountUnit.named(word);
        return unit == null ? null : unit.toNanos(number(amount)).movePointLeft(9);
    }

    /** Some write a rate as the time between samples. */
    private static @Nullable BigDecimal secondsBetween(String value, String otherUnit) {
        Matcher amount = AMOUNT.matcher(value);
        Integer hertz = amount.matches()
                ? HERTZ.get((amount.group(2).isEmpty() ? otherUnit : amount.group(2)).toLowerCase(Locale.ROOT))
                : null;
        if (hertz == null || number(amount).signum() == 0) {
            return seconds(value, otherUnit);
        }
        return BigDecimal.ONE.divide(number(amount).multiply(BigDecimal.valueOf(hertz)), MathContext.DECIMAL128);
    }

    private static BigDecimal number(Matcher amount) {
        return new BigDecimal(amount.group(1).replace(',', '.'));
    }
}
