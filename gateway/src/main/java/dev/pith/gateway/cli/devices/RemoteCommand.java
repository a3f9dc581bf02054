package dev.pith.gateway.cli.devices;

import dev.pith.gateway.query.DeviceStatus;
import dev.pith.gateway.query.DeviceStatus.Presence;
import dev.pith.gateway.query.NamePattern;
import dev.pith.gateway.query.SettingStatus;
import dev.pith.gateway.query.SettingStatus.State;
import dev.pith.gateway.store.Store;
import dev.pith.io.cli.UserException;
import dev.pith.io.settings.Quantities;
import dev.pith.io.text.TextTable;
import dev.pith.io.text.Wording;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that asks something of devices, and shows what they make of it. */
abstract class RemoteCommand extends StoreCommand {
    private static final long POLL_MILLIS = 200;

    @Parameters(
            index = "0",
            paramLabel = "DEVICE",
            description = "A name, or a pattern in quotes with * and ?, which leaves out retired devices.")
    String pattern;

    @Option(
            names = "--wait",
            paramLabel = "T",
            description =
                    "How long to wait for the answers, as in 0s or 2m (default: 5s, for devices that are online).")
    @Nullable
    String wait;

    /** A device that is asked. One that is enrolled may not have sent yet. */
    record Target(String name, boolean isOnline, boolean isClone) {
        static Target of(DeviceStatus device) {
            return new Target(
                    device.name(),
                    device.presence() == Presence.ONLINE,
                    device.nameClash() && device.name().contains("~"));
        }
    }

    /** At least one. */
    List<Target> matching(Store store) throws IOException {
        if (wait != null && Quantities.duration(wait).isEmpty()) {
            throw wrongUsage("--wait must be a duration, such as 30s.");
        }
        if (store.devices().exists(pattern)) {
            return List.of(Target.of(store.readings().device(pattern)));
        }
        NamePattern names = new NamePattern(pattern);
        List<Target> found = new ArrayList<>();
        store.readings().devices(device -> {
            if (device.presence() != Presence.RETIRED && names.matches(device.name())) {
                found.add(Target.of(device));
            }
        });
        unheard(store).stream().filter(names::matches).forEach(name -> found.add(new Target(name, false, false)));
        if (found.isEmpty()) {
            throw pattern.contains("*") || pattern.contains("?")
                    ? new UserException(
                            "No device matches " + Wording.quote(pattern) + ". See 'pith gateway devices list'.")
                    : unknown(store, pattern);
        }
        return found;
    }

    /** Makes a place for the settings of those that have not sent yet. */
    static void expect(Store store, List<Target> devices) {
        store.devices()
                .expect(devices.stream()
                        .filter(device -> !device.isOnline())
                        .map(Target::name)
                        .toList());
    }

    /** Waits for the answers to these keys, shows them, and returns the exit status. */
    int await(Store store, List<Target> devices, Set<String> keys) throws InterruptedException {
        long waitNanos = Quantities.duration(Objects.requireNonNullElse(wait, "5s"))
                .orElseThrow()
                .toNanos();
        long startNanos = System.nanoTime();
        for (Target device : devices) {
            while ((wait != null || device.isOnline())
                    && System.nanoTime() - startNanos < waitNanos
                    && store.settings().of(device.name()).stream()
                            .anyMatch(setting -> keys.contains(setting.key()) && setting.state() == State.PENDING)) {
                Thread.sleep(POLL_MILLIS);
            }
        }
        Set<State> states = show(store, devices, keys::contains);
        if (states.contains(State.PENDING)) {
            say("What is pending goes to its device with the next ack. To see how far it has come: pith gateway set '"
                    + pattern + "'");
        }
        return states.contains(State.REFUSED) || states.contains(State.UNSUPPORTED) ? 1 : 0;
    }

    /** Returns the states that it has shown. */
    Set<State> show(Store store, List<Target> devices, Predicate<String> keys) {
        Set<State> states = EnumSet.noneOf(State.class);
        TextTable table = new TextTable(4);
        table.add("DEVICE", "SETTING", "STATE", "");
        for (Target device : devices) {
            for (SettingStatus setting : store.settings().of(device.name())) {
                if (keys.test(setting.key())) {
                    states.add(setting.state());
                    table.add(
                            device.name(),
                            setting.key() + (setting.value().isEmpty() ? "" : "=" + setting.value()),
                            setting.state().name().toLowerCase(Locale.ROOT),
                            (setting.reason()
                                            + (setting.inForce().isEmpty()
                                                    ? ""
                                                    : " It is still " + setting.inForce() + "."))
                                    .strip());
                }
            }
        }
        if (states.isEmpty()) {
            say("The device's own settings hold.");
        } else {
            say(table);
        }
        return states;
    }
}
