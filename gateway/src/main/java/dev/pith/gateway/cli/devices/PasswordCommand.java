package dev.pith.gateway.cli.devices;

import dev.pith.gateway.access.DeviceRegistry;
import dev.pith.gateway.store.Store;
import dev.pith.gateway.store.StoreSettings;
import dev.pith.io.cli.UserException;
import dev.pith.io.protocol.RemoteSetting;
import dev.pith.io.protocol.RemoteSetting.Kind;
import dev.pith.io.settings.Secret;
import dev.pith.io.settings.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "change-password",
        description = "Send devices a new password. The old one holds until the new one has been used.",
        sortOptions = false)
public final class PasswordCommand extends RemoteCommand {
    @Option(
            names = "--password-file",
            paramLabel = "FILE",
            description = "For one device at a broker of yours: the password that you will give it there.")
    @Nullable
    Path passwordFile;

    @Override
    public Integer call() throws IOException, InterruptedException {
        StoreSettings location = source.settings();
        try (Store store = Store.edit(location)) {
            List<Target> devices = matching(store);
            Map<String, List<String>> senders = store.devices().senders();
            Map<String, String> logins = new TreeMap<>();
            for (Target device : devices) {
                List<String> names = senders.getOrDefault(device.name(), List.of(device.name()));
                logins.put(device.name(), names.get(names.size() - 1));
            }
            check(devices, logins);
            expect(store, devices);
            if (location.file().isPresent()) {
                hideFromOthers(location.file().get());
            }
            for (Map.Entry<String, String> login : logins.entrySet()) {
                Secret password = passwordFile == null
                        ? DeviceRegistry.newPassword()
                        : new Secret(TextFile.read(passwordFile).strip());
                RemoteSetting setting = new RemoteSetting(Kind.NEW_PASSWORD, "", "", password.reveal());
                if (setting.value().isEmpty()) {
                    throw new UserException(passwordFile + " is empty. Put the new password in it.");
                }
                if (passwordFile == null) {
                    registry().orElseThrow().offer(login.getValue(), password); // Before the device can try it.
                }
                store.settings().set(List.of(login.getKey()), List.of(setting));
            }
            int status = await(store, devices, Set.of(RemoteSetting.PASSWORD_KEY));
            if (passwordFile != null) {
                say("Once it shows as applied, and no sooner, change the password at the broker.");
            }
            return status;
        }
    }

    private void check(List<Target> devices, Map<String, String> logins) {
        if (passwordFile != null && devices.size() > 1) {
            throw wrongUsage("Each device needs a password of its own. With --password-file, name one device.");
        }
        for (Target device : devices) {
            String login = Objects.requireNonNull(logins.get(device.name()));
            boolean isEnrolled =
                    registry().filter(registry -> registry.has(login)).isPresent();
            if (isEnrolled && passwordFile != null) {
                throw wrongUsage(login + " logs in at the embedded broker, which makes its own passwords."
                        + " Leave out --password-file.");
            }
            if (!isEnrolled && passwordFile == null) {
                throw new UserException(login + " is not enrolled here, so no password was changed. Check --data,"
                        + " or give --password-file if it logs in at a broker of yours.");
            }
            if (device.isClone()) {
                throw new UserException(device.name() + " is a clone that shares the login " + login
                        + ", so no password was changed. Give it a name and a login of its own.");
            }
        }
    }

    /** The database holds the password until the device has it. */
    private static void hideFromOthers(Path database) throws IOException {
        for (String ending : List.of("", "-wal")) {
            Path file = Path.of(database + ending);
            if (Files.exists(file) && Files.getPosixFilePermissions(file).contains(PosixFilePermission.OTHERS_READ)) {
                Set<PosixFilePermission> permissions = Files.getPosixFilePermissions(file);
                permissions.remove(PosixFilePermission.OTHERS_READ);
                Files.setPosixFilePermissions(file, permissions);
            }
        }
    }
}
