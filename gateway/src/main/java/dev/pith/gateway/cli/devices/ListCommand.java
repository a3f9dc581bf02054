package dev.pith.gateway.cli.devices;

import dev.pith.gateway.access.DeviceRegistry;
import dev.pith.gateway.store.Store;
import dev.pith.io.text.TextTable;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine.Command;

@Command(name = "list", description = "Show each device that has sent or is enrolled.")
final class ListCommand extends StoreCommand {
    @Override
    public Integer call() throws IOException {
        Optional<DeviceRegistry> registry = registry();
        Set<String> enrolled = registry.isPresent() ? registry.get().names() : Set.of();
        TextTable table = new TextTable(5);
        table.add("DEVICE", "STATE", "LAST HEARD", "SENDS AS", "ENROLLED", "ROWS");
        try (Store store = Store.visit(source.settings())) {
            Map<String, List<String>> senders = store.devices().senders();
            store.readings().devices(device -> {
                List<String> names = senders.getOrDefault(device.name(), List.of(device.name()));
                String sender = names.get(names.size() - 1);
                table.add(
                        device.name(),
                        device.presence().name().toLowerCase(Locale.ROOT),
                        time(device.lastSeenMillis()),
                        sender,
                        registry.isEmpty() ? "-" : enrolled.contains(sender) ? "yes" : "no",
                        String.format(Locale.ROOT, "%,d", device.rows()));
            });
            unheard(store).forEach(name -> table.add(name, "new", "never", name, "yes", "0"));
        }
        say(table);
        return 0;
    }
}
