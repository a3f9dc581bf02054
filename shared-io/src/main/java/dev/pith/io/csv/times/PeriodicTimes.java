package dev.pith.io.csv.times;

import dev.pith.io.csv.CsvOptions;
import dev.pith.io.csv.layout.Preamble;
import dev.pith.io.csv.layout.TableLayout;
import dev.pith.io.csv.lines.BadLine;
import dev.pith.io.csv.lines.CellKind;
import dev.pith.io.csv.lines.CsvLine;
import dev.pith.io.time.CountUnit;
import dev.pith.io.time.TimeNames;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;

/**
 * Times for a file that has none: each row is one period after the last, and a skipped line takes up its period. What
 * the options leave open comes from the block above the table, which may come again with a new start.
 */
final class PeriodicTimes implements TimeSource {
    private final TableLayout layout;
    private final CsvOptions options;
    private final Instant firstStart;
    private Preamble preamble;
    private Instant start;
    private BigDecimal stepSeconds = BigDecimal.ZERO;
    private BigDecimal offsetSeconds = BigDecimal.ZERO;
    private long index;
    private boolean restated;

    PeriodicTimes(TableLayout layout, CsvOptions options) {
        this.layout = layout;
        this.options = options;
        preamble = layout.preamble();
        firstStart = LocalClock.toInstant(LocalClock.start(options, preamble), options);
        start = firstStart;
    }

    /** A column for the time that was left empty is no channel either. */
    @Override
    public List<Integer> columns() {
        boolean unused = layout.width() > 1
                && layout.kinds().kind(0) == CellKind.EMPTY
                && !layout.kinds().rows().isEmpty()
                && TimeNames.isTime(layout.name(0));
        return unused ? List.of(0) : List.of();
    }

    @Override
    public void survey(CsvLine line) {}

    @Override
    public List<Object> settle(boolean decimalComma) {
        return List.of();
    }

    @Override
    public void rewind() {
        preamble = layout.preamble();
        start = firstStart;
        Duration period = options.period();
        stepSeconds = period != null
                ? BigDecimal.valueOf(period.toSeconds()).add(BigDecimal.valueOf(period.toNanosPart(), 9))
                : Objects.requireNonNullElse(preamble.stepSeconds(), BigDecimal.ONE);
        offsetSeconds = period != null ? BigDecimal.ZERO : preamble.offsetSeconds();
        index = 0;
        restated = false;
    }

    @Override
    public Instant read(CsvLine line) throws BadLine {
        if (restated) {
            beginStretch();
        }
        try {
            return start.plus(CountUnit.S.times(seconds(index++)));
        } catch (ArithmeticException | DateTimeException e) {
            throw new BadLine("its time is too far off");
        }
    }

    @Override
    public void skip() {
        index++;
    }

    @Override
    public void restate(CsvLine line) {
        preamble.add(line);
        restated = options.period() == null;
    }

    @Override
    public boolean isAssumed() {
        return options.period() == null && preamble.stepSeconds() == null;
    }

    @Override
    public String describe() {
        if (isAssumed()) {
            return "NO TIMES, so a row a second assumed (see --period), since "
                    + LocalClock.describeStart(options, preamble);
        }
        String step = options.period() != null
                ? "--period"
                : "the step of "
                        + stepSeconds
                                .round(MathContext.DECIMAL32)
                                .stripTrailingZeros()
                                .toPlainString() + " s above the table (see --period)";
        return "times made from " + step + ", since " + LocalClock.describeStart(options, preamble);
    }

    private BigDecimal seconds(long row) {
        return stepSeconds.multiply(BigDecimal.valueOf(row)).add(offsetSeconds);
    }

    /** A block that gives neither a new start nor a later offset lets the rows run on. */
    private void beginStretch() {
        Instant stated = LocalClock.toInstant(LocalClock.start(options, preamble), options);
        if (!stated.equals(start)) {
            start = stated;
            offsetSeconds = BigDecimal.ZERO;
        } else {
            offsetSeconds =
                    preamble.offsetSeconds().compareTo(offsetSeconds) > 0 ? preamble.offsetSeconds() : seconds(index);
        }
        stepSeconds = Objects.requireNonNull(preamble.stepSeconds());
        index = 0;
        restated = false;
    }
}
