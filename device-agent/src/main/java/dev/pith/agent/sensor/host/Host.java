package dev.pith.agent.sensor.host;

import dev.pith.agent.sensor.Input;
import dev.pith.agent.sensor.Periods;
import dev.pith.agent.sensor.Readings;
import dev.pith.agent.sensor.Sensor;
import dev.pith.agent.sensor.board.Board;
import dev.pith.agent.sensor.board.KernelFile;
import dev.pith.codec.frame.Channel;
import dev.pith.io.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads what Linux says of the machine. */
public final class Host implements Sensor {
    static final Channel LOAD = Channel.ofDecimal("load", "", 2);

    private static final List<Channel> WITH_TEMPERATURE = List.of(
            LOAD,
            Channel.ofInteger("memory_available", "KiB"),
            Channel.ofInteger("network_received", "B"),
            Channel.ofInteger("network_sent", "B"),
            Channel.ofDecimal("cpu_temperature", "°C", 3));
    private static final List<Channel> WITHOUT_TEMPERATURE = WITH_TEMPERATURE.subList(0, 4);

    /** Each interface's line has eight counters for receiving, bytes first, and then those for sending. */
    private static final int RECEIVE_COUNTERS = 8;

    private final KernelFile load;
    private final KernelFile memory;
    private final KernelFile network;
    private final @Nullable KernelFile temperature;

    private Host(Board board) throws IOException {
        load = new KernelFile(board.file("proc/loadavg"));
        memory = new KernelFile(board.file("proc/meminfo"));
        network = new KernelFile(board.file("proc/net/dev"));
        temperature = cpuThermometer(board).map(KernelFile::new).orElse(null);
    }

    public static Input configure(Settings table, Board board) {
        return Input.polled(
                Periods.read(table, Duration.ofSeconds(1), Duration.ofMillis(10)),
                () -> Files.exists(board.file("proc/loadavg")) ? new Host(board) : new PortableHost());
    }

    private static Optional<Path> cpuThermometer(Board board) throws IOException {
        return KernelFile.list(board.file("sys/class/thermal"), "thermal_zone*").stream()
                .filter(zone -> KernelFile.text(zone.resolve("type"))
                        .filter(type -> type.matches("(?i).*(cpu|soc|pkg|bcm).*"))
                        .isPresent())
                .map(zone -> zone.resolve("temp"))
                .filter(file -> KernelFile.text(file).isPresent())
                .findFirst();
    }

    @Override
    public void read(Readings out) throws IOException {
        out.row(temperature == null ? WITHOUT_TEMPERATURE : WITH_TEMPERATURE);
        load.refresh();
        out.setLong(0, load.nextNumber()); // The kernel always prints two places.
        memory.refresh();
        if (memory.skipPast("MemAvailable:")) {
            out.setLong(1, memory.nextNumber());
        }
        readNetwork(out);
        if (temperature != null) {
            temperature.refresh();
            out.setLong(4, temperature.nextNumber());
        }
    }

    private void readNetwork(Readings out) throws IOException {
        long received = 0;
        long sent = 0;
        network.refresh();
        while (network.skipPast(":")) {
            if (!network.follows(" lo:")) {
                received += network.nextNumber();
                for (int counter = 1; counter < RECEIVE_COUNTERS; counter++) {
                    network.nextNumber();
                }
                sent += network.nextNumber();
            }
        }
        out.setLong(2, received);
        out.setLong(3, sent);
    }

    @Override
    public void close() throws IOException {
        load.close();
        memory.close();
        network.close();
        if (temperature != null) {
            temperature.close();
        }
    }
}
