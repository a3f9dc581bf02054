package dev.pith.tool.analysis;

import dev.pith.codec.file.PithFileWriter;
import dev.pith.codec.frame.Coder;
import dev.pith.codec.frame.EncoderOptions;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.codec.survey.ChannelSurvey;
import dev.pith.io.csv.CsvWriter;
import dev.pith.io.csv.reader.CsvReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Works out what a recording costs to send. */
public final class Analysis {
    private static final int HOUR_SECONDS = 3600;
    private static final List<Integer> SEND_SECONDS = List.of(1, 10, 60, 600, HOUR_SECONDS, 21_600, 86_400);

    /** With fewer rows in a message, its transport hides what any coding saves. */
    private static final int ROWS_WORTH_A_MESSAGE = 20;

    /** Longer than this, rows are kept waiting only if nothing else saves. */
    private static final int LONGEST_USUAL_SECONDS = 21_600;

    /** The bounds that are tried if none is given, as shares of each channel's range. */
    private static final List<Double> SHARES_OF_RANGE = List.of(0.001, 0.01);

    private final Rows rows;
    private final long fileRows;
    private final FileSizes sizes;
    private final boolean boundsGiven;
    private final List<StreamSchema> bounded;
    private final double periodSeconds;
    private final boolean periodAssumed;

    /**
     * Reads a file that has at least one row.
     *
     * @param wanted the file's schema, with any bounds that the user asked about
     * @param fileOptions those with which {@code pith compress} would write it
     */
    public Analysis(CsvReader csv, StreamSchema wanted, EncoderOptions fileOptions, DoubleConsumer progress)
            throws IOException {
        Excerpt excerpt = new Excerpt(csv.schema(), csv.rowCount());
        PithFileWriter<IOException> file =
                new PithFileWriter<>((bytes, offset, length) -> {}, csv.schema(), fileOptions);
        long done = 0;
        for (Rows batch = new Rows(csv.schema(), fileOptions.maxRowsPerFrame()); csv.read(batch); ) {
            excerpt.add(batch);
            file.write(batch);
            done += batch.size();
            progress.accept((double) done / csv.rowCount());
        }
        rows = excerpt.rows();
        sizes = FileSizes.of(csv.bytes(), file.finish());
        fileRows = csv.rowCount();
        periodAssumed = csv.isPeriodAssumed();
        boundsGiven = !wanted.equals(csv.schema());
        bounded = boundsGiven
                ? List.of(wanted)
                : SHARES_OF_RANGE.stream()
                        .map(share -> SuggestedBounds.ofRange(rows, share))
                        .toList();
        periodSeconds = RowPeriod.periodSeconds(rows);
    }

    /**
     * Codes the rows some eight times, telling now and then how much of that is done.
     *
     * @param budgetBytes for a month, or null
     */
    public CostReport run(@Nullable Long budgetBytes, DoubleConsumer progress) {
        FrameSizer exactFrames = new FrameSizer(rows, rows.schema());
        List<ColumnCost> columns = columns(exactFrames, share -> progress.accept(share / 2));
        List<MonthlyCost> monthly = new ArrayList<>();
        Double jsonEachRow = null;
        BudgetDelay budget = null;
        if (periodSeconds > 0) {
            FrameSizer boundedFrames = new FrameSizer(rows, bounded.get(0));
            Sender exact = Sender.pith(exactFrames, periodSeconds, Sender.FLUSH_SECONDS);
            Sender loose = Sender.pith(boundedFrames, periodSeconds, Sender.FLUSH_SECONDS);
            Sender json = Sender.json(rows, periodSeconds);
            List<Integer> intervals = sendIntervals();
            for (int seconds : intervals) {
                // To send more often than the default flush, a device must flush as often.
                boolean early = seconds < Sender.FLUSH_SECONDS;
                monthly.add(MonthlyCost.of(
                        seconds,
                        periodSeconds,
                        early ? Sender.pith(exactFrames, periodSeconds, seconds) : exact,
                        early ? Sender.pith(boundedFrames, periodSeconds, seconds) : loose,
                        json));
                progress.accept((1 + (double) monthly.size() / intervals.size()) / 2);
            }
            jsonEachRow = json.megabytes(periodSeconds);
            budget = budgetBytes != null ? BudgetDelay.of(budgetBytes, exact, loose, json) : null;
        }
        return new CostReport(
                rows.schema().name(),
                fileRows,
                rows.size(),
                periodSeconds,
                periodAssumed,
                boundsGiven,
                columns.get(columns.size() - 1),
                columns.subList(0, columns.size() - 1),
                monthly,
                jsonEachRow,
                suited(monthly),
                sizes,
                budget);
    }

    /** Of the intervals that hold no more than one row, and so cost the same, only the longest. An hour is always there. */
    private List<Integer> sendIntervals() {
        int first = 0;
        while (SEND_SECONDS.get(first + 1) <= Math.min(periodSeconds, HOUR_SECONDS)) {
            first++;
        }
        return SEND_SECONDS.subList(first, SEND_SECONDS.size());
    }

    /** The shortest interval that fills a message and saves something, or else the longest. */
    private static @Nullable MonthlyCost suited(List<MonthlyCost> monthly) {
        return monthly.stream()
                .filter(cost -> cost.flushSeconds() >= Sender.FLUSH_SECONDS && cost.savedShare() > 0)
                .filter(cost ->
                        cost.rowsPerMessage() >= ROWS_WORTH_A_MESSAGE || cost.flushSeconds() >= LONGEST_USUAL_SECONDS)
                .findFirst()
                .orElse(monthly.isEmpty() ? null : monthly.get(monthly.size() - 1));
    }

    /** The channels, and lastly the time. */
    private List<ColumnCost> columns(FrameSizer exact, DoubleConsumer progress) {
        double[] arithmetic = exact.bitsAValue(Coder.ARITHMETIC);
        double[] huffman = exact.bitsAValue(Coder.HUFFMAN);
        List<double[]> withBounds = bounded.stream()
                .map(schema -> new FrameSizer(rows, schema).bitsAValue(Coder.ARITHMETIC))
                .toList();
        double total = Arrays.stream(arithmetic).sum();
        List<ColumnCost> columns = new ArrayList<>();
        for (int column = 0; column < arithmetic.length; column++) {
            progress.accept((1 + (double) column / arithmetic.length) / 2);
            boolean isTime = column == arithmetic.length - 1;
            Source source = isTime ? time() : channel(column);
            columns.add(new ColumnCost(
                    source.name(),
                    source.detected(),
                    isTime ? 0 : rows.missingCount(column),
                    Baselines.of(source.residuals()),
                    huffman[column],
                    arithmetic[column],
                    total > 0 ? arithmetic[column] / total : 0,
                    isTime ? List.of() : boundedCosts(column, withBounds)));
        }
        return columns;
    }

    private List<ColumnCost.Bounded> boundedCosts(int channel, List<double[]> withBounds) {
        return IntStream.range(0, bounded.size())
                .mapToObj(trial -> new ColumnCost.Bounded(
                        bounded.get(trial).channels().get(channel).maxError(),
                        withBounds.get(trial)[channel]))
                .toList();
    }

    private Source channel(int channel) {
        ChannelSurvey survey = ChannelSurvey.of(rows, channel);
        return new Source(
                rows.schema().channels().get(channel).name(),
                survey.description(),
                new ResidualSymbols(
                        rows.size(), row -> rows.isMissing(row, channel), survey.residuals(), survey.extraBits()));
    }

    private Source time() {
        long[] changes = RowPeriod.stepChanges(rows);
        long steady = Arrays.stream(changes).filter(change -> change == 0).count();
        return new Source(
                CsvWriter.timeColumn(rows.schema().timeUnit()),
                100 * steady / changes.length + "% of steps are as long as the one before",
                new ResidualSymbols(rows.size(), row -> false, changes, 0));
    }

    private record Source(String name, String detected, ResidualSymbols residuals) {}
}
