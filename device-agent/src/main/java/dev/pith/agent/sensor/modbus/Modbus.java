package dev.pith.agent.sensor.modbus;

import dev.pith.agent.sensor.Input;
import dev.pith.agent.sensor.Periods;
import dev.pith.io.settings.Settings;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Makes the Modbus inputs of one agent, so that those on one serial port or TCP gateway share a connection. */
public final class Modbus {
    /** Two time-outs of this length end before a read counts as blocked. */
    private static final Duration LONGEST_TIMEOUT = Duration.ofSeconds(4);

    private final Map<String, Line> lines = new HashMap<>();

    public Input configure(Settings table) {
        Line line = line(table);
        int unitId = table.integer("unit-id", 0, 255).orElse(1);
        Point.Defaults defaults = Point.Defaults.read(table);
        Duration period = Periods.read(table, Duration.ofSeconds(10), Duration.ofMillis(10));
        Settings named = table.table("channels");
        List<Point> points = named.keys().stream()
                .map(name -> new Point(named, name, defaults))
                .toList();
        if (points.isEmpty()) {
            throw table.missing("channels");
        }
        Device device = new Device(line, unitId, points);
        return Input.polled(period, () -> device)
                .exclusiveIf(table.has("serial"))
                .withKnownChannels(points.size());
    }

    private Line line(Settings table) {
        Endpoint endpoint = Endpoint.read(table);
        Duration timeout = table.duration("timeout").orElse(Duration.ofSeconds(1));
        if (timeout.toMillis() < 1 || timeout.compareTo(LONGEST_TIMEOUT) > 0) {
            throw table.error("timeout", "must be from \"1ms\" to \"" + LONGEST_TIMEOUT.toSeconds() + "s\".");
        }
        Line wanted = new Line(endpoint, timeout, System::nanoTime);
        Line shared = lines.computeIfAbsent(endpoint.name(), name -> wanted);
        if (!shared.isSetUpAs(wanted)) {
            throw table.error("Another input uses " + endpoint.name() + " with another baud, parity, stop-bits or "
                    + "timeout. Give both the same.");
        }
        return shared;
    }
}
