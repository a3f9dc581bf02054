package dev.pith.agent.sensor.modbus;

import com.ghgande.j2mod.modbus.Modbus;
import com.ghgande.j2mod.modbus.facade.AbstractModbusMaster;
import com.ghgande.j2mod.modbus.facade.ModbusSerialMaster;
import com.ghgande.j2mod.modbus.facade.ModbusTCPMaster;
import com.ghgande.j2mod.modbus.net.AbstractSerialConnection;
import com.ghgande.j2mod.modbus.util.SerialParameters;
import dev.pith.agent.sensor.board.Board;
import dev.pith.io.settings.Settings;
import dev.pith.io.settings.Spelling;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;

/** Where requests go. */
sealed interface Endpoint {
    /** The host and port, or the serial device. */
    String name();

    /** What to check when nothing answers. */
    String advice();

    /** A client that is not yet connected. */
    AbstractModbusMaster master(int timeoutMillis) throws IOException;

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
            return new Rtu(
                    table.path("serial").orElseThrow(),
                    table.integer("baud", 300, 4_000_000).orElse(9600),
                    table.choice("parity", Parity.class).orElse(Parity.NONE),
                    table.integer("stop-bits", 1, 2).orElse(1));
        }
        return new Tcp(
                table.requiredString("host"), table.integer("port", 1, 65_535).orElse(Modbus.DEFAULT_PORT));
    }

    enum Parity {
        NONE,
        EVEN,
        ODD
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
        public AbstractModbusMaster master(int timeoutMillis) {
            return new ModbusTCPMaster(host, port, timeoutMillis, false);
        }
    }

    record Rtu(Path device, int baud, Parity parity, int stopBits) implements Endpoint {
        @Override
        public String name() {
            return device.toString();
        }

        @Override
        public String advice() {
            return "Check baud, parity and unit-id, and try swapping the A and B wires.";
        }

        @Override
        public AbstractModbusMaster master(int timeoutMillis) throws IOException {
            if (!Files.exists(device)) {
                throw new IOException("There is no " + device + ". Plug the adapter in, and see /dev/serial/by-id.");
            }
            if (!Files.isWritable(device)) {
                throw new IOException(Board.notPermitted(device, "dialout"));
            }
            SerialParameters parameters = new SerialParameters();
            parameters.setPortName(device.toRealPath().toString());
            parameters.setEncoding(Modbus.SERIAL_ENCODING_RTU);
            parameters.setBaudRate(baud);
            parameters.setDatabits(8);
            parameters.setParity(parity.name().toLowerCase(Locale.ROOT));
            parameters.setStopbits(
                    stopBits == 1 ? AbstractSerialConnection.ONE_STOP_BIT : AbstractSerialConnection.TWO_STOP_BITS);
            return new ModbusSerialMaster(parameters, timeoutMillis);
        }
    }
}
