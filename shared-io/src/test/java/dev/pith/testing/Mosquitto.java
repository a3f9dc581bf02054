package dev.pith.testing;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The machine's Mosquitto, on a free loopback port. The test skips if it is not installed. */
public final class Mosquitto implements AutoCloseable {
    private final Path program = Needs.program("mosquitto");
    private final int port = Loopback.freePort();
    private final Path configuration;
    private final Path log;
    private Process process;

    private Mosquitto(Path folder, List<String> extraLines) throws IOException {
        configuration = Files.createDirectories(folder).resolve("mosquitto-" + port + ".conf");
        log = folder.resolve("mosquitto-" + port + ".log");
        // Started by root, it would become another user, who cannot read the test's folder.
        List<String> lines =
                new ArrayList<>(List.of("user " + System.getProperty("user.name"), "listener " + port + " 127.0.0.1"));
        if (extraLines.stream().noneMatch(line -> line.contains("allow_anonymous"))) {
            lines.add("allow_anonymous true");
        }
        lines.addAll(extraLines);
        Files.write(configuration, lines);
    }

    /** Starts it and waits until it listens. The lines, such as {@code max_queued_messages 10}, follow the listener. */
    public static Mosquitto start(Path folder, String... extraLines) throws IOException, InterruptedException {
        Mosquitto mosquitto = new Mosquitto(folder, List.of(extraLines));
        mosquitto.restart();
        return mosquitto;
    }

    public int port() {
        return port;
    }

    public String url() {
        return "tcp://127.0.0.1:" + port;
    }

    public ProcessHandle handle() {
        return process.toHandle();
    }

    /** All that it has logged, over every start. */
    public String log() throws IOException {
        return Files.readString(log);
    }

    /** Sends SIGHUP, at which it reads its passwords and access rules again. */
    public void reload() throws IOException, InterruptedException {
        new ProcessBuilder("sh", "-c", "kill -s HUP " + process.pid()).start().waitFor();
    }

    /** Ends it with SIGKILL, so that it forgets every session and message. */
    public void kill() {
        if (process != null) {
            process.destroyForcibly().onExit().join();
        }
    }

    /** Kills it if it runs, and starts it again on the same port. */
    public void restart() throws IOException, InterruptedException {
        kill();
        process = new ProcessBuilder(program.toString(), "-c", configuration.toString())
                .redirectErrorStream(true)
                .redirectOutput(Redirect.appendTo(log.toFile()))
                .start();
        Await.until("Mosquitto listens", () -> {
            if (!process.isAlive()) {
                throw new AssertionError("Mosquitto ended:\n" + log());
            }
            new Socket(InetAddress.getLoopbackAddress(), port).close();
            return true;
        });
    }

    @Override
    public void close() {
        kill();
    }
}
