package dev.pith.gateway.cli.access;

import dev.pith.gateway.access.DeviceRegistry;
import dev.pith.io.cli.UserException;
import dev.pith.io.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;

@Command(name = "revoke", description = "Ends a device's credentials and its open connections. Its rows stay.")
public final class RevokeCommand extends LoginCommand {
    @Override
    void run(Settings root, Path data) throws IOException {
        if (!new DeviceRegistry(data).revoke(device)) {
            throw new UserException(device + " is not enrolled in " + data + ". Check the name, and --data.");
        }
        say("Revoked " + device + ". A running gateway closes its connections within a second.");
    }
}
