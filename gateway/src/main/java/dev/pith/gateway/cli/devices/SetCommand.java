package dev.pith.gateway.cli.devices;

import dev.pith.gateway.store.Store;
import dev.pith.io.cli.UserException;
import dev.pith.io.protocol.RemoteSetting;
import dev.pith.io.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "set",
        description =
                "Change settings of devices, or show what became of earlier changes. The gateway may keep running.",
        sortOptions = false,
        footer = {
            "%nExamples:",
            "  pith gateway set shed send-interval=5m data-budget=10MB billing-day=15",
            "  pith gateway set 'barn-*' input.air.period=1m input.air.paused=false",
            "  pith gateway set shed input.air.max-error.temperature=0.05",
            "  pith gateway set shed input.tank.send-when.level.above=900",
            "  pith gateway set shed send-interval=     (back to the device's own)",
            "%nIt exits 1 if a device refuses, or its agent takes no settings."
        })
public final class SetCommand extends RemoteCommand {
    @Parameters(index = "1..*", paramLabel = "KEY=VALUE", description = "With none, it shows the settings so far.")
    List<String> assignments = List.of();

    @Override
    public Integer call() throws IOException, InterruptedException {
        List<RemoteSetting> settings;
        try {
            settings =
                    assignments.stream().flatMap(text -> parse(text).stream()).toList();
        } catch (UserException e) {
            throw wrongUsage(String.valueOf(e.getMessage()));
        }
        try (Store store = Store.edit(source.settings())) {
            List<Target> devices = matching(store);
            if (settings.isEmpty()) {
                show(store, devices, key -> true);
                return 0;
            }
            expect(store, devices);
            store.settings().set(devices.stream().map(Target::name).toList(), settings);
            return await(
                    store, devices, settings.stream().map(RemoteSetting::key).collect(Collectors.toSet()));
        }
    }

    /** A value may be in quotes, or be a table, as in the agent's own settings. */
    private static List<RemoteSetting> parse(String assignment) {
        String[] sides = assignment.split("=", 2);
        if (sides.length < 2) {
            throw new UserException("Write each setting as KEY=VALUE, with no spaces around the sign.");
        }
        String key = sides[0].strip();
        String value = sides[1].strip();
        if (key.endsWith("password")) {
            throw new UserException("No secret can be set as a key. See 'pith gateway change-password --help'.");
        }
        if (!value.startsWith("{")) {
            return List.of(RemoteSetting.parse(key + "=" + value.replaceFirst("^([\"'])(.*)\\1$", "$2")));
        }
        List<RemoteSetting> settings = new ArrayList<>();
        flatten(key, Settings.parse("value = " + value, Path.of("KEY=VALUE")).table("value"), settings);
        return settings;
    }

    private static void flatten(String key, Settings table, List<RemoteSetting> settings) {
        if (table.keys().isEmpty()) {
            throw new UserException("An empty table sets nothing. To lift a limit, set it to off.");
        }
        for (String name : table.keys()) {
            String inner = key + "." + RemoteSetting.quoted(name);
            if (table.isTable(name)) {
                flatten(inner, table.table(name), settings);
            } else {
                settings.add(RemoteSetting.parse(inner + "=" + table.literal(name)));
            }
        }
    }
}
