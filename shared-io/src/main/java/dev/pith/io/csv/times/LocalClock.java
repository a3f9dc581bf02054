package dev.pith.io.csv.times;

import dev.pith.io.csv.CsvOptions;
import dev.pith.io.csv.layout.Preamble;
import dev.pith.io.csv.lines.BadLine;
import dev.pith.io.time.LocalTimes;
import dev.pith.io.time.TimeCell;
import dev.pith.io.time.TimeSpelling;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns one local time after another into instants, also through the hour that comes twice in autumn. */
final class LocalClock {
    private final ZoneId zone;
    private final LocalTimes times;

    LocalClock(@Nullable ZoneId zone) {
        this.zone = zone != null ? zone : ZoneOffset.UTC;
        this.times = new LocalTimes(this.zone, null);
    }

    /** When a file with no dates begins: at {@code --start}, or else as the lines above its table say. */
    static @Nullable TimeCell start(CsvOptions options, Preamble preamble) {
        return options.start() != null ? options.start() : preamble.start();
    }

    /** Where {@link #start} comes from, in words. */
    static String describeStart(CsvOptions options, Preamble preamble) {
        if (options.start() != null) {
            return "--start";
        }
        TimeCell start = preamble.start();
        return start == null
                ? "1970 (see --start)"
                : "the start above the table" + (start.zone().isEmpty() ? ", " + describe(options.timeZone()) : "");
    }

    /** The start of 1970 for null. */
    static Instant toInstant(@Nullable TimeCell start, CsvOptions options) {
        if (start == null) {
            return Instant.EPOCH;
        }
        ZoneId written = start.zone().isEmpty() ? null : TimeSpelling.offset(start.zone());
        ZoneId zone = written != null ? written : Objects.requireNonNullElse(options.timeZone(), ZoneOffset.UTC);
        return start.on(Objects.requireNonNull(start.isoDate())).atZone(zone).toInstant();
    }

    static String describe(@Nullable ZoneId zone) {
        return zone != null ? "in " + zone : "UTC assumed (see --time-zone)";
    }

    /** Null if the zone's offset may change. */
    @Nullable
    ZoneOffset fixedOffset() {
        return zone instanceof ZoneOffset fixed ? fixed : null;
    }

    Instant toInstant(LocalDateTime local) throws BadLine {
        if (zone instanceof ZoneOffset fixed) {
            return local.toInstant(fixed);
        }
        if (zone.getRules().getValidOffsets(local).isEmpty()) {
            throw new BadLine(
                    "the clocks of " + zone + " skipped " + local,
                    "If the logger keeps no daylight saving time, give --time-zone a fixed offset such as +01:00.");
        }
        return times.next(local);
    }
}
