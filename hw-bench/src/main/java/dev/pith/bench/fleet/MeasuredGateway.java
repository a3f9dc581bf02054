package dev.pith.bench.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pith.bench.board.Scratch;
import dev.pith.gateway.access.Authority;
import dev.pith.gateway.access.DeviceRegistry;
import dev.pith.io.cli.UserException;
import dev.pith.io.mqtt.Broker;
import dev.pith.io.mqtt.BrokerUrl;
import dev.pith.io.process.ChildProcess;
import dev.pith.io.process.LocalGateway;
import dev.pith.io.settings.Secret;
import dev.pith.io.tls.Tls;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A gateway with a new SQLite store in a JVM whose options are under test, and what it costs the machine. */
final class MeasuredGateway implements AutoCloseable {
    static final String REMEDY = "If the fleet is too large for it, raise --heap or add --broker mosquitto";

    private static final String MAIN = "dev.pith.gateway.cli.GatewayMain";

    /** How the devices reach the gateway. */
    enum Route {
        EMBEDDED("the embedded broker"),
        /** Each device is enrolled, and has a connection of its own. */
        EMBEDDED_TLS("the embedded broker, with TLS"),
        MOSQUITTO("Mosquitto");

        final String words;

        Route(String words) {
            this.words = words;
        }
    }

    /**
     * @param folder on the disk that is to hold the store
     * @param javaOptions these follow the gateway's own, and so win over them
     * @param sharedConnections how many the devices share, unless each has its own
     */
    record Setup(Path folder, List<String> javaOptions, Route route, int sharedConnections) {}

    private final Setup setup;
    private final Scratch scratch;
    private final Path data;
    private final BrokerUrl brokerUrl;
    private final LocalGateway gateway;
    private final List<ChildProcess> started = new ArrayList<>();

    /** Returns once the gateway is ready to ingest. */
    MeasuredGateway(Setup setup) throws IOException, InterruptedException {
        this.setup = setup;
        scratch = Scratch.in(setup.folder());
        data = scratch.folder().resolve("data");
        try {
            brokerUrl = new BrokerUrl(setup.route() == Route.EMBEDDED_TLS, "127.0.0.1", LocalGateway.freePort(0));
            int httpPort = LocalGateway.freePort(0);
            List<String> flags = new ArrayList<>(List.of("--data=" + data, "--http-port=" + httpPort));
            flags.addAll(prepareBroker());
            gateway = new LocalGateway(none -> launch(flags), brokerUrl.toString(), httpPort) {};
            gateway.start();
        } catch (IOException | InterruptedException | RuntimeException e) {
            close();
            throw e;
        }
    }

    Route route() {
        return setup.route();
    }

    int connectionsFor(int devices) {
        return brokerUrl.tls() ? devices : Math.min(devices, setup.sharedConnections());
    }

    /** Enrols a device if it must be, and returns how it logs in. */
    Broker admit(String device) throws IOException {
        if (!brokerUrl.tls()) {
            return Broker.at(brokerUrl);
        }
        Secret password = DeviceRegistry.newPassword();
        new DeviceRegistry(data).enroll(device, password);
        return Broker.at(brokerUrl).withLogin(device, password);
    }

    Tls trust() throws IOException {
        return new Tls(brokerUrl.tls() ? List.of(new Authority(data).certificate()) : List.of(), List.of(), null);
    }

    Path database() {
        return data.resolve("pith.db");
    }

    String get(String route) throws IOException, InterruptedException {
        return gateway.get(route);
    }

    /** Stops it as a service manager would, and returns once the next is ready. */
    void restart() throws IOException, InterruptedException {
        ChildProcess.stop(List.of(gateway.child()));
        gateway.start();
    }

    /** Of all its threads, the embedded broker's and the collector's included. */
    Duration cpuTime() {
        return process().info().totalCpuDuration().orElse(Duration.ZERO);
    }

    long rebuiltDecoders() throws IOException, InterruptedException {
        return find("(?m)^pith_ingest_rebuilt_decoders_total (\\d+)", get("/metrics"), 1)
                .orElseThrow();
    }

    /** What is left in the heap after a full collection, which this causes. Empty without the JDK's jcmd. */
    OptionalLong liveHeapBytes() throws IOException, InterruptedException {
        if (!Files.isExecutable(Path.of(tool("jcmd")))) {
            return OptionalLong.empty();
        }
        Process jcmd = new ProcessBuilder(tool("jcmd"), Long.toString(process().pid()), "GC.class_histogram")
                .redirectErrorStream(true)
                .start();
        String histogram = new String(jcmd.getInputStream().readAllBytes(), UTF_8);
        jcmd.waitFor();
        return find("(?m)^Total +\\d+ +(\\d+)", histogram, 1);
    }

    /** Empty on systems other than Linux. */
    OptionalLong peakResidentBytes() throws IOException {
        return find("VmHWM:\\s+(\\d+) kB", procFile("status"), 1024);
    }

    /** What it has sent to the disk. Empty on systems other than Linux. */
    OptionalLong writtenBytes() throws IOException {
        return find("(?m)^write_bytes: (\\d+)", procFile("io"), 1);
    }

    /** @param doubt how long it must go on living */
    void requireAlive(Duration doubt) throws IOException, InterruptedException {
        if (process().waitFor(doubt.toMillis(), TimeUnit.MILLISECONDS)) {
            throw gateway.child().failure("ended. " + REMEDY);
        }
    }

    @Override
    public void close() {
        ChildProcess.stop(started); // Gently, so that a profiler in it can write its file.
        scratch.close();
    }

    /** Returns the gateway's flags for it. */
    private List<String> prepareBroker() throws IOException {
        return switch (setup.route()) {
            case EMBEDDED -> List.of("--mqtt-port=" + brokerUrl.port());
            case EMBEDDED_TLS -> {
                new Authority(data).certify(List.of());
                yield List.of("--mqtt-port=" + LocalGateway.freePort(0), "--mqtt-tls-port=" + brokerUrl.port());
            }
            case MOSQUITTO -> {
                startMosquitto();
                yield List.of("--broker=" + brokerUrl);
            }
        };
    }

    /** With its default limits. The gateway waits until it listens. */
    private void startMosquitto() throws IOException {
        Path program = Stream.of((System.getenv("PATH") + ":/usr/sbin:/usr/local/sbin").split(":"))
                .map(folder -> Path.of(folder, "mosquitto"))
                .filter(Files::isExecutable)
                .findFirst()
                .orElseThrow(
                        () -> new UserException("Mosquitto is not installed. On Debian: sudo apt install mosquitto"));
        Path settings = Files.write(
                scratch.folder().resolve("mosquitto.conf"),
                List.of("listener " + brokerUrl.port() + " " + brokerUrl.host(), "allow_anonymous true"));
        started.add(ChildProcess.start(
                "Mosquitto",
                new ProcessBuilder(program.toString(), "-c", settings.toString()),
                scratch.folder().resolve("mosquitto.log")));
    }

    private ChildProcess launch(List<String> flags) throws IOException {
        List<String> command = new ArrayList<>(List.of(tool("java")));
        command.add("@" + Path.of(System.getProperty("pith.root", "."), "gateway/src/main/jvm.options"));
        command.addAll(setup.javaOptions());
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), MAIN));
        command.addAll(flags);
        ChildProcess child = ChildProcess.start(
                "The gateway", new ProcessBuilder(command), scratch.folder().resolve("gateway.log"));
        started.add(child);
        return child;
    }

    private Process process() {
        return gateway.child().process();
    }

    private String procFile(String name) throws IOException {
        Path file = Path.of("/proc", Long.toString(process().pid()), name);
        return Files.isReadable(file) ? Files.readString(file) : "";
    }

    private static OptionalLong find(String pattern, String text, long unit) {
        Matcher match = Pattern.compile(pattern).matcher(text);
        return match.find() ? OptionalLong.of(unit * Long.parseLong(match.group(1))) : OptionalLong.empty();
    }

    private static String tool(String name) {
        return Path.of(System.getProperty("java.home"), "bin", name).toString();
    }
}
