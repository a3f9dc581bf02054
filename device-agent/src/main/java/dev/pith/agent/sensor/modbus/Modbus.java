package dev.pith.agent.sensor.modbus;

import dev.pith.agent.sensor.Input;
import dev.pith.agent.sensor.Periods;
import dev.pith.agent.sensor.Readings;
import dev.pith.agent.sensor.Sensor;
import dev.pith.codec.frame.Channel;
import dev.pith.io.settings.Settings;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Makes the Modbus inputs of one agent, so that those on one serial port or TCP gateway share a connection. */
public final class Modbus {
    /** Two tries at this, and the pause between them, end before a read counts as blocked. */
    private static final Duration LONGEST_TIMEOUT = Duration.ofSeconds(4);

    private final Map<String, Line> lines = new HashMap<>();

    public Input configure(Settings table) {
        Line line = line(table);
        int unitId = table.integer("unit-id", 0, 255).orElse(1);
        Area area = table.choice("table", Area.class).orElse(Area.HOLDING);
        Point.WordOrder order =
                table.choice("word-order", Point.WordOrder.class).orElse(Point.WordOrder.HIGH_FIRST);
        Duration period = Periods.read(table, Duration.ofSeconds(10), Duration.ofMillis(10));
        Settings named = table.table("channels");
        List<Point> points = named.keys().stream()
                .map(name -> new Point(named, name, area, order))
                .toList();
        if (points.isEmpty()) {
            throw table.missing("channels");
        }
        List<Channel> channels = points.stream().map(Point::channel).toList();
        return Input.polled(period, () -> new Device(line, unitId, channels, Block.covering(points)));
    }

    private Line line(Settings table) {
        Endpoint endpoint = Endpoint.read(table);
        Duration timeout = table.duration("timeout").orElse(Duration.ofSeconds(1));
        if (timeout.toMillis() < 1 || timeout.compareTo(LONGEST_TIMEOUT) > 0) {
            throw table.error("timeout", "must be from \"1ms\" to \"" + LONGEST_TIMEOUT.toSeconds() + "s\".");
        }
        Line wanted = new Line(endpoint, timeout);
        Line shared = lines.computeIfAbsent(endpoint.name(), name -> wanted);
        if (!shared.isSetUpAs(wanted)) {
            throw table.error("Another input uses " + endpoint.name() + " with another baud, parity, stop-bits or "
                    + "timeout. Give both the same.");
        }
        return shared;
    }

    private record Device(Line line, int unitId, List<Channel> channels, List<Block> blocks) implements Sensor {
        @Override
        public void read(Readings out) throws IOException {
            out.row(channels);
            for (Block block : blocks) {
                block.read(line, unitId, out);
            }
        }

        @Override
        public void close() {
            line.close();
        }
    }
}
