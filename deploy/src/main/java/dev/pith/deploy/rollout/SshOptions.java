package dev.pith.deploy.rollout;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The few flags of ssh that people need most. Everything else comes from their own SSH configuration. */
final class SshOptions {
    @Option(names = "--ssh-port", paramLabel = "PORT", description = "The device's SSH port.")
    private @Nullable Integer port;

    @Option(names = "--ssh-key", paramLabel = "FILE", description = "The private key to log in with.")
    private @Nullable Path key;

    @Option(names = "--ssh-config", paramLabel = "FILE", description = "An SSH configuration instead of your own.")
    private @Nullable Path config;

    List<String> forDevice() {
        List<String> flags = forAnyHost();
        if (port != null) {
            flags.addAll(List.of("-p", port.toString()));
        }
        return flags;
    }

    List<String> forAnyHost() {
        List<String> flags = new ArrayList<>();
        if (key != null) {
            flags.addAll(List.of("-i", key.toString()));
        }
        if (config != null) {
            flags.addAll(List.of("-F", config.toString()));
        }
        return flags;
    }
}
