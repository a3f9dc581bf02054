package dev.pith.gateway.cli.devices;

import dev.pith.gateway.access.DeviceRegistry;
import dev.pith.gateway.store.Store;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "retire",
        description = "Take a device out of service. Its rows stay, it raises no alerts, and it cannot log in.",
        sortOptions = false)
final class RetireCommand extends StoreCommand {
    @Parameters(paramLabel = "NAME")
    String device;

    @Option(names = "--undo", description = "Put it back in service, with the password that it had.")
    boolean undo;

    @Override
    public Integer call() throws IOException {
        try (Store store = Store.edit(source.settings())) {
            if (!store.devices().exists(device)) {
                throw unknown(store, device);
            }
            store.devices().setRetired(device, !undo);
            boolean hasLogin = false;
            for (DeviceRegistry registry : registry().stream().toList()) {
                for (String login : ownLogins(store, device)) {
                    hasLogin |= undo ? registry.reinstate(login) : registry.suspend(login);
                }
            }
            if (undo) {
                say(device + " is back in service.");
            } else {
                say("Retired " + device + ". Its rows stay, and --undo puts it back in service. "
                        + (hasLogin
                                ? "Until then it cannot log in."
                                : "It has no login of its own here, so whatever it still sends is stored."));
            }
        }
        return 0;
    }
}
