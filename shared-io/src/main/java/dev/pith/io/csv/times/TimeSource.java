package dev.pith.io.csv.times;

import dev.pith.io.csv.lines.BadLine;
import dev.pith.io.csv.lines.CsvLine;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Where rows get their time. It is shown every row, settles what single rows leave open, and can then read them. */
public interface TimeSource {
    /** The columns that it reads, and which are therefore not channels. */
    List<Integer> columns();

    void survey(CsvLine line);

    /**
     * Throws a {@code UserException} that names the option which is needed, if the file does not settle the time.
     *
     * @param decimalComma how the file's other numbers are written
     * @return what was settled. It may be asked again after more rows, and if it answers the same, it reads the same
     */
    List<Object> settle(boolean decimalComma);

    /** Starts a pass over the rows. A row's time may depend on the rows before it. */
    void rewind();

    Instant read(CsvLine line) throws BadLine;

    /** Passes a line that is too damaged to be read. */
    default void skip() {}

    /** Passes a line of the block above the table that has come again among the rows. */
    default void restate(CsvLine line) {}

    /** The coarsest unit that the stream may have. */
    default TimeUnit coarsestUnit() {
        return TimeUnit.MILLISECONDS;
    }

    /** Whether nothing at all tells the times. */
    default boolean isAssumed() {
        return false;
    }

    /** What was settled, and what was assumed. */
    String describe();
}
