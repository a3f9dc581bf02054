package dev.pith.gateway.cli.stores;

import dev.pith.gateway.cli.flags.Location;
import dev.pith.gateway.store.Copies;
import dev.pith.gateway.store.Store;
import dev.pith.gateway.store.StoreSettings;
import dev.pith.io.cli.UserException;
import dev.pith.io.disk.FolderLock;
import dev.pith.io.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(
        name = "copy",
        description = "Copy the SQLite store in a data folder into PostgreSQL, and check the copy.",
        footer = "%nStop the gateway first. Devices keep their rows meanwhile.",
        sortOptions = false)
public final class CopyCommand implements Callable<Integer> {
    @Mixin
    Location location;

    @Option(
            names = "--database",
            paramLabel = "URL",
            description = "The empty database to fill (default: url under [storage]).")
    @Nullable
    String database;

    @Spec
    CommandSpec spec;

    @Override
    public Integer call() throws IOException {
        Settings root = location.in(spec).load();
        Path data = location.data(root).orElseThrow(() -> wrongUsage("No data folder is named. Give --data DIR."));
        StoreSettings configured = StoreSettings.read(root.table("storage"), data);
        StoreSettings target = database == null ? configured : configured.withUrl(database);
        if (!target.isPostgres()) {
            throw wrongUsage("There is nothing to copy into. Give --database jdbc:postgresql://HOST/NAME.");
        }
        try (Store source = Store.visit(StoreSettings.sqlite(data));
                FolderLock unused = lock(data, "would acknowledge rows that the copy lacks")) {
            Copies.Contents copied = Copies.copy(source, target);
            spec.commandLine()
                    .getOut()
                    .printf(
                            Locale.ROOT,
                            "Copied to %s, and verified. Devices: %,d. Rows: %,d.%nStart the gateway with that"
                                    + " database as url under [storage], or as --database.%n",
                            target,
                            copied.devices(),
                            copied.rows());
        }
        return 0;
    }

    /** @param harm what a running gateway would do or suffer */
    static FolderLock lock(Path data, String harm) throws IOException {
        try {
            return FolderLock.acquire(data, "gateway");
        } catch (UserException e) {
            throw new UserException("A gateway is using " + data + ", and " + harm + ". Stop it first.", e);
        }
    }

    private ParameterException wrongUsage(String message) {
        return new ParameterException(spec.commandLine(), message);
    }
}
