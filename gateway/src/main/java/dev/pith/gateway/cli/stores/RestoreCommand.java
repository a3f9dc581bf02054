package dev.pith.gateway.cli.stores;

import dev.pith.gateway.access.AccessFolder;
import dev.pith.gateway.access.DeviceRegistry;
import dev.pith.gateway.cli.flags.StoreLocation;
import dev.pith.gateway.store.Backups;
import dev.pith.gateway.store.StoreSettings;
import dev.pith.io.cli.UserException;
import dev.pith.io.disk.FolderLock;
import dev.pith.io.disk.PrivateFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "restore",
        description = "Bring back the store and the devices' credentials from a backup.",
        footer = "%nStop the gateway first. A PostgreSQL database must hold no devices.",
        sortOptions = false)
public final class RestoreCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", description = "What 'pith gateway backup' wrote, in this or an earlier release.")
    Path backup;

    @Option(names = "--replace", description = "Move aside the store that the data folder has, into a folder there.")
    boolean replace;

    @Mixin
    StoreLocation target;

    @Spec
    CommandSpec spec;

    @Override
    public Integer call() throws IOException {
        StoreSettings store = target.settings();
        Optional<Path> data = target.data();
        if (data.isEmpty()) {
            try (Backups.Unpacked unpacked = Backups.unpack(backup, Path.of(System.getProperty("java.io.tmpdir")))) {
                unpacked.install(store);
                report(unpacked, store);
                if (unpacked.files().keySet().stream().anyMatch(path -> !path.endsWith("/"))) {
                    warn("The backup's credentials and settings were left out, since no --data is given.");
                }
            }
            return 0;
        }
        try (FolderLock unused = CopyCommand.lock(data.get(), "cannot have its store replaced");
                Backups.Unpacked unpacked = Backups.unpack(backup, data.get())) {
            PrivateFiles.handOver(data.get().resolve("lock"));
            makeRoom(store, data.get(), unpacked.files());
            unpacked.install(store);
            if (store.file().isPresent()) {
                PrivateFiles.handOver(store.file().get());
            }
            report(unpacked, store);
            restoreFiles(data.get(), unpacked.files());
        }
        return 0;
    }

    private void makeRoom(StoreSettings store, Path data, Map<String, String> files) throws IOException {
        List<Path> inTheWay = new ArrayList<>();
        store.file()
                .ifPresent(file -> Stream.of("", "-wal", "-shm")
                        .map(ending -> Path.of(file + ending))
                        .filter(Files::exists)
                        .forEach(inTheWay::add));
        AccessFolder access = new AccessFolder(data);
        if (access.hasOtherAuthority(files)) {
            inTheWay.add(access.path());
        }
        if (inTheWay.isEmpty()) {
            return;
        }
        if (!replace) {
            throw new UserException(inTheWay.get(0) + " exists. Give --data an empty folder, or add --replace.");
        }
        Path aside = Files.createTempDirectory(data, "replaced-");
        for (Path path : inTheWay) {
            Files.move(path, aside.resolve(path.getFileName()));
        }
        say("What was there is in " + aside + ". Delete that folder once all is well.");
    }

    private void restoreFiles(Path data, Map<String, String> files) throws IOException {
        DeviceRegistry registry = new DeviceRegistry(data);
        if (AccessFolder.isIn(files)) {
            new AccessFolder(data).addMissing(files);
            say("Enrolled devices: " + registry.names().size() + ".");
        } else if (registry.isInUse()) {
            warn("This backup lacks access/, the certificates and the devices' passwords. Those in " + data + " stay.");
        } else {
            warn("This backup lacks access/, the certificates and the devices' passwords, so no enrolled device can log"
                    + " in. Copy that folder into " + data + " from the old data folder, or enrol each device again.");
        }
        String settings = files.get(BackupCommand.SETTINGS_FILE);
        if (settings != null) {
            Path file = data.resolve(BackupCommand.SETTINGS_FILE);
            PrivateFiles.write(file, settings);
            say("The settings that the gateway had are in " + file + ". It does not read them there by itself.");
        }
    }

    private void report(Backups.Unpacked unpacked, StoreSettings store) {
        say(String.format(
                Locale.ROOT,
                "Restored %s. Devices: %,d. Rows: %,d.",
                store,
                unpacked.contents().devices(),
                unpacked.contents().rows()));
    }

    private void say(String line) {
        spec.commandLine().getOut().println(line);
    }

    private void warn(String line) {
        spec.commandLine().getErr().println("pith: Warning: " + line);
    }
}
