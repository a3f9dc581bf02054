package dev.pith.bench.site;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pith.bench.board.Scratch;
import dev.pith.io.cli.UserException;
import java.io.IOException;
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
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A gateway on loopback and a folder for its devices. All programs start through the launcher, as a user's would. */
public final class Site implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(10);

    private final Path launcher =
            Path.of(System.getProperty("pith.root", "."), "pith").toAbsolutePath();
    private final HttpClient http = HttpClient.newHttpClient();
    private final List<Process> processes = new ArrayList<>();
    private final Scratch scratch;
    private final Path folder;
    private final int tlsPort;
    private final int httpPort;

    /** Keeps its files under {@code parent}, so that the spool lies on the disk that is to be measured. */
    public Site(Path parent) throws IOException {
        scratch = Scratch.in(parent.toAbsolutePath());
        folder = scratch.folder();
        tlsPort = freePort();
        httpPort = freePort();
    }

    public Path folder() {
        return folder;
    }

    public int tlsPort() {
        return tlsPort;
    }

    /** Enrols a device that dials this port, and returns its settings, which are {@code DEVICE.toml} in the folder. */
    public Path enroll(String device, int port) throws IOException, InterruptedException {
        run("gateway enroll --data data --host 127.0.0.1 --port %s -o %s.toml %s".formatted(port, device, device));
        return folder.resolve(device + ".toml");
    }

    /** Waits until it is ready. */
    public void startGateway() throws IOException, InterruptedException {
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

    /** The lines of a stream's CSV, to be closed. */
    public Stream<String> rows(String device, String stream) throws IOException, InterruptedException {
        HttpResponse<Stream<String>> response = http.send(
                get("/api/v1/devices/" + device + "/streams/" + stream + "/rows?format=csv"),
                HttpResponse.BodyHandlers.ofLines());
        if (response.statusCode() != 200) {
            response.body().close();
            throw failure(device);
        }
        return response.body();
    }

    public UserException failure(String program) throws IOException {
        return new UserException(
                "The measurement failed. The log of " + program + ":\n" + Files.readString(log(program)));
    }

    /** Runs {@code pith ARGUMENTS} in the folder, and returns what it prints. */
    public String run(String arguments) throws IOException, InterruptedException {
        Process process = start("command", arguments);
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.waitFor() != 0) {
            throw failure("command");
        }
        return output;
    }

    /** Starts {@code pith ARGUMENTS} in the folder, with a log that is named after {@code program}. */
    public Process start(String program, String arguments) throws IOException {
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

    @Override
    public void close() {
        processes.forEach(process -> process.destroyForcibly().onExit().join());
        scratch.close();
    }
}
