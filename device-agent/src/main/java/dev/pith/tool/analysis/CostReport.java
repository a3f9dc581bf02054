package dev.pith.tool.analysis;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The result of an {@link Analysis}. The names of its components, at every depth, are the keys of {@code --json}.
 *
 * @param periodSeconds 0 if time never moves on, and then there are no monthly costs
 * @param periodAssumed whether neither the file nor the user gave it
 * @param jsonEachRowMegabytes a month of JSON with a message for each row
 * @param suited of the monthly costs, that at the send interval which suits the rows' pace
 */
public record CostReport(
        String stream,
        long rows,
        int rowsAnalyzed,
        double periodSeconds,
        boolean periodAssumed,
        boolean maxErrorsGiven,
        ColumnCost time,
        List<ColumnCost> channels,
        List<MonthlyCost> monthly,
        @Nullable Double jsonEachRowMegabytes,
        @Nullable MonthlyCost suited,
        FileSizes file,
        @Nullable BudgetDelay budget) {

    /** The report as tables for a terminal. */
    public String text() {
        return new CostText(this).render();
    }

    /** The report as one page that needs no other file. */
    public String html() {
        return new CostPage(this).render();
    }

    List<ColumnCost> dearestFirst() {
        return Stream.concat(Stream.of(time), channels.stream())
                .sorted(Comparator.comparingDouble(ColumnCost::share).reversed())
                .toList();
    }
}
