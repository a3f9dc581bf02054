package dev.pith.agent.settings;

import dev.pith.agent.pace.SendTrigger;
import dev.pith.agent.pace.SendTrigger.Kind;
import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.io.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** An input's {@code send-when} at work on one stream. The input's thread offers rows, and any thread may poll. */
public final class SendWhen {
    /** One condition on one channel, as the settings have it. */
    public record Condition(String channel, Kind kind, double limit) {}

    private final List<Condition> conditions;
    private final SendTrigger[] triggers;

    /** Where each condition's channel is in the stream's rows, or -1. */
    private final int[] channels;

    public SendWhen(List<Condition> conditions) {
        this.conditions = conditions;
        triggers = conditions.stream()
                .map(condition -> new SendTrigger(condition.kind(), condition.limit()))
                .toArray(SendTrigger[]::new);
        channels = new int[triggers.length];
    }

    /** Reads {@code { level = { above = 900 }, door = { changes = true } }}. */
    static List<Condition> read(Settings table) {
        List<Condition> conditions = new ArrayList<>();
        for (String channel : table.keys()) {
            if (!table.isTable(channel) || table.table(channel).keys().isEmpty()) {
                throw table.error(channel, "must be such as { above = 900 }, { below = 5 } or { changes = true }.");
            }
            Settings limits = table.table(channel);
            limits.number("above").ifPresent(limit -> conditions.add(new Condition(channel, Kind.ABOVE, limit)));
            limits.number("below").ifPresent(limit -> conditions.add(new Condition(channel, Kind.BELOW, limit)));
            if (limits.bool("changes").equals(Optional.of(true))) {
                conditions.add(new Condition(channel, Kind.CHANGES, 0));
            }
        }
        return conditions;
    }

    /** Must come before the first row of each schema. */
    public synchronized void follow(StreamSchema schema) {
        List<String> names = schema.channels().stream().map(Channel::name).toList();
        for (int i = 0; i < channels.length; i++) {
            channels[i] = names.indexOf(conditions.get(i).channel());
        }
    }

    /** Returns whether these rows call for a send now. */
    public synchronized boolean offer(Rows rows, long nowNanos) {
        boolean isDue = false;
        for (int i = 0; i < triggers.length; i++) {
            for (int row = 0; channels[i] >= 0 && row < rows.size(); row++) {
                if (!rows.isMissing(row, channels[i])) {
                    isDue |= triggers[i].offer(rows.getDouble(row, channels[i]), nowNanos);
                }
            }
        }
        return isDue;
    }

    /** Returns whether a crossing that was held back is to be sent now. */
    public synchronized boolean poll(long nowNanos) {
        boolean isDue = false;
        for (SendTrigger trigger : triggers) {
            isDue |= trigger.poll(nowNanos);
        }
        return isDue;
    }
}
