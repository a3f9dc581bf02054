package dev.pith.gateway.prometheus;

import dev.pith.gateway.query.Aggregate;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.DoubleStream;

/** The functions of a range of readings. In lower case, each name is that in PromQL. */
enum Rollup {
    AVG_OVER_TIME,
    MIN_OVER_TIME,
    MAX_OVER_TIME,
    SUM_OVER_TIME,
    COUNT_OVER_TIME,
    LAST_OVER_TIME,
    INCREASE,
    RATE;

    String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Whether it is still a fair figure if it takes in readings from around its range. */
    boolean bearsWiderRange() {
        return this == AVG_OVER_TIME || this == MIN_OVER_TIME || this == MAX_OVER_TIME;
    }

    /** @param windows those that make up the range, in order of time; at least one */
    Number of(List<Aggregate> windows, long rangeMillis) {
        return switch (this) {
            case AVG_OVER_TIME ->
                each(windows, Aggregate::sum).sum()
                        / each(windows, Aggregate::count).sum();
            case MIN_OVER_TIME -> each(windows, Aggregate::min).min().orElseThrow();
            case MAX_OVER_TIME -> each(windows, Aggregate::max).max().orElseThrow();
            case SUM_OVER_TIME -> each(windows, Aggregate::sum).sum();
            case COUNT_OVER_TIME -> windows.stream().mapToLong(Aggregate::count).sum();
            case LAST_OVER_TIME -> windows.get(windows.size() - 1).last();
            case INCREASE -> each(windows, Aggregate::increase).sum();
            case RATE -> each(windows, Aggregate::increase).sum() * 1000 / (double) rangeMillis;
        };
    }

    private static DoubleStream each(List<Aggregate> windows, Function<Aggregate, Number> figure) {
        return windows.stream().map(figure).mapToDouble(Number::doubleValue);
    }
}
