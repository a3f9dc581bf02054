package dev.pith.gateway.prometheus;

import dev.pith.codec.frame.Rows;
import dev.pith.gateway.prometheus.Expression.Vector;
import dev.pith.gateway.query.Aggregate;
import dev.pith.gateway.query.AggregateQuery;
import dev.pith.gateway.query.ChannelInfo;
import dev.pith.gateway.query.QueryException;
import dev.pith.gateway.query.QueryException.Fault;
import dev.pith.gateway.query.QueryStore;
import dev.pith.gateway.query.RowBatch;
import dev.pith.gateway.query.RowScan;
import dev.pith.gateway.query.TimeRange;
import dev.pith.gateway.query.Window;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.LongStream;

/**
 * Works out one series at a time, as values by their times. It asks the store for the aggregates between the edges that
 * the steps need, so a chart of a year is drawn from summaries and one of a second from rows.
 */
record SeriesEvaluator(QueryStore readings) {
    static final int MAX_READINGS = 200_000;

    private static final long HOUR_MILLIS = 3_600_000;

    /** The times at which a query is evaluated. */
    record Steps(long startMillis, long stepMillis, int count) {
        LongStream times() {
            return LongStream.range(0, count).map(step -> startMillis + step * stepMillis);
        }
    }

    /** @param lookbackMillis how old a reading may be and still be a plain selector's value */
    SortedMap<Long, Number> values(Vector query, TimeSeries series, Steps steps, long lookbackMillis) {
        Rollup rollup = query.rollup();
        SortedMap<Long, Number> values = rollup == null
                ? newest(series, steps, lookbackMillis)
                : rolledUp(series, steps, rollup, query.rangeMillis());
        DoubleUnaryOperator arithmetic = query.arithmetic();
        if (arithmetic != null) {
            values.replaceAll((time, value) -> arithmetic.applyAsDouble(value.doubleValue()));
        }
        return values;
    }

    /** Prometheus counts in milliseconds, so of the readings in one it gets the last. */
    SortedMap<Long, Number> readings(TimeSeries series, TimeRange range) {
        SortedMap<Long, Number> values = new TreeMap<>();
        RowScan scan = readings.rows(series.device(), series.stream(), range);
        for (RowBatch batch = scan.next(); batch != null; batch = scan.next()) {
            Rows rows = batch.rows();
            int channel = rows.schema().indexOf(series.channel());
            for (int row = 0; channel >= 0 && row < rows.size(); row++) {
                if (!rows.isMissing(row, channel)) {
                    long millis =
                            TimeRange.millisOf(rows.time(row), rows.schema().timeUnit());
                    values.put(millis, ChannelInfo.valueOf(rows, row, channel));
                }
            }
            if (values.size() > MAX_READINGS) {
                throw new QueryException(
                        Fault.TOO_LARGE,
                        "A series has more than " + MAX_READINGS + " readings in that range. Choose a shorter one.");
            }
        }
        return values;
    }

    /** Windows start at the steps, as summaries do. A reading at the very time of a step is then its window's first. */
    private SortedMap<Long, Number> newest(TimeSeries series, Steps steps, long lookbackMillis) {
        long[] times = steps.times().toArray();
        List<Aggregate> windows = windows(
                series,
                LongStream.concat(
                        steps.times(), LongStream.of(times[0] - lookbackMillis, times[times.length - 1] + 1)));
        SortedMap<Long, Number> values = new TreeMap<>();
        int next = 0;
        for (long time : times) {
            while (next < windows.size() && windows.get(next).endMillis() <= time) {
                next++;
            }
            if (next < windows.size() && windows.get(next).firstMillis() == time) {
                values.put(time, windows.get(next).first());
            } else if (next > 0) {
                // Where only a summary is left, the window's last reading may be yet to come.
                Aggregate window = windows.get(next - 1);
                boolean isOver = window.lastMillis() <= time;
                long millis = isOver ? window.lastMillis() : window.firstMillis();
                if (millis <= time && millis > time - lookbackMillis) {
                    values.put(time, isOver ? window.last() : window.first());
                }
            }
        }
        return values;
    }

    private SortedMap<Long, Number> rolledUp(TimeSeries series, Steps steps, Rollup rollup, long rangeMillis) {
        // A range takes in its end and not its start. In whole hours it is the reverse, so that summaries fit it.
        long shift = rangeMillis % HOUR_MILLIS == 0 && steps.times().allMatch(time -> time % HOUR_MILLIS == 0) ? 0 : 1;
        long[] ends = steps.times().map(time -> time + shift).toArray();
        List<Aggregate> windows =
                windows(series, LongStream.of(ends).flatMap(end -> LongStream.of(end - rangeMillis, end)));
        SortedMap<Long, Number> values = new TreeMap<>();
        int from = 0;
        int to = 0;
        long lastBeforeStart = Long.MIN_VALUE;
        long lastBeforeEnd = Long.MIN_VALUE;
        for (long end : ends) {
            while (to < windows.size() && windows.get(to).endMillis() <= end) {
                lastBeforeEnd = Math.max(lastBeforeEnd, windows.get(to++).lastMillis());
            }
            while (from < to && windows.get(from).startMillis() < end - rangeMillis) {
                lastBeforeStart = Math.max(lastBeforeStart, windows.get(from++).lastMillis());
            }
            if (from == to) {
                continue;
            }
            // A summary whose rows are gone cannot be cut at an edge of the range.
            boolean fits = lastBeforeEnd < end
                    && lastBeforeStart < end - rangeMillis
                    && windows.get(from).firstMillis() >= end - rangeMillis;
            if (fits || rollup.bearsWiderRange()) {
                values.put(end - shift, rollup.of(windows.subList(from, to), rangeMillis));
            }
        }
        return values;
    }

    private List<Aggregate> windows(TimeSeries series, LongStream edges) {
        long[] sorted = edges.sorted().distinct().toArray();
        return readings.aggregate(new AggregateQuery(
                series.device(),
                series.stream(),
                series.channel(),
                Window.between(sorted),
                new TimeRange(sorted[0], sorted[sorted.length - 1])));
    }
}
