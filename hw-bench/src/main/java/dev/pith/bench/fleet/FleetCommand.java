package dev.pith.bench.fleet;

import com.sun.management.UnixOperatingSystemMXBean;
import dev.pith.bench.board.Machine;
import dev.pith.bench.fleet.MeasuredGateway.Route;
import dev.pith.codec.frame.Coder;
import dev.pith.io.cli.UserException;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code pith bench fleet}. */
@Command(
        name = "fleet",
        description = "Load a gateway with a simulated fleet, at a steady pace and after an outage.",
        sortOptions = false,
        showDefaultValues = true)
public final class FleetCommand implements Callable<Integer> {
    /** What one device's run may hold. All runs must fit in memory. */
    private static final long MAX_RUN_VALUES = 4_000_000;

    /** Linux has some 28,000 ports for connections to one address. */
    private static final int MAX_CONNECTIONS = 25_000;

    private static final int SPARE_FILES = 500;

    private enum Part {
        STEADY,
        DRAIN
    }

    private enum BrokerKind {
        EMBEDDED,
        MOSQUITTO
    }

    @Spec
    private CommandSpec spec;

    @Option(names = "--only", paramLabel = "steady|drain", description = "Run one of the two parts.")
    private @Nullable Part only;

    @Option(names = "--devices", paramLabel = "N", description = "The devices under steady load.")
    private int devices = 10_000;

    @Option(names = "--seconds", paramLabel = "N", description = "How long the steady load lasts.")
    private int seconds = 60;

    @Option(
            names = "--past",
            paramLabel = "PERCENT",
            description =
                    "How much of their usual length the open segments have. Without it, what is quick to deliver.")
    private @Nullable Integer pastPercent;

    @Option(names = "--backlogs", paramLabel = "N", description = "The devices that come back from an outage.")
    private int backlogs = 100;

    @Option(names = "--outage", paramLabel = "HOURS", description = "How long the outage was.")
    private int outageHours = 24;

    @Option(names = "--channels", paramLabel = "N", description = "The channels of a device.")
    private int channels = 4;

    @Option(names = "--rows-per-frame", paramLabel = "N", description = "The rows that it records each interval.")
    private int rowsPerFrame = 10;

    @Option(names = "--interval", paramLabel = "SECONDS", description = "The time between its frames.")
    private int intervalSeconds = 10;

    @Option(
            names = "--send-interval",
            paramLabel = "SECONDS",
            description = "The time between its messages, a multiple of that. Without it, each frame is sent.")
    private @Nullable Integer sendSeconds;

    @Option(names = "--coder", paramLabel = "arithmetic|huffman", description = "Its coder.")
    private Coder coder = Coder.ARITHMETIC;

    @Option(names = "--broker", paramLabel = "embedded|mosquitto", description = "The broker in front of the gateway.")
    private BrokerKind broker = BrokerKind.EMBEDDED;

    @Option(names = "--tls", description = "Enrol each device, and give it a TLS connection to the embedded broker.")
    private boolean tls;

    @Option(names = "--connections", paramLabel = "N", description = "The MQTT connections that they share otherwise.")
    private int connections = 16;

    @Option(names = "--heap", paramLabel = "MB", description = "The gateway's heap.")
    private int heapMegabytes = 1024;

    @Option(names = "--folder", paramLabel = "DIR", description = "Where the gateway keeps its store meanwhile.")
    private Path folder = Path.of(".");

    @Option(
            names = "--java-option",
            paramLabel = "OPTION",
            description = "An option for the gateway's JVM, such as -XX:StartFlightRecording=filename=gateway.jfr.")
    private @Nullable List<String> javaOptions;

    @Override
    public Integer call() throws IOException, InterruptedException {
        DeviceLoad traffic = traffic();
        if (!Files.isDirectory(folder) || !Files.isWritable(folder)) {
            throw new UserException(folder + " is not a folder that this user may write to. Name one with --folder.");
        }
        List<String> options = new ArrayList<>(List.of("-Xmx" + heapMegabytes + "m"));
        options.addAll(javaOptions == null ? List.of() : javaOptions);
        MeasuredGateway.Setup setup = new MeasuredGateway.Setup(folder, options, route(), connections);

        PrintWriter out = spec.commandLine().getOut();
        out.printf(
                Locale.ROOT,
                "Simulated devices: channels %d, rows a frame %d, interval %d s, a message every %d s%n"
                        + "Gateway: a heap of %d MB, SQLite on %s, and %s%nMachine: %s%n",
                channels,
                rowsPerFrame,
                intervalSeconds,
                traffic.sendInterval().toSeconds(),
                heapMegabytes,
                Files.getFileStore(folder).type(),
                setup.route().words,
                Machine.detect(Path.of("/")).summary());
        Consumer<String> progress = progress();
        if (only != Part.DRAIN) {
            try (MeasuredGateway gateway = new MeasuredGateway(setup)) {
                double past = pastPercent == null ? SteadyLoad.quickShare(traffic, devices) : pastPercent / 100.0;
                SteadyLoad steady = new SteadyLoad(traffic, devices, Duration.ofSeconds(seconds), past);
                out.printf("%n%s", steady.run(gateway, progress));
            }
        }
        if (only != Part.STEADY) {
            try (MeasuredGateway gateway = new MeasuredGateway(setup)) {
                BacklogDrain drain = new BacklogDrain(traffic, backlogs, Duration.ofHours(outageHours));
                out.printf("%n%s", drain.run(gateway, progress));
            }
        }
        out.flush();
        return 0;
    }

    private DeviceLoad traffic() {
        require("--devices", devices, 1, 100_000);
        require("--seconds", seconds, 1, 7_200);
        require("--past", pastPercent == null ? 1 : pastPercent, 1, 100);
        require("--backlogs", backlogs, 1, 10_000);
        require("--outage", outageHours, 1, 720);
        require("--channels", channels, 1, 256);
        require("--rows-per-frame", rowsPerFrame, 1, 10_000 / channels);
        require("--interval", intervalSeconds, 1, 600);
        require("--connections", connections, 1, 2_000);
        require("--heap", heapMegabytes, 32, 1 << 20);
        int pause = sendSeconds == null ? intervalSeconds : sendSeconds;
        require("--send-interval", pause, intervalSeconds, 3_600);
        if (pause % intervalSeconds != 0) {
            throw new ParameterException(spec.commandLine(), "--send-interval must be a multiple of --interval.");
        }
        DeviceLoad traffic = new DeviceLoad(
                channels, rowsPerFrame, Duration.ofSeconds(intervalSeconds), pause / intervalSeconds, coder);
        if (only != Part.DRAIN) {
            requireShortRun(traffic, "--seconds", Duration.ofSeconds(seconds));
        }
        if (only != Part.STEADY) {
            requireShortRun(traffic, "--outage", Duration.ofHours(outageHours));
        }
        return traffic;
    }

    private Route route() {
        if (!tls) {
            return broker == BrokerKind.MOSQUITTO ? Route.MOSQUITTO : Route.EMBEDDED;
        }
        if (broker != BrokerKind.EMBEDDED) {
            throw new ParameterException(spec.commandLine(), "--tls measures the embedded broker. Leave out --broker.");
        }
        require("With --tls, --devices", devices, 1, MAX_CONNECTIONS);
        int files = SPARE_FILES + (only == Part.DRAIN ? backlogs : Math.max(devices, backlogs));
        if (ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean system
                && system.getMaxFileDescriptorCount() < files) {
            throw new UserException("A process may open only " + system.getMaxFileDescriptorCount()
                    + " files here. Run 'ulimit -n " + files + "' first, or simulate fewer devices.");
        }
        return Route.EMBEDDED_TLS;
    }

    private void require(String option, int value, int least, int most) {
        if (value < least || value > most) {
            throw new ParameterException(spec.commandLine(), option + " must be from " + least + " to " + most + ".");
        }
    }

    private void requireShortRun(DeviceLoad traffic, String option, Duration time) {
        if (traffic.values(traffic.flushesIn(time)) > MAX_RUN_VALUES) {
            throw new ParameterException(
                    spec.commandLine(),
                    "A device would send over " + MAX_RUN_VALUES + " values at this pace. Lower " + option + ".");
        }
    }

    private Consumer<String> progress() {
        long startNanos = System.nanoTime();
        return step -> {
            Duration since = Duration.ofNanos(System.nanoTime() - startNanos);
            spec.commandLine()
                    .getErr()
                    .printf(Locale.ROOT, "%2d:%02d %s%n", since.toMinutes(), since.toSecondsPart(), step);
        };
    }
}
