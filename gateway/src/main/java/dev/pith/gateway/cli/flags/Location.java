package dev.pith.gateway.cli.flags;

import dev.pith.io.settings.Settings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The flags that say which gateway is meant. */
public final class Location {
    public static final Path INSTALLED = Path.of("/etc/pith/gateway.toml");

    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "Settings in TOML. With neither this nor --data: /etc/pith/gateway.toml, if it exists.")
    private @Nullable Path config;

    @Option(names = "--data", paramLabel = "DIR", description = "The folder for the database and the credentials.")
    private @Nullable Path data;

    /** These flags, or with none of them those that stand before the command's name. */
    public Location in(CommandSpec command) {
        if (config == null && data == null) {
            config = command.root().findOption("--config").getValue();
            data = command.root().findOption("--data").getValue();
        }
        return this;
    }

    public Settings load() {
        return file().map(Settings::load).orElseGet(Settings::empty);
    }

    public Optional<Path> file() {
        return Optional.ofNullable(config)
                .or(() -> Optional.of(INSTALLED).filter(installed -> data == null && Files.exists(installed)));
    }

    public Optional<Path> data(Settings root) {
        Optional<Path> own = root.path("data");
        return Optional.ofNullable(data).or(() -> own);
    }
}
