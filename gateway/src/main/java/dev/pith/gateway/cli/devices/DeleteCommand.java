package dev.pith.gateway.cli.devices;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pith.gateway.access.DeviceRegistry;
import dev.pith.gateway.cli.flags.RangeFlags;
import dev.pith.gateway.query.StreamInfo;
import dev.pith.gateway.query.TimeRange;
import dev.pith.gateway.store.Store;
import dev.pith.gateway.store.maintenance.Eraser;
import dev.pith.io.cli.UserException;
import dev.pith.io.text.TextTable;
import dev.pith.io.text.Wording;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "delete",
        description =
                "Delete a device, or with --stream, --from or --to some of its rows. It shows what will go, and asks.",
        sortOptions = false)
final class DeleteCommand extends StoreCommand {
    /** Twice what a running broker takes to notice a revoked login. A message before that would revive the device. */
    private static final long HANG_UP_MILLIS = 1_000;

    @Parameters(paramLabel = "NAME")
    String device;

    @Option(names = "--stream", paramLabel = "NAME", description = "Only this stream's rows.")
    @Nullable
    String stream;

    @Mixin
    RangeFlags times;

    @Option(
            names = {"-y", "--yes"},
            description = "Do not ask.")
    boolean yes;

    @Override
    public Integer call() throws IOException, InterruptedException {
        try (Store store = Store.edit(source.settings())) {
            if (stream == null && !times.isGiven()) {
                deleteDevice(store);
            } else {
                deleteRows(store, times.range(years -> store.readings().hasRows(device, stream, years)));
            }
        }
        return 0;
    }

    private void deleteDevice(Store store) throws IOException, InterruptedException {
        Optional<DeviceRegistry> registry = registry();
        List<String> logins = ownLogins(store, device).stream()
                .filter(login -> registry.isPresent() && registry.get().has(login))
                .toList();
        if (!store.devices().exists(device) && logins.isEmpty()) {
            throw unknown(store, device);
        }
        List<Eraser.Finding> findings =
                store.devices().eraser(device, null, TimeRange.ALL).survey();
        confirm(
                "the device " + device
                        + (logins.isEmpty() ? "" : ", its login as " + String.join(" and ", logins) + ",") + " and "
                        + rowsIn(findings),
                findings);
        for (String login : logins) {
            registry.orElseThrow().revoke(login);
        }
        if (!logins.isEmpty()) {
            Thread.sleep(HANG_UP_MILLIS);
        }
        say("Deleted " + device + " and " + Wording.count(store.devices().delete(device), "row") + "."
                + (logins.isEmpty() ? " If its agent still sends, it comes back with the later rows." : ""));
    }

    private void deleteRows(Store store, TimeRange range) throws IOException {
        if (!store.devices().exists(device)) {
            throw unknown(store, device);
        }
        List<String> streams =
                store.readings().streams(device).stream().map(StreamInfo::name).toList();
        if (stream != null && !streams.contains(stream)) {
            throw new UserException(device + " has no stream " + Wording.quote(stream) + "."
                    + (streams.isEmpty() ? "" : " Give --stream one of " + Wording.quoteAll(streams) + "."));
        }
        Eraser eraser = store.devices().eraser(device, stream, range);
        List<Eraser.Finding> findings = eraser.survey();
        if (findings.isEmpty() && times.isGiven()) {
            say(device + " has no rows in that range, so nothing was deleted.");
            return;
        }
        confirm(rowsIn(findings) + " of " + device, findings);
        say("Deleted " + Wording.count(eraser.erase(), "row") + ".");
    }

    private void confirm(String what, List<Eraser.Finding> findings) throws IOException {
        say("This deletes " + what + (findings.isEmpty() ? "." : ", with their summaries:"));
        if (!findings.isEmpty()) {
            TextTable table = new TextTable(3);
            table.add("STREAM", "FIRST", "LAST", "ROWS");
            for (Eraser.Finding found : findings) {
                table.add(
                        found.stream(),
                        time(found.firstMillis()),
                        time(found.lastMillis()),
                        String.format(Locale.ROOT, "%,d", found.rows()));
            }
            say(table);
        }
        if (!yes) {
            spec.commandLine().getOut().print("Only a backup can bring them back. Delete? [y/N] ");
            spec.commandLine().getOut().flush();
            String answer = new BufferedReader(new InputStreamReader(System.in, UTF_8)).readLine();
            if (answer == null || !answer.strip().matches("(?i)y|yes")) {
                say("");
                throw new UserException("Nothing was deleted. Answer y, or add --yes.");
            }
        }
    }

    private static String rowsIn(List<Eraser.Finding> findings) {
        return Wording.count(findings.stream().mapToLong(Eraser.Finding::rows).sum(), "row");
    }
}
