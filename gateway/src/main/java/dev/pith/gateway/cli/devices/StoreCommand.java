package dev.pith.gateway.cli.devices;

import dev.pith.gateway.access.DeviceRegistry;
import dev.pith.gateway.cli.flags.StoreLocation;
import dev.pith.gateway.store.Store;
import dev.pith.io.cli.UserException;
import dev.pith.io.mqtt.Topics;
import dev.pith.io.settings.Spelling;
import dev.pith.io.text.TextTable;
import dev.pith.io.text.Wording;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** A command that works on the store beside any running gateways, and on the credentials if it has a data folder. */
abstract class StoreCommand implements Callable<Integer> {
    @Mixin
    StoreLocation source;

    @Spec
    CommandSpec spec;

    /** Empty without a data folder, as in a cluster. */
    Optional<DeviceRegistry> registry() {
        return source.data().map(DeviceRegistry::new);
    }

    /** The names under which the device logs in, or would, and no other device has. */
    static List<String> ownLogins(Store store, String device) {
        Map<String, List<String>> senders = new HashMap<>(store.devices().senders());
        Set<String> logins = new TreeSet<>(Objects.requireNonNullElse(senders.remove(device), List.of()));
        logins.add(device);
        senders.values().forEach(logins::removeAll);
        return logins.stream().filter(Topics::isDeviceName).toList();
    }

    /** The names that are enrolled, and under which no device has sent. */
    Set<String> unheard(Store store) throws IOException {
        Optional<DeviceRegistry> registry = registry();
        Set<String> names = new TreeSet<>(registry.isPresent() ? registry.get().names() : Set.of());
        store.devices().senders().forEach((device, senders) -> {
            names.remove(device);
            senders.forEach(names::remove);
        });
        return names;
    }

    UserException unknown(Store store, String device) throws IOException {
        Set<String> known = unheard(store);
        if (known.contains(device)) {
            return new UserException(device + " is enrolled, but has not sent yet. Try again once it has, or end its"
                    + " login with 'pith gateway devices delete " + device + "'.");
        }
        known.addAll(store.devices().senders().keySet());
        String advice = Spelling.nearest(device, known)
                .map(nearest -> "The nearest is " + nearest + ", and ")
                .orElse("None has sent yet, and ");
        return new UserException("There is no device " + Wording.quote(device) + ". " + advice
                + "'pith gateway devices list' shows all.");
    }

    static String time(long millis) {
        return Instant.ofEpochMilli(millis).truncatedTo(ChronoUnit.SECONDS).toString();
    }

    ParameterException wrongUsage(String problem) {
        return new ParameterException(spec.commandLine(), problem);
    }

    void say(String line) {
        spec.commandLine().getOut().println(line);
        spec.commandLine().getOut().flush();
    }

    void say(TextTable table) {
        say(table.render().stripTrailing());
    }
}
