package dev.pith.gateway.cli.stores;

import dev.pith.gateway.access.AccessFolder;
import dev.pith.gateway.cli.flags.StoreLocation;
import dev.pith.gateway.store.Backups;
import dev.pith.gateway.store.Copies;
import dev.pith.gateway.store.Store;
import dev.pith.io.cli.UserException;
import dev.pith.io.settings.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "backup",
        description =
                "Copy the store, the credentials and the settings to one file, and check it. The gateway may keep running.",
        footer = "%nOnly its owner may read the file, which holds keys. 'pith gateway restore' brings it back.",
        sortOptions = false)
public final class BackupCommand implements Callable<Integer> {
    /** Where a restore leaves the settings, in the data folder. */
    static final String SETTINGS_FILE = "restored-gateway.toml";

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            required = true,
            description = "The file to write.")
    Path output;

    @Option(names = "--replace", description = "Replace that file if it exists, once the new one is whole.")
    boolean replace;

    @Mixin
    StoreLocation source;

    @Spec
    CommandSpec spec;

    @Override
    public Integer call() throws IOException {
        Path folder = output.toAbsolutePath().getParent();
        if (output.toString().equals("-") || (Files.exists(output) && !Files.isRegularFile(output))) {
            throw new UserException("A backup cannot be written to " + output + ". Give -o the name of a file.");
        }
        if (folder == null || !Files.isDirectory(folder)) {
            throw new UserException("The folder " + folder + " does not exist. Make it, or give -o another path.");
        }
        if (Files.exists(output) && !replace) {
            throw new UserException(output + " exists. Give -o another name, or add --replace.");
        }
        try (Store store = Store.visit(source.settings())) {
            Copies.Contents copied = Backups.write(store, files(), output);
            spec.commandLine()
                    .getOut()
                    .printf(
                            Locale.ROOT,
                            "Wrote and verified %s. Devices: %,d. Rows: %,d. Bytes: %,d.%n",
                            output,
                            copied.devices(),
                            copied.rows(),
                            Files.size(output));
        }
        return 0;
    }

    private Map<String, String> files() throws IOException {
        Optional<Path> data = source.data();
        Map<String, String> files = new HashMap<>();
        if (data.isPresent()) {
            files.putAll(new AccessFolder(data.get()).read());
        } else {
            spec.commandLine()
                    .getErr()
                    .println("pith: With no data folder named, the backup holds no credentials."
                            + " If devices log in at the embedded broker, add --data DIR.");
        }
        Optional<Path> settings = source.file();
        if (settings.isPresent()) {
            files.put(SETTINGS_FILE, TextFile.read(settings.get()));
        }
        return files;
    }
}
