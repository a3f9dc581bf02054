package dev.pith.gateway.cli.flags;

import dev.pith.gateway.query.QueryException;
import dev.pith.gateway.query.TimeRange;
import dev.pith.gateway.query.TimeText;
import dev.pith.gateway.query.Window;
import java.time.ZoneId;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The flags that name a range of time. */
public final class RangeFlags {
    @Option(
            names = "--from",
            paramLabel = "TIME",
            description = "The earliest time: 2026-03-01, 2026-03-01T12:00:00Z, or epoch milliseconds.")
    @Nullable
    String from;

    @Option(names = "--to", paramLabel = "TIME", description = "The first time to leave out.")
    @Nullable
    String to;

    @Option(names = "--tz", paramLabel = "ZONE", description = "The zone of a time that names none (default: UTC).")
    @Nullable
    String zone;

    @Spec(Spec.Target.MIXEE)
    CommandSpec spec;

    public ZoneId zone() {
        return Window.zone(zone);
    }

    public boolean isGiven() {
        return from != null || to != null;
    }

    public TimeRange range() {
        return range(anyRange -> true);
    }

    /** Also refuses a number that was meant as seconds or as a date. {@code hasRows} is for the streams in question. */
    public TimeRange range(Predicate<TimeRange> hasRows) {
        try {
            TimeText.refuseSlip("--from", from, hasRows);
            TimeText.refuseSlip("--to", to, hasRows);
            ZoneId id = zone();
            return new TimeRange(
                    from == null ? TimeRange.ALL.fromMillis() : TimeText.toMillis("--from", from, id),
                    to == null ? TimeRange.ALL.toMillis() : TimeText.toMillis("--to", to, id));
        } catch (QueryException e) {
            throw new ParameterException(spec.commandLine(), String.valueOf(e.getMessage()), e);
        }
    }
}
