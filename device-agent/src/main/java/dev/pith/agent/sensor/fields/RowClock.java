package dev.pith.agent.sensor.fields;

import dev.pith.agent.sensor.Readings;
import dev.pith.codec.frame.Channel;
import dev.pith.io.record.Field;
import dev.pith.io.record.RecordParser;
import dev.pith.io.time.LocalTimes;
import dev.pith.io.time.Timestamps;
import java.time.Instant;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Dates the rows of one stream. Once one has brought its own time, all do, since a change costs a key frame. */
final class RowClock {
    private static final int MAX_SOURCES = 1024;

    private final FieldSettings settings;
    private final Map<String, LocalTimes> localTimes = new HashMap<>();
    private TimeUnit unit = TimeUnit.MILLISECONDS;
    private boolean datedByField;
    private boolean datedByFormat;
    private boolean datedOnArrival;
    private long latestNanos;
    private long latestArrivedNanos;

    RowClock(FieldSettings settings) {
        this.settings = settings;
        this.datedByField = settings.timeRequired;
    }

    /** Begins a row, or else says why there can be none. */
    Optional<String> begin(Readings out, List<Channel> channels, Entry entry, String source, @Nullable Field field) {
        // One topic that tells the time must not take the repair of a wrong clock from the others in its stream.
        boolean outnumbered = datedOnArrival
                && !entry.fromReceiver()
                && !source.isEmpty()
                && entry.find("topic").isPresent();
        boolean byFormat = field == null
                && !outnumbered
                && !entry.time().isEmpty()
                && !settings.timeRequired
                && !settings.datesOnArrival;
        if (field != null || byFormat) {
            Field time = field != null ? field : new Field("", entry.time());
            OptionalLong nanos = Timestamps.epochNanos(time.name(), time.text(), settings.timeUnit, timesOf(source));
            if (nanos.isEmpty()) {
                return Optional.of("A row is left out, since its time " + RecordParser.quoted(time.text())
                        + " is neither ISO 8601 nor a count since 1970. Set time-unit, or time = \"\" to date rows on "
                        + "arrival.");
            }
            datedByField |= !byFormat;
            datedByFormat |= byFormat;
            latestNanos = nanos.getAsLong();
            latestArrivedNanos = entry.arrivedNanos();
            beginDated(out, channels, latestNanos);
        } else if (datedByField) {
            return Optional.of(
                    "A row has no time, and is left out. Give each one, or set time = \"\" to date all on arrival.");
        } else if (datedByFormat && entry.fromReceiver()) {
            long sinceMillis = TimeUnit.NANOSECONDS.toMillis(entry.arrivedNanos() - latestArrivedNanos);
            beginDated(out, channels, latestNanos + TimeUnit.MILLISECONDS.toNanos(sinceMillis));
        } else if (datedByFormat) {
            beginDated(out, channels, TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis()));
        } else {
            datedOnArrival = true;
            out.rowAt(channels, entry.arrivedNanos());
        }
        return Optional.empty();
    }

    private void beginDated(Readings out, List<Channel> channels, long nanos) {
        while (nanos % unit.toNanos(1) != 0) {
            unit = unit == TimeUnit.MILLISECONDS ? TimeUnit.MICROSECONDS : TimeUnit.NANOSECONDS;
        }
        out.rowDated(channels, nanos / unit.toNanos(1), unit);
    }

    private LocalTimes timesOf(String source) {
        if (localTimes.size() > MAX_SOURCES) {
            localTimes.clear();
        }
        return localTimes.computeIfAbsent(source, unused -> new LocalTimes(ZoneId.systemDefault(), Instant.now()));
    }
}
