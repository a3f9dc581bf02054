package dev.pith.agent.remote;

import dev.pith.agent.pace.DataPlan;
import dev.pith.agent.recorder.Delivery;
import dev.pith.agent.sensor.Ticker;
import dev.pith.agent.settings.AgentSettings;
import dev.pith.agent.status.StatusText;
import dev.pith.io.cli.Cli;
import dev.pith.io.cli.UserException;
import dev.pith.io.mqtt.Broker;
import dev.pith.io.protocol.FieldTag;
import dev.pith.io.protocol.RemoteSetting;
import dev.pith.io.protocol.RemoteSetting.Kind;
import dev.pith.io.protocol.SettingAnswer;
import dev.pith.io.protocol.TaggedFields;
import dev.pith.io.settings.Secret;
import dev.pith.io.settings.Spelling;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes the settings that come from the gateway: checks each, keeps it on the disk, puts it in force and answers. All
 * but the hearing happens on the agent's own thread.
 */
public final class RemoteControl {
    /** What a setting acts on. */
    public interface Inputs {
        void change(Overrides overrides);

        /** Empty while they are not known, or if the input may yet add some. */
        List<String> channelsOf(String input);
    }

    private static final Logger LOG = LoggerFactory.getLogger(RemoteControl.class);

    /** An offer that comes again after this long shows that the gateway lacks the answer. */
    private static final long REPEAT_NANOS = TimeUnit.SECONDS.toNanos(10);

    /** Settings may leave a device with no rows to send. It then still draws an ack this often, and so can be reached. */
    private static final long CONTACT_NANOS = TimeUnit.HOURS.toNanos(12);

    /** How long a lower budget waits for its own answer to go out, which it might otherwise hold back for a day. */
    private static final long PLAN_NANOS = TimeUnit.SECONDS.toNanos(20);

    private final AgentSettings own;
    private final Broker broker;
    private final Ticker ticker;
    private final AtomicReference<TaggedFields> offered = new AtomicReference<>(TaggedFields.NONE);
    private volatile RemoteState state;
    private volatile long heardNanos;
    private Overrides overrides;
    private long answeredNanos;
    private boolean isPlanDue;

    public RemoteControl(AgentSettings own, Broker broker, Ticker ticker) {
        this.own = own;
        this.broker = broker;
        this.ticker = ticker;
        heardNanos = ticker.nanos();
        answeredNanos = heardNanos;
        state = stillFitting(RemoteState.load(own.state()));
        overrides = Overrides.of(own, state.settings().values());
        if (!state.settings().isEmpty()) {
            LOG.info("The gateway has set {}.", state.settings().values());
        }
    }

    public Overrides overrides() {
        return overrides;
    }

    /** Any thread may ask. */
    public List<String> settings() {
        return state.settings().values().stream().map(RemoteSetting::toText).toList();
    }

    /** The broker, with the password to try first. */
    public Broker broker() {
        String username = broker.username();
        List<Secret> logins = state.logins(broker);
        return username == null || logins.isEmpty() ? broker : broker.withLogin(username, logins.get(0));
    }

    public void attach(Delivery delivery) {
        delivery.link().usePasswords(state.logins(broker));
        delivery.onRequests(fields -> {
            heardNanos = ticker.nanos();
            if (fields.has(FieldTag.SETTING)) {
                offered.set(fields);
            }
        });
        tell(delivery);
    }

    public void step(Delivery delivery, Inputs inputs) {
        TaggedFields offer = offered.getAndSet(TaggedFields.NONE);
        long serial = offer.count(FieldTag.SETTING_SERIAL);
        long nowNanos = ticker.nanos();
        boolean isOfferedAgain = !offer.isEmpty() && nowNanos - answeredNanos >= REPEAT_NANOS;
        boolean isOutOfTouch = !state.settings().isEmpty()
                && Math.min(nowNanos - heardNanos, nowNanos - answeredNanos) >= CONTACT_NANOS;
        if (!offer.isEmpty() && serial != state.answer().serial()) {
            take(serial, offer.text(FieldTag.SETTING), delivery, inputs);
            tell(delivery);
            var unused = delivery.sendNow();
        } else if (isOfferedAgain || isOutOfTouch) {
            state = state.with(state.answer().repeated());
            tell(delivery);
        }
        if (isPlanDue && (heardNanos - answeredNanos > 0 || nowNanos - answeredNanos >= PLAN_NANOS)) {
            isPlanDue = false;
            delivery.setPlan(overrides.plan());
        }
    }

    private void take(long serial, String text, Delivery delivery, Inputs inputs) {
        try {
            RemoteSetting setting = RemoteSetting.parse(text);
            if (!own.takesRemoteSettings() && !setting.value().isEmpty()) {
                throw new UserException("The device's own settings say remote-settings = false.");
            }
            RemoteState next = state.with(new SettingAnswer(serial, false, ""));
            if (setting.kind() == Kind.NEW_PASSWORD) {
                takePassword(next, setting, delivery);
            } else {
                takeSetting(next.with(setting), setting, delivery, inputs);
            }
            LOG.info("Took {} from the gateway.", setting);
        } catch (UserException e) {
            refuse(serial, String.valueOf(e.getMessage()));
        } catch (IOException e) {
            refuse(serial, "The device cannot keep it. " + Cli.explain(e));
        }
    }

    private void takePassword(RemoteState next, RemoteSetting setting, Delivery delivery) throws IOException {
        Secret working = delivery.link()
                .password()
                .orElseThrow(() -> new UserException("The device logs in without a password."));
        if (setting.value().isEmpty()) {
            throw new UserException("The new password is empty.");
        }
        keep(next.withPassword(new Secret(setting.value()), working, broker));
        delivery.link().usePasswords(state.logins(broker));
        delivery.link().reconnect();
    }

    private void takeSetting(RemoteState next, RemoteSetting setting, Delivery delivery, Inputs inputs)
            throws IOException {
        if (next.settings().size() > RemoteSetting.MAX_COUNT) {
            throw new UserException("The device takes at most " + RemoteSetting.MAX_COUNT + " settings.");
        }
        Overrides changed = Overrides.of(own, next.settings().values());
        long budgetBytes = changed.plan().budgetBytes();
        long budgetBefore = overrides.plan().budgetBytes();
        boolean isTighter = budgetBytes > 0 && (budgetBefore == 0 || budgetBytes < budgetBefore);
        long spentBytes = delivery.status().link().monthBytes();
        if (isTighter && budgetBytes * 0.9 < spentBytes + DataPlan.MIN_BUDGET_BYTES / 2.0) {
            throw new UserException("The device has used " + StatusText.size(spentBytes)
                    + " this month, so this budget would cut it off. Give it more.");
        }
        if (!setting.channel().isEmpty() && !setting.value().isEmpty()) {
            checkChannel(setting, inputs.channelsOf(setting.input()));
        }
        keep(next);
        overrides = changed;
        inputs.change(changed);
        isPlanDue |= isTighter;
        if (!isPlanDue) {
            delivery.setPlan(changed.plan());
        }
    }

    private static void checkChannel(RemoteSetting setting, List<String> channels) {
        if (!channels.isEmpty() && !channels.contains(setting.channel())) {
            throw new UserException(
                    "Input " + setting.input() + " has no channel " + setting.channel() + ". The nearest is "
                            + Spelling.nearest(setting.channel(), channels).orElseThrow() + ".");
        }
    }

    private void refuse(long serial, String reason) {
        LOG.warn("Refused a setting from the gateway. {}", reason);
        state = state.with(new SettingAnswer(serial, false, reason));
        try {
            state.save(own.state());
        } catch (IOException e) {
            // After a restart the gateway offers it again, and gets the same answer.
        }
    }

    private void keep(RemoteState next) throws IOException {
        next.save(own.state());
        state = next;
    }

    private void tell(Delivery delivery) {
        answeredNanos = ticker.nanos();
        delivery.tell(
                TaggedFields.NONE.with(FieldTag.SETTING_ANSWER, state.answer().toText()));
    }

    /** The device's own settings may have changed since. If any no longer fits, the gateway is to offer all again. */
    private RemoteState stillFitting(RemoteState kept) {
        RemoteState fitting = kept.withoutSettings();
        for (RemoteSetting setting : kept.settings().values()) {
            try {
                Overrides.of(own, List.of(setting));
                fitting = own.takesRemoteSettings() ? fitting.with(setting) : fitting;
            } catch (UserException e) {
                LOG.warn("The gateway's {} no longer holds. {}", setting, e.getMessage());
            }
        }
        return fitting.settings().equals(kept.settings()) ? kept : fitting.with(SettingAnswer.NONE);
    }
}
