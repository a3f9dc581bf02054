package dev.pith.agent.sensor.fields;

import static dev.pith.io.record.RecordParser.quoted;

import dev.pith.agent.sensor.Readings;
import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.Limits;
import dev.pith.codec.frame.ValueType;
import dev.pith.io.record.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One stream, and its row at hand. A field becomes a channel when it first holds a number, and stays one, so that keys
 * which come and go leave gaps and cost no new schema.
 */
final class LearntStream {
    /** The values of {@code split} that lead here. */
    final List<String> key;

    private final RowClock clock;
    private final List<Channel> growing = new ArrayList<>();
    private final Map<String, Integer> places = new HashMap<>();

    /** By channel, the first unit that came with a value. The settings may spell it otherwise. */
    private final Map<Integer, String> writtenUnits = new HashMap<>();

    /** By channel, each a long or a double. */
    private final Map<Integer, Number> values = new LinkedHashMap<>();

    /** Null when the channels have changed. */
    private @Nullable List<Channel> channels;

    private long latestNanos;

    LearntStream(List<String> key, FieldSettings settings, long nowNanos) {
        this.key = key;
        this.clock = new RowClock(settings);
        this.latestNanos = nowNanos;
    }

    long latestNanos() {
        return latestNanos;
    }

    boolean has(String channel) {
        return places.containsKey(channel);
    }

    boolean hasValues() {
        return !values.isEmpty();
    }

    /** Adds a value to the row, or else says why it is left out. */
    Optional<String> put(String name, String unit, String writtenUnit, Number value) {
        if (!has(name)) {
            if (growing.size() == Limits.MAX_CHANNELS) {
                return Optional.of("There are more than " + Limits.MAX_CHANNELS + " fields. Choose some with channels, "
                        + "or set split.");
            }
            try {
                growing.add(Channel.ofInteger(name, unit));
            } catch (IllegalArgumentException badName) {
                return Optional.of(
                        "The field " + quoted(name) + " cannot name a channel. Give it a name with channels.");
            }
            channels = null;
        }
        int place = places.computeIfAbsent(name, unused -> growing.size() - 1);
        String firstUnit = writtenUnit.isEmpty() ? null : writtenUnits.putIfAbsent(place, writtenUnit);
        if (firstUnit != null && !firstUnit.equals(writtenUnit)) {
            return Optional.of("The field " + quoted(name) + " is in " + quoted(writtenUnit) + ", and was in "
                    + quoted(firstUnit) + " before, so it is missing from its row. Print it in one unit.");
        }
        if (values.putIfAbsent(place, value) != null) {
            return Optional.of(
                    "The field " + quoted(name) + " comes twice in one row, and only the first is kept. Rename one.");
        }
        // A channel holds integers until a fraction comes, and goes back only for one that a double would round.
        Channel channel = growing.get(place);
        boolean needsInteger =
                value instanceof Long whole && ((long) whole.doubleValue() != whole || whole == Long.MAX_VALUE);
        ValueType type = value instanceof Double ? ValueType.DOUBLE : needsInteger ? ValueType.INTEGER : channel.type();
        if (type != channel.type()) {
            growing.set(place, new Channel(name, channel.unit(), type, 0, 0));
            channels = null;
        }
        return Optional.empty();
    }

    /** Passes on the values that were put and clears them, or else says why they are left out. */
    Optional<String> endRow(Readings out, Entry entry, String source, @Nullable Field time) {
        channels = channels != null ? channels : List.copyOf(growing);
        latestNanos = entry.arrivedNanos();
        try {
            Optional<String> problem = clock.begin(out, channels, entry, source, time);
            if (problem.isEmpty()) {
                values.forEach((place, value) -> {
                    if (growing.get(place).type() == ValueType.INTEGER) {
                        out.setLong(place, value.longValue());
                    } else {
                        out.setDouble(place, value.doubleValue());
                    }
                });
            }
            return problem;
        } finally {
            values.clear();
        }
    }
}
