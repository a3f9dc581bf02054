package dev.pith.tool.analysis;

import static dev.pith.tool.analysis.Figures.brief;
import static dev.pith.tool.analysis.Figures.duration;
import static dev.pith.tool.analysis.Figures.format;
import static dev.pith.tool.analysis.Figures.megabytes;
import static dev.pith.tool.analysis.Figures.percent;
import static dev.pith.tool.analysis.Figures.size;

import dev.pith.io.text.Wording;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** The answer to "what would I save?", in sentences. The first three are enough. */
final class Verdict {
    private static final int FEW_ROWS = 100;

    private final CostReport report;

    private Verdict(CostReport report) {
        this.report = report;
    }

    static List<String> of(CostReport report) {
        return new Verdict(report).sentences();
    }

    private List<String> sentences() {
        List<String> lines = new ArrayList<>();
        MonthlyCost suited = report.suited();
        BudgetDelay budget = report.budget();
        if (suited == null) {
            lines.add((report.rows() == 1 ? "One row shows no pace" : "The times never move on")
                    + ", so there is no bill by the month. Give the real pace with --period, and"
                    + " --ignore-column for the times.");
        } else {
            lines.add(saving(suited));
            lines.add(budget != null ? delay(budget) : pace(suited));
        }
        lines.add(files());
        if (suited != null && budget != null) {
            lines.add(pace(suited));
        }
        lines.add(blame());
        if (report.rowsAnalyzed() < report.rows()) {
            lines.add(format(
                    "The bill comes from %,d of the %,d rows, spread over the file.",
                    report.rowsAnalyzed(), report.rows()));
        } else if (report.rows() < FEW_ROWS) {
            lines.add("With only " + Wording.count(report.rows(), "row") + " to go by, the bill is rough.");
        }
        return lines;
    }

    private String saving(MonthlyCost cost) {
        String bills = megabytes(cost.pithMegabytes()) + " in place of " + megabytes(cost.jsonMegabytes())
                + " as JSON, both sent every " + duration(Math.max(cost.flushSeconds(), report.periodSeconds())) + ".";
        return cost.savedShare() < 0.005
                ? "Pith would save nothing on so few rows a message, since a month is nearly all transport: " + bills
                : "Pith would save " + megabytes(cost.jsonMegabytes() - cost.pithMegabytes()) + " a month ("
                        + Figures.saving(cost.savedShare()) + "): " + bills;
    }

    private String pace(MonthlyCost suited) {
        MonthlyCost usual = report.monthly().stream()
                .filter(cost -> cost.flushSeconds() >= Sender.FLUSH_SECONDS)
                .findFirst()
                .orElseThrow();
        String period = duration(report.periodSeconds());
        String lead = report.periodAssumed()
                ? "The file has no times: give --period unless a row comes every " + period + ". At that pace, "
                : "A row comes every " + period + ", so ";
        if (usual.equals(suited) || suited.rowsPerMessage() <= 1) {
            return lead + "the default interval suits. JSON with a message for each row takes "
                    + megabytes(Objects.requireNonNull(report.jsonEachRowMegabytes())) + ".";
        }
        return lead + "set send-interval = \""
                + duration(suited.flushSeconds()).replace(" ", "").replace("min", "m") + "\". A message "
                + (usual.rowsPerMessage() > 1 ? "every " + duration(usual.flushSeconds()) : "for each row") + " is "
                + Figures.saving(usual.transportMegabytes() / usual.pithMegabytes())
                + " transport, and a month of those takes " + megabytes(usual.pithMegabytes()) + " ("
                + megabytes(usual.jsonMegabytes()) + " as JSON).";
    }

    private String delay(BudgetDelay budget) {
        String plan = "A budget of " + megabytes(budget.megabytes()) + " a month ";
        Double seconds = budget.sendSeconds();
        if (seconds != null) {
            Double json = budget.jsonSendSeconds();
            return plan + "buys " + delayOf(seconds) + ". "
                    + (json == null
                            ? "JSON does not fit it at any delay."
                            : "With JSON it buys " + delayOf(json) + ".");
        }
        Double bounded = budget.maxErrorSendSeconds();
        return plan + "cannot carry these rows at any delay: they need " + megabytes(roundUp(budget.leastMegabytes()))
                + ". "
                + (bounded != null
                        ? "With "
                                + (report.maxErrorsGiven()
                                        ? "the given max-error"
                                        : "a max-error of 0.1% of each range")
                                + " it buys " + delayOf(bounded) + "."
                        : "Read less often, or allow a larger max-error for "
                                + report.dearestFirst().get(0).name() + ".");
    }

    private String delayOf(double seconds) {
        return seconds <= report.periodSeconds()
                ? "sending each row as it is read"
                : "a delay of at most " + duration(seconds);
    }

    private String files() {
        FileSizes file = report.file();
        return "The file takes " + size(file.bytes()) + " as it is, " + (file.gzipEstimated() ? "about " : "")
                + size(file.gzipBytes()) + " with gzip, and " + size(file.pithBytes()) + " as .pith.";
    }

    private String blame() {
        List<ColumnCost> columns = report.dearestFirst();
        double bits = columns.stream().mapToDouble(ColumnCost::pithArithmetic).sum();
        return "A row takes " + brief(bits / Byte.SIZE) + " bytes before headers, and "
                + percent(columns.get(0).share()) + " of that is "
                + columns.get(0).name() + ".";
    }

    private static double roundUp(double value) {
        return new BigDecimal(value, new MathContext(3, RoundingMode.UP)).doubleValue();
    }
}
