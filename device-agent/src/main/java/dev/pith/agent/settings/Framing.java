package dev.pith.agent.settings;

import dev.pith.agent.recorder.StreamOptions;
import dev.pith.codec.frame.Coder;
import dev.pith.codec.frame.Limits;
import dev.pith.io.settings.Settings;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;

/** How a stream's rows become frames: what a flag says, else the input's table, else the top of the settings. */
public record Framing(Optional<Coder> coder, Optional<Duration> flushInterval, Optional<Integer> rowsPerFrame) {
    static final String FLUSH_INTERVAL_RULE = "a duration from 10ms to 24h, such as 10s";

    static boolean isFlushInterval(Duration interval) {
        return interval.toMillis() >= 10 && interval.compareTo(Duration.ofDays(1)) <= 0;
    }

    static Framing of(Flags flags) {
        return new Framing(
                Optional.ofNullable(flags.coder),
                Optional.ofNullable(flags.flushInterval),
                Optional.ofNullable(flags.rowsPerFrame));
    }

    /** Reads each key from the table that holds it. */
    static Framing read(Function<String, Settings> holder) {
        Settings flushing = holder.apply("flush-interval");
        Optional<Duration> interval = flushing.duration("flush-interval");
        if (interval.isPresent() && !isFlushInterval(interval.get())) {
            throw flushing.error("flush-interval", "must be " + FLUSH_INTERVAL_RULE + ".");
        }
        return new Framing(
                holder.apply("coder").choice("coder", Coder.class),
                interval,
                holder.apply("rows-per-frame").integer("rows-per-frame", 1, Limits.MAX_ROWS_PER_FRAME));
    }

    public Framing orElse(Framing other) {
        return new Framing(
                coder.or(other::coder), flushInterval.or(other::flushInterval), rowsPerFrame.or(other::rowsPerFrame));
    }

    public StreamOptions applyTo(StreamOptions usual) {
        StreamOptions options = coder.map(usual::withCoder).orElse(usual);
        options = flushInterval.map(options::withFlushInterval).orElse(options);
        return rowsPerFrame.map(options::withRowsPerFrame).orElse(options);
    }
}
