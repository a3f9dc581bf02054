package dev.pith.agent.sensor.modbus;

import dev.pith.agent.sensor.serial.PortSettings;
import dev.pith.io.settings.Settings;
import dev.pith.io.settings.Spelling;
import java.io.IOException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.stream.Stream;

/** Where requests go. */
interface Endpoint {
    /** The host and port, or the serial device. */
    String name();

    /** What to check when nothing answers. */
    String advice();

    Wire open(Duration timeout) throws IOException;

    static Endpoint read(Settings table) {
        boolean serial = table.has("serial");
        if (!table.has("host") && !serial) {
            throw table.missing(Stream.of("serial", "host")
                    .filter(key -> table.keys().stream().anyMatch(given -> Spelling.alike(given, key)))
                    .findFirst()
                    .orElse("host or serial"));
        }
        if (table.has("host") && serial) {
            throw table.error("serial", "is given beside host. Keep one of them.");
        }
        if (serial) {
            return new Rtu(PortSettings.read(table));
        }
        return new Tcp(
                table.requiredString("host"), table.integer("port", 1, 65_535).orElse(502));
    }

    record Tcp(String host, int port) implements Endpoint {
        @Override
        public String name() {
            return host + ":" + port;
        }

        @Override
        public String advice() {
            return "Check the host, the port and unit-id.";
        }

        @Override
        public Wire open(Duration timeout) throws IOException {
            try {
                return new TcpWire(host, port, timeout);
            } catch (IOException e) {
                String cause = e instanceof UnknownHostException ? "no such host" : e.getMessage();
                throw new IOException("Cannot open " + name() + " (" + cause + "). " + advice(), e);
            }
        }
    }

    record Rtu(PortSettings port) implements Endpoint {
        @Override
        public String name() {
            return port.device().toString();
        }

        @Override
        public String advice() {
            return "Check baud, parity and unit-id, and try swapping the A and B wires.";
        }

        @Override
        public Wire open(Duration timeout) throws IOException {
            return new RtuWire(port, timeout);
        }
    }
}
