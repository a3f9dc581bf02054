package dev.pith.gateway.cli;

import dev.pith.gateway.store.Copies;
import dev.pith.gateway.store.Store;
import dev.pith.io.cli.UserException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "backup",
        description = "Copy the store to a SQLite file, and check the copy. The gateway may keep running.",
        footer = "%nTo restore it, make it pith.db in an empty data folder.",
        sortOptions = false)
final class BackupCommand implements Callable<Integer> {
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
            Copies.Contents copied = Copies.backup(store, output);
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
}
