package dev.pith.agent.settings;

import dev.pith.agent.health.Health;
import dev.pith.agent.sampling.SampledStream;
import dev.pith.agent.sensor.Input;
import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.io.settings.Settings;
import dev.pith.io.settings.Spelling;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * One {@code [input.NAME]} table.
 *
 * @param unusedBounds for each channel that {@code max-error} or {@code send-when} names, what to say if the input turns out to lack it
 */
public record StreamSettings(
        SampledStream stream,
        Framing framing,
        List<SendWhen.Condition> sendWhen,
        Map<String, String> unusedBounds,
        Source source) {
    /** What makes the input, and can make it again with another period. */
    public record Source(Settings table, InputTypes types) {}

    private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N} _.-]{0,31}");

    public static StreamSettings read(
            String name, Settings table, InputTypes types, UnaryOperator<Framing> withDefaults) {
        if (!NAME.matcher(name).matches() || name.equals(Health.STREAM)) {
            throw table.error("An input's name must be 1 to 32 letters, digits, spaces, dots, hyphens or underscores, "
                    + "and not \"" + Health.STREAM + "\". Rename this one.");
        }
        Input input = types.configure(name, table);
        Settings bounds = table.table("max-error");
        Map<String, Double> maxErrors = new HashMap<>();
        Map<String, String> unusedBounds = new TreeMap<>();
        for (String channel : bounds.keys()) {
            double bound = bounds.number(channel).orElseThrow();
            if (bound < 0) {
                throw bounds.error(channel, "must be 0 or more.");
            }
            maxErrors.put(channel, bound);
            unusedBounds.put(channel, bounds.error(channel, "is not a channel.").getMessage());
        }
        Settings limits = table.table("send-when");
        List<SendWhen.Condition> sendWhen = SendWhen.read(limits);
        for (String channel : limits.keys()) {
            unusedBounds.put(channel, limits.error(channel, "is not a channel.").getMessage());
        }
        return new StreamSettings(
                new SampledStream(name, input, maxErrors),
                withDefaults.apply(Framing.read(key -> table)),
                sendWhen,
                unusedBounds,
                new Source(table, types));
    }

    /** A mistake that shows only once the input has told its channels. One that sets its own pace may yet add some. */
    public Optional<String> mistakeGiven(StreamSchema schema) {
        return stream.input().isSelfPaced()
                ? Optional.empty()
                : mistakeAmong(schema.channels().stream().map(Channel::name).toList());
    }

    /** What to say if {@code max-error} or {@code send-when} names a channel that is not one of these. */
    public Optional<String> mistakeAmong(List<String> names) {
        return unusedBounds.entrySet().stream()
                .filter(bound -> !names.contains(bound.getKey()))
                .map(bound -> bound.getValue() + " The nearest is "
                        + Spelling.nearest(bound.getKey(), names).orElseThrow() + ".")
                .findFirst();
    }
}
