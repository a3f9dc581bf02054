package dev.pith.gateway.cli.access;

import dev.pith.gateway.access.Authority;
import dev.pith.gateway.access.DeviceRegistry;
import dev.pith.gateway.access.SavedListener;
import dev.pith.gateway.broker.MqttSettings;
import dev.pith.gateway.cli.flags.PortConverter;
import dev.pith.io.cli.UserException;
import dev.pith.io.disk.PrivateFiles;
import dev.pith.io.mqtt.BrokerUrl;
import dev.pith.io.mqtt.Topics;
import dev.pith.io.settings.Secret;
import dev.pith.io.settings.Settings;
import dev.pith.io.tls.Pem;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "enroll",
        description = "Makes a device's credentials, and writes the settings with which its agent connects.")
public final class EnrollCommand extends LoginCommand {
    private static final String SETTINGS = """
            # This file holds a password. Run it with: pith agent --config FILE
            device = "%s"

            [broker]
            url = "%s"
            prefix = "%s"
            username = "%1$s"
            password = "%s"
            """;

    @Option(
            names = "--host",
            paramLabel = "HOST",
            converter = Hosts.class,
            description = "The name or address by which the device reaches the gateway (default: the one added last).")
    @Nullable
    String host;

    @Option(
            names = "--port",
            paramLabel = "PORT",
            converter = PortConverter.class,
            description = "The port that the device dials, if it is not the gateway's TLS port.")
    @Nullable
    Integer port;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Where the settings go (default: NAME.toml; - for standard output).")
    @Nullable
    Path output;

    @Option(names = "--replace", description = "End the credentials that this name has, and overwrite the file.")
    boolean replace;

    @Override
    void run(Settings root, Path data) throws IOException {
        DeviceRegistry registry = new DeviceRegistry(data);
        Path file = Objects.requireNonNullElse(output, Path.of(device + ".toml"));
        checkNothingIsLost(registry, file);

        MqttSettings mqtt = MqttSettings.read(root.table("mqtt"));
        root.table("mqtt").rejectUnknownKeys();
        Topics topics = Topics.read(root.table("broker"));
        Optional<BrokerUrl> running = new SavedListener(data).read();
        InetAddress bind = mqtt.bind() == null && running.isPresent()
                ? InetAddress.getByName(running.get().host())
                : mqtt.bindOrLoopback();
        int listening =
                mqtt.tlsPort() == null && running.isPresent() ? running.get().port() : mqtt.tlsPortOrStandard();

        Authority authority = new Authority(data);
        boolean ownCertificate = mqtt.tls().hasCertificate();
        if (ownCertificate && host == null) {
            throw wrongUsage("Give --host with a name that the certificate under [mqtt] holds.");
        }
        String reached = host == null ? Hosts.guess(bind, authority.hosts()) : host;
        if (!ownCertificate) {
            authority.certify(List.of(reached));
        }
        BrokerUrl url = new BrokerUrl(true, reached, Objects.requireNonNullElse(port, listening));
        Secret password = DeviceRegistry.newPassword();
        // The file comes first: if it cannot be written, the device's old password still works.
        write(
                file,
                SETTINGS.formatted(device, url, topics.prefix(), password.reveal())
                        + trust(ownCertificate ? mqtt.tls().authorities() : List.of(authority.certificate())));
        registry.enroll(device, password);

        say("Enrolled " + device + ", to connect to " + url + ".");
        if (!isStandardOutput(file)) {
            say("Move " + file + " to the device, and run there: pith agent --config " + file.getFileName());
        }
        if (bind.isLoopbackAddress()) {
            say("The gateway listens on this machine alone. To let others in, run 'sudo pith-gateway open'"
                    + " or start it with --mqtt-bind 0.0.0.0"
                    + (Hosts.isLoopback(reached) ? ", and enrol them with --host." : "."));
        }
    }

    private void checkNothingIsLost(DeviceRegistry registry, Path file) {
        if (registry.has(device) && !replace) {
            throw new UserException(
                    device + " is enrolled already. Choose another name, or end its credentials with --replace.");
        }
        if (isStandardOutput(file)) {
            return;
        }
        if (Files.exists(file) && !(replace && Files.isRegularFile(file))) {
            throw new UserException(file + " exists. Name another file with -o, or overwrite it with --replace.");
        }
        if (!Files.isWritable(file.toAbsolutePath().resolveSibling("."))) {
            throw new UserException(
                    "The folder of " + file + " is missing or cannot be written. Name another with -o.");
        }
    }

    private static String trust(List<X509Certificate> authorities) {
        return authorities.isEmpty()
                ? ""
                : authorities.stream().map(Pem::encode).collect(Collectors.joining("", "ca = '''\n", "'''\n"));
    }

    private void write(Path file, String settings) throws IOException {
        if (isStandardOutput(file)) {
            PrintWriter out = spec.commandLine().getOut();
            out.print(settings);
            out.flush();
        } else {
            PrivateFiles.write(file, settings);
        }
    }

    private static boolean isStandardOutput(Path file) {
        return file.toString().equals("-");
    }
}
