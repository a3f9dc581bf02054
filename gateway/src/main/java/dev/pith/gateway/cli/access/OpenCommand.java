package dev.pith.gateway.cli.access;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;

import dev.pith.gateway.broker.MqttSettings;
import dev.pith.gateway.cli.flags.Location;
import dev.pith.io.cli.UserException;
import dev.pith.io.settings.Settings;
import dev.pith.io.settings.TextFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "open",
        description = {
            "Lets enrolled devices in from the network, over TLS.",
            "It sets bind under [mqtt], and restarts the package's service. The dashboard stays where it is."
        })
public final class OpenCommand implements Callable<Integer> {
    private static final Pattern MQTT_TABLE = Pattern.compile("\\s*\\[\\s*mqtt\\s*]\\s*(#.*)?");
    private static final Pattern ANY_TABLE = Pattern.compile("\\s*\\[.*");
    private static final Pattern BIND = Pattern.compile("\\s*bind\\s*=.*");
    private static final Pattern BIND_IN_A_COMMENT = Pattern.compile("\\s*#\\s*bind\\s*=.*");

    @Option(names = "--config", paramLabel = "FILE", description = "The settings. Default: /etc/pith/gateway.toml.")
    private @Nullable Path config;

    @Option(
            names = "--bind",
            paramLabel = "ADDRESS",
            defaultValue = "0.0.0.0",
            description = "One address of this machine, rather than all. 127.0.0.1 closes the gateway again.")
    private InetAddress bind;

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Path file = Objects.requireNonNullElse(
                config,
                Objects.requireNonNullElse(spec.root().findOption("--config").getValue(), Location.INSTALLED));
        boolean installed = file.equals(Location.INSTALLED);
        check(file, installed);
        MqttSettings mqtt = MqttSettings.read(Settings.load(file).table("mqtt"));
        if (!bind.equals(mqtt.bind())) {
            replace(file.toRealPath(), withBind(file));
        }
        // Also if the file said so already: the service may be older than that line.
        boolean restarted = installed && restartService();

        PrintWriter out = spec.commandLine().getOut();
        out.println((restarted ? "The gateway takes" : "From its next start the gateway takes")
                + " enrolled devices on " + bind.getHostAddress() + ", port " + mqtt.tlsPortOrStandard()
                + ", over TLS. "
                + (bind.isLoopbackAddress()
                        ? "Only this machine can reach that."
                        : "A firewall must let that port through."));
        if (mqtt.insecure() && !bind.isLoopbackAddress()) {
            out.println("Since insecure is set, port " + mqtt.port() + " is open too, without TLS.");
        }
        out.flush();
        return 0;
    }

    private void check(Path file, boolean installed) throws IOException {
        if (installed && Files.notExists(file)) {
            throw new UserException("The gateway's package is not installed here. Name your settings with --config,"
                    + " or start the gateway with --mqtt-bind 0.0.0.0.");
        }
        if (!Files.isWritable(file.toRealPath().resolveSibling("."))) {
            throw new UserException("This user may not change " + file + ". Run this with sudo.");
        }
        if (Settings.load(file).table("broker").has("url")) {
            throw new UserException(
                    "This gateway uses a broker of yours, and that is what devices connect to. Open that one.");
        }
        if (!bind.isAnyLocalAddress() && !bind.isLoopbackAddress() && NetworkInterface.getByInetAddress(bind) == null) {
            throw new UserException(
                    bind.getHostAddress() + " is not an address of this machine. Leave --bind out for all of them.");
        }
    }

    /** The settings with that one line changed or added, so that the comments stay. */
    private String withBind(Path file) throws IOException {
        List<String> lines = new ArrayList<>(TextFile.read(file).lines().toList());
        if (lines.stream().noneMatch(MQTT_TABLE.asMatchPredicate())) {
            lines.addAll(List.of("", "[mqtt]"));
        }
        int start = find(lines, 0, lines.size(), MQTT_TABLE).orElseThrow() + 1;
        int end = find(lines, start, lines.size(), ANY_TABLE).orElse(lines.size());
        String setting = "bind = \"" + bind.getHostAddress() + "\"";
        find(lines, start, end, BIND)
                .or(() -> find(lines, start, end, BIND_IN_A_COMMENT))
                .ifPresentOrElse(line -> lines.set(line, setting), () -> lines.add(start, setting));
        String toml = String.join("\n", lines) + "\n";
        if (!setsBind(toml, file)) {
            throw new UserException(file + " does not have mqtt as a plain [mqtt] table, so it was left alone. Add "
                    + setting + " to that table yourself.");
        }
        return toml;
    }

    private boolean setsBind(String toml, Path file) {
        try {
            return bind.equals(
                    MqttSettings.read(Settings.parse(toml, file).table("mqtt")).bind());
        } catch (UserException e) {
            return false;
        }
    }

    private static Optional<Integer> find(List<String> lines, int from, int to, Pattern pattern) {
        return IntStream.range(from, to)
                .filter(line -> pattern.matcher(lines.get(line)).matches())
                .boxed()
                .findFirst();
    }

    /** The new file starts as a copy, since the service may read its settings only through their group. */
    private static void replace(Path file, String text) throws IOException {
        Path partial = file.resolveSibling("." + file.getFileName() + ".part");
        try {
            Files.copy(file, partial, COPY_ATTRIBUTES, REPLACE_EXISTING);
            Files.writeString(partial, text, TRUNCATE_EXISTING, SYNC);
            Files.move(partial, file, ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    private static boolean restartService() throws IOException, InterruptedException {
        if (!Files.isDirectory(Path.of("/run/systemd/system"))) {
            return false;
        }
        if (new ProcessBuilder("systemctl", "restart", "pith-gateway")
                        .inheritIO()
                        .start()
                        .waitFor()
                != 0) {
            throw new UserException(
                    "The setting is saved, but the service did not start. See 'journalctl -u pith-gateway'.");
        }
        return true;
    }
}
