package dev.pith.bench.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pith.io.cli.UserException;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A gateway on loopback and a folder for its devices. All programs start through the launcher, as a user's would. */
final class Site implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(10);

    private final Path launcher =
            Path.of(System.getProperty("pith.root", "."), "pith").toAbsolutePath();
    private final HttpClient http = HttpClient.newHttpClient();
    private final List<Process> processes = new CopyOnWriteArrayList<>();
    private final Thread hook = new Thread(this::endProcesses);
    private final Path folder;
    private final int tlsPort;
    private final int httpPort;

    /** Keeps its files under {@code parent}, so that the spool lies on the disk that is to be measured. */
    Site(Path parent) throws IOException {
        folder = Files.createTempDirectory(parent.toAbsolutePath(), "pith-bench-agent");
        tlsPort = freePort();
        httpPort = freePort();
        Runtime.getRuntime().addShutdownHook(hook);
    }

    /** Enrols a device for each load, starts the gateway, and waits until it is ready. */
    void open(List<Load> loads) throws IOException, InterruptedException {
        for (Load load : loads) {
            String device = load.device();
            Files.writeString(folder.resolve(device + "-inputs.toml"), load.settings);
            run("gateway enroll --data data --host 127.0.0.1 --port %s -o %s.toml %s"
                    .formatted(tlsPort, device, device));
        }
        Process gateway = start(
                "gateway",
                "gateway --data data --mqtt-port %s --mqtt-tls-port %s --http-port %s"
                        .formatted(freePort(), tlsPort, httpPort));
        long start = System.nanoTime();
        while (!isReady()) {
            if (gateway.waitFor(200, TimeUnit.MILLISECONDS) || System.nanoTime() - start > PATIENCE.toNanos()) {
                throw failure("gateway");
            }
        }
    }

    Process startAgent(Load load) throws IOException {
        return start(
                load.device(),
                "agent --config %1$s.toml --config %1$s-inputs.toml --state %1$s".formatted(load.device()));
    }

    /** What {@code pith agent status --json} says. */
    String status(Load load) throws IOException, InterruptedException {
        return run("agent status --json --state " + load.device());
    }

    Arrivals arrivals(Load load) throws IOException, InterruptedException {
        HttpResponse<Stream<String>> response = http.send(
                get("/api/v1/devices/" + load.device() + "/streams/" + Load.STREAM + "/rows?format=csv"),
                HttpResponse.BodyHandlers.ofLines());
        try (Stream<String> lines = response.body()) {
            if (response.statusCode() != 200) {
                throw failure(load.device());
            }
            return Arrivals.of(lines.iterator(), load.periodMicros);
        }
    }

    UserException failure(String program) throws IOException {
        return new UserException(
                "The measurement failed. The log of " + program + ":\n" + Files.readString(log(program)));
    }

    private String run(String arguments) throws IOException, InterruptedException {
        Process process = start("command", arguments);
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.waitFor() != 0) {
            throw failure("command");
        }
        return output;
    }

    private Process start(String program, String arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(launcher.toString()));
        command.addAll(List.of(arguments.split(" ")));
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectError(log(program).toFile());
        if (!arguments.startsWith("agent")) {
            builder.environment().remove("PITH_JAVA_OPTS"); // They are for trying options on the agent.
        }
        Process process = builder.start();
        processes.add(process);
        return process;
    }

    private Path log(String program) {
        return folder.resolve(program + ".log");
    }

    private boolean isReady() throws InterruptedException {
        try {
            return http.send(get("/healthz"), HttpResponse.BodyHandlers.discarding())
                            .statusCode()
                    == 200;
        } catch (IOException notYet) {
            return false;
        }
    }

    private HttpRequest get(String route) {
        return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + httpPort + route))
                .version(HttpClient.Version.HTTP_1_1)
                .timeout(PATIENCE)
                .build();
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    private void endProcesses() {
        processes.forEach(process -> process.destroyForcibly().onExit().join());
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        Runtime.getRuntime().removeShutdownHook(hook);
        endProcesses();
    }
}
