package dev.pith.gateway.cli.flags;

import dev.pith.gateway.store.StoreSettings;
import dev.pith.io.settings.Settings;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The flags that say which store is meant. */
public final class StoreLocation {
    @Mixin
    Location location;

    @Option(names = "--database", paramLabel = "URL", description = "The store, if it is in PostgreSQL.")
    @Nullable
    String database;

    @Spec(Spec.Target.MIXEE)
    CommandSpec spec;

    /** The file of settings, if there is one. */
    public Optional<Path> file() {
        return location.in(spec).file();
    }

    public Optional<Path> data() {
        return location.data(location.in(spec).load());
    }

    public StoreSettings settings() {
        Settings root = location.in(spec).load();
        Optional<Path> data = location.data(root);
        StoreSettings own = StoreSettings.read(root.table("storage"), data.orElse(Path.of("")));
        root.table("storage").rejectUnknownKeys();
        String url = database == null ? spec.root().findOption("--database").getValue() : database;
        StoreSettings settings = url == null ? own : own.withUrl(url);
        if (data.isEmpty() && !settings.isPostgres()) {
            throw new ParameterException(
                    spec.commandLine(), "No store is named. Give --data DIR, --database URL or --config FILE.");
        }
        return settings;
    }
}
