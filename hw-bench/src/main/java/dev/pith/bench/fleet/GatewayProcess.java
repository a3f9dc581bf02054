package dev.pith.bench.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pith.bench.board.Scratch;
import dev.pith.io.cli.UserException;
import dev.pith.io.mqtt.Broker;
import dev.pith.io.mqtt.BrokerUrl;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code pith gateway} on loopback, with its embedded broker and a new SQLite store, as seen from outside. */
final class GatewayProcess implements AutoCloseable {
    private static final String MAIN = "dev.pith.gateway.cli.GatewayMain";
    private static final String HOST = "127.0.0.1";
    private static final Duration LONGEST_WAIT = Duration.ofMinutes(2);
    private static final int LOG_LINES_SHOWN = 8;

    private final Scratch scratch;
    private final Path log;
    private final int mqttPort;
    private final int httpPort;
    private final Process process;

    /**
     * Where and how to start one.
     *
     * @param folder on the disk that is to hold the store
     * @param javaOptions these follow the gateway's own, and so win over them
     */
    record Launch(Path folder, List<String> javaOptions) {
        /** Returns once the gateway is ready to ingest. */
        GatewayProcess start() throws IOException, InterruptedException {
            GatewayProcess gateway = new GatewayProcess(this);
            try {
                gateway.awaitReady();
                return gateway;
            } catch (IOException | InterruptedException | RuntimeException e) {
                gateway.close();
                throw e;
            }
        }
    }

    private GatewayProcess(Launch launch) throws IOException {
        InetAddress loopback = InetAddress.getLoopbackAddress();
        try (ServerSocket one = new ServerSocket(0, 1, loopback);
                ServerSocket other = new ServerSocket(0, 1, loopback)) {
            mqttPort = one.getLocalPort();
            httpPort = other.getLocalPort();
        }
        scratch = Scratch.in(launch.folder());
        log = scratch.folder().resolve("gateway.log");
        List<String> command = new ArrayList<>(List.of(tool("java")));
        command.add("@" + Path.of(System.getProperty("pith.root", "."), "gateway/src/main/jvm.options"));
        command.addAll(launch.javaOptions());
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), MAIN));
        command.addAll(List.of("--data", scratch.folder().resolve("data").toString()));
        command.addAll(List.of("--mqtt-port", Integer.toString(mqttPort), "--http-port", Integer.toString(httpPort)));
        process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    Broker broker() {
        return Broker.at(new BrokerUrl(false, HOST, mqttPort));
    }

    /** The body of a route. Any status but 200 is an error. */
    String get(String route) throws IOException {
        URI address = URI.create("http://" + HOST + ":" + httpPort + route);
        HttpURLConnection request = (HttpURLConnection) address.toURL().openConnection(Proxy.NO_PROXY);
        request.setReadTimeout((int) LONGEST_WAIT.toMillis());
        if (request.getResponseCode() != HttpURLConnection.HTTP_OK) {
            throw new IOException("The gateway answered " + route + " with status " + request.getResponseCode() + ".");
        }
        try (InputStream body = request.getInputStream()) {
            return new String(body.readAllBytes(), UTF_8);
        }
    }

    /** Of all its threads, the broker's and the collector's included. */
    Duration cpuTime() {
        return process.info().totalCpuDuration().orElse(Duration.ZERO);
    }

    /** What is left in the heap after a full collection, which this causes. Empty without the JDK's jcmd. */
    OptionalLong liveHeapBytes() throws IOException, InterruptedException {
        if (!Files.isExecutable(Path.of(tool("jcmd")))) {
            return OptionalLong.empty();
        }
        Process jcmd = new ProcessBuilder(tool("jcmd"), Long.toString(process.pid()), "GC.class_histogram")
                .redirectErrorStream(true)
                .start();
        String histogram = new String(jcmd.getInputStream().readAllBytes(), UTF_8);
        jcmd.waitFor();
        return find("(?m)^Total +\\d+ +(\\d+)", histogram, 1);
    }

    /** Empty on systems other than Linux. */
    OptionalLong peakResidentBytes() throws IOException {
        Path status = Path.of("/proc", Long.toString(process.pid()), "status");
        return Files.exists(status)
                ? find("VmHWM:\\s+(\\d+) kB", Files.readString(status), 1024)
                : OptionalLong.empty();
    }

    void requireAlive() throws IOException {
        if (!process.isAlive()) {
            throw failure("ended with status " + process.exitValue());
        }
    }

    @Override
    public void close() {
        // Gently at first, so that a profiler in it can write its file.
        process.destroy();
        process.onExit()
                .completeOnTimeout(process, 20, TimeUnit.SECONDS)
                .join()
                .destroyForcibly()
                .onExit()
                .join();
        scratch.close();
    }

    private void awaitReady() throws IOException, InterruptedException {
        long startNanos = System.nanoTime();
        while (!isReady()) {
            process.waitFor(100, TimeUnit.MILLISECONDS);
            requireAlive();
            if (System.nanoTime() - startNanos > LONGEST_WAIT.toNanos()) {
                throw failure("was not ready after " + LONGEST_WAIT.toSeconds() + " s");
            }
        }
    }

    private boolean isReady() {
        try {
            get("/healthz");
            return true;
        } catch (IOException notYet) {
            return false;
        }
    }

    private UserException failure(String what) throws IOException {
        List<String> lines = new String(Files.readAllBytes(log), UTF_8).lines().toList();
        return new UserException("The gateway " + what + ". If it ran out of memory, raise --heap. Its last words:\n"
                + String.join("\n", lines.subList(Math.max(0, lines.size() - LOG_LINES_SHOWN), lines.size())));
    }

    private static OptionalLong find(String pattern, String text, long unit) {
        Matcher match = Pattern.compile(pattern).matcher(text);
        return match.find() ? OptionalLong.of(unit * Long.parseLong(match.group(1))) : OptionalLong.empty();
    }

    private static String tool(String name) {
        return Path.of(System.getProperty("java.home"), "bin", name).toString();
    }
}
