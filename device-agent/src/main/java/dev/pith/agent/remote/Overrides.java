package dev.pith.agent.remote;

import dev.pith.agent.pace.DataPlan;
import dev.pith.agent.pace.SendTrigger;
import dev.pith.agent.sampling.SampledStream;
import dev.pith.agent.sensor.Input;
import dev.pith.agent.sensor.Periods;
import dev.pith.agent.settings.AgentSettings;
import dev.pith.agent.settings.Framing;
import dev.pith.agent.settings.SendWhen;
import dev.pith.agent.settings.StreamSettings;
import dev.pith.agent.status.StatusText;
import dev.pith.io.cli.UserException;
import dev.pith.io.protocol.RemoteSetting;
import dev.pith.io.protocol.RemoteSetting.Kind;
import dev.pith.io.settings.Quantities;
import dev.pith.io.settings.Spelling;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The device's own settings with the gateway's laid over them. Those win over files and flags alike.
 *
 * @param streams in the order of the device's own
 * @param paused the names of inputs
 */
public record Overrides(DataPlan plan, List<StreamSettings> streams, Set<String> paused) {
    /** Throws a {@link UserException} that says why, if a setting does not suit this device. */
    static Overrides of(AgentSettings own, Collection<RemoteSetting> settings) {
        Set<String> paused = new HashSet<>();
        for (RemoteSetting setting : settings) {
            if (!setting.input().isEmpty() && !own.streamNames().contains(setting.input())) {
                throw new UserException("The device has no input " + setting.input() + ". The nearest is "
                        + Spelling.nearest(setting.input(), own.streamNames()).orElseThrow() + ".");
            }
            if (setting.kind() == Kind.PAUSED && !setting.isOff()) {
                paused.add(setting.input());
            }
        }
        List<StreamSettings> streams =
                own.streams().stream().map(stream -> stream(stream, settings)).toList();
        boolean hasTriggers =
                streams.stream().anyMatch(stream -> !stream.sendWhen().isEmpty());
        return new Overrides(plan(own.plan(), settings, hasTriggers), streams, paused);
    }

    private static DataPlan plan(DataPlan own, Collection<RemoteSetting> settings, boolean hasTriggers) {
        Duration interval = own.sendInterval();
        long budgetBytes = own.budgetBytes();
        int billingDay = own.billingDay();
        for (RemoteSetting setting : settings) {
            switch (setting.kind()) {
                case SEND_INTERVAL -> interval = setting.isOff() ? Duration.ZERO : duration(setting);
                case DATA_BUDGET -> budgetBytes = setting.isOff() ? 0 : budgetBytes(setting);
                case BILLING_DAY -> billingDay = Integer.parseInt(setting.value());
                default -> {}
            }
        }
        return new DataPlan(interval, budgetBytes, billingDay, hasTriggers);
    }

    private static long budgetBytes(RemoteSetting setting) {
        long bytes = Quantities.sizeBytes(setting.value()).orElseThrow();
        if (bytes < DataPlan.MIN_BUDGET_BYTES) {
            throw new UserException("It must be at least " + StatusText.size(DataPlan.MIN_BUDGET_BYTES)
                    + ", or the device could not stay in touch.");
        }
        return bytes;
    }

    private static StreamSettings stream(StreamSettings own, Collection<RemoteSetting> settings) {
        String name = own.stream().name();
        Input input = own.stream().input();
        Map<String, Double> maxErrors = new HashMap<>(own.stream().maxErrors());
        List<SendWhen.Condition> sendWhen = new ArrayList<>(own.sendWhen());
        Optional<Duration> usualFlush = Optional.empty();
        Optional<Duration> flush = Optional.empty();
        for (RemoteSetting setting : settings) {
            if (setting.kind() == Kind.FLUSH_INTERVAL && !own.source().table().has("flush-interval")) {
                usualFlush = Optional.of(duration(setting));
            } else if (setting.input().equals(name)) {
                switch (setting.kind()) {
                    case PERIOD -> input = withPeriod(own, setting);
                    case INPUT_FLUSH_INTERVAL -> flush = Optional.of(duration(setting));
                    case MAX_ERROR -> maxErrors.put(setting.channel(), Double.parseDouble(setting.value()));
                    case ABOVE -> replace(sendWhen, SendTrigger.Kind.ABOVE, setting);
                    case BELOW -> replace(sendWhen, SendTrigger.Kind.BELOW, setting);
                    case CHANGES -> replace(sendWhen, SendTrigger.Kind.CHANGES, setting);
                    default -> {}
                }
            }
        }
        Framing framing = new Framing(Optional.empty(), flush.isPresent() ? flush : usualFlush, Optional.empty());
        return new StreamSettings(
                new SampledStream(name, input, maxErrors),
                framing.orElse(own.framing()),
                sendWhen,
                own.unusedBounds(),
                own.source());
    }

    /** The input's own driver checks the period, and one that has no such setting shows it by its pace. */
    private static Input withPeriod(StreamSettings own, RemoteSetting setting) {
        String name = own.stream().name();
        if (!own.stream().input().isSelfPaced()) {
            Input input =
                    own.source().types().configure(name, own.source().table().with(Periods.KEY, setting.value()));
            if (input.rowPeriod().equals(duration(setting))) {
                return input;
            }
        }
        throw new UserException("Input " + name + " sets its own pace, and has no period.");
    }

    private static void replace(List<SendWhen.Condition> conditions, SendTrigger.Kind kind, RemoteSetting setting) {
        conditions.removeIf(
                condition -> condition.kind() == kind && condition.channel().equals(setting.channel()));
        if (!setting.isOff()) {
            double limit = kind == SendTrigger.Kind.CHANGES ? 0 : Double.parseDouble(setting.value());
            conditions.add(new SendWhen.Condition(setting.channel(), kind, limit));
        }
    }

    private static Duration duration(RemoteSetting setting) {
        return Quantities.duration(setting.value()).orElseThrow();
    }
}
