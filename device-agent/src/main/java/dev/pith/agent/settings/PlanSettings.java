package dev.pith.agent.settings;

import dev.pith.agent.pace.DataPlan;
import dev.pith.io.settings.Settings;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;

/** The settings about the link: {@code send-interval}, {@code data-budget} and {@code billing-day}. */
final class PlanSettings {
    static final String SEND_INTERVAL_RULE = "a duration from 10ms to 7d, such as 5m";

    private PlanSettings() {}

    static boolean isSendInterval(Duration interval) {
        return interval.toMillis() >= 10 && interval.compareTo(DataPlan.MAX_SEND_INTERVAL) <= 0;
    }

    /** Reads each key from the table that holds it. */
    static DataPlan read(Function<String, Settings> holder, Flags flags, boolean hasTriggers) {
        Settings sending = holder.apply("send-interval");
        Optional<Duration> interval = sending.duration("send-interval");
        if (interval.isPresent() && !isSendInterval(interval.get())) {
            throw sending.error("send-interval", "must be " + SEND_INTERVAL_RULE + ".");
        }
        Settings paying = holder.apply("data-budget");
        Optional<Long> budget = paying.sizeBytes("data-budget");
        if (budget.isPresent() && budget.get() < DataPlan.MIN_BUDGET_BYTES) {
            throw paying.error(
                    "data-budget",
                    "must be at least \"" + DataPlan.MIN_BUDGET_BYTES / 1000 + "kB\", since one connection a day takes"
                            + " half of that. Leave it out to have no budget.");
        }
        return new DataPlan(
                Optional.ofNullable(flags.sendInterval).or(() -> interval).orElse(Duration.ZERO),
                budget.orElse(0L),
                holder.apply("billing-day").integer("billing-day", 1, 31).orElse(1),
                hasTriggers);
    }
}
