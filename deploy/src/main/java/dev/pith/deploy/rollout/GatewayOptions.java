package dev.pith.deploy.rollout;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pith.deploy.checkout.Checkout;
import dev.pith.io.cli.UserException;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which gateway a device is to join, and how to have that gateway make its credentials. */
final class GatewayOptions {
    private static final Path INSTALLED = Path.of("/usr/bin/pith-gateway");

    /** The service's own user, so that the service can read what enrolling writes. */
    private static final List<String> AS_THE_SERVICE = List.of("sudo", "-u", "pith-gateway", INSTALLED.toString());

    @Option(
            names = "--gateway",
            paramLabel = "USER@HOST",
            description = "Where the gateway's package is installed, if not on this machine.")
    private @Nullable String machine;

    @Option(names = "--data", paramLabel = "DIR", description = "The data folder of a gateway that you run yourself.")
    private @Nullable String data;

    @Option(names = "--gateway-config", paramLabel = "FILE", description = "The settings of such a gateway.")
    private @Nullable String config;

    @Option(names = "--host", paramLabel = "HOST", description = "The gateway's address, as the device reaches it.")
    private @Nullable String host;

    @Option(names = "--replace", description = "Make new credentials, and end the ones that this name has.")
    private boolean replace;

    boolean isGiven() {
        return machine != null || !flags().isEmpty();
    }

    boolean replaces() {
        return replace;
    }

    Enrolment enrol(String device, SshOptions sshOptions) throws IOException, InterruptedException {
        boolean service = machine != null || (data == null && config == null && Files.exists(INSTALLED));
        List<String> command = new ArrayList<>(
                service ? AS_THE_SERVICE : List.of(Checkout.launcher().toString(), "gateway"));
        command.addAll(List.of("enroll", "-o", "-"));
        command.addAll(flags());
        command.addAll(List.of("--", device));
        String failure = "Could not enrol " + device + ", so nothing was installed. --name gives the device another"
                + " name; --gateway, --data or --gateway-config says which gateway is meant.";
        if (machine != null) {
            try (Ssh ssh = new Ssh(machine, sshOptions.forAnyHost())) {
                return new Enrolment(device, ssh.output(Ssh.line(command), failure));
            }
        }
        Process enroll =
                new ProcessBuilder(command).redirectError(Redirect.INHERIT).start();
        String toml = new String(enroll.getInputStream().readAllBytes(), UTF_8);
        if (enroll.waitFor() != 0) {
            throw new UserException(failure);
        }
        return new Enrolment(device, toml);
    }

    private List<String> flags() {
        List<String> flags = new ArrayList<>();
        if (data != null) {
            flags.add("--data=" + data);
        }
        if (config != null) {
            flags.add("--config=" + config);
        }
        if (host != null) {
            flags.add("--host=" + host);
        }
        if (replace) {
            flags.add("--replace");
        }
        return flags;
    }
}
