package dev.pith.bench.fleet;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pith.bench.data.Recording;
import dev.pith.io.cli.UserException;
import java.io.IOException;
import java.util.List;

/** Asks the gateway's HTTP API what it holds, so that "nothing lost" does not rest on its acks alone. */
final class Audit {
    private static final int DEVICES_READ_BACK = 20;

    private Audit() {}

    /**
     * Throws unless the gateway counts as many rows as the devices sealed, and gives back a sample of devices exactly.
     *
     * @param devices all that it has heard from, each acknowledged in full
     * @return what was checked, in words
     */
    static String check(MeasuredGateway gateway, List<SimulatedDevice> devices, DeviceLoad traffic)
            throws IOException, InterruptedException {
        long sealed = devices.stream()
                .mapToLong(device -> device.encoded().rowsBefore(device.sealed()))
                .sum();
        long stored = new ObjectMapper()
                .readTree(gateway.get("/api/v1/fleet"))
                .path("rows")
                .asLong();
        if (stored != sealed) {
            throw new UserException("The gateway acknowledged " + sealed + " rows, but holds " + stored
                    + ". This is a fault in Pith: please report it.");
        }
        int sample = Math.min(DEVICES_READ_BACK, devices.size());
        for (int i = 0; i < sample; i++) {
            SimulatedDevice device = devices.get(i * devices.size() / sample);
            Recording sent = device.encoded().signal().head(device.flushes() * traffic.rowsPerFrame());
            String route = "/api/v1/devices/" + device.name() + "/streams/" + sent.name() + "/rows?format=csv";
            if (!holds(gateway.get(route), sent)) {
                throw new UserException("The rows of " + device.name()
                        + " did not come back as they were sent. This is a fault in Pith: please report it.");
            }
        }
        return "none; " + sample + " devices read back exact";
    }

    /** Whether the CSV is a header and then exactly these rows. */
    static boolean holds(String csv, Recording sent) {
        List<String> lines = csv.lines().skip(1).toList();
        Recording read = sent.blank(lines.size());
        for (int row = 0; row < lines.size(); row++) {
            String[] cells = lines.get(row).split(",");
            if (cells.length != 1 + sent.channels()) {
                return false;
            }
            try {
                read.times()[row] = Long.parseLong(cells[0]);
                for (int channel = 0; channel < sent.channels(); channel++) {
                    read.values(channel)[row] = Double.parseDouble(cells[1 + channel]);
                }
            } catch (NumberFormatException e) {
                return false;
            }
        }
        return read.rows() == sent.rows() && sent.matches(0, read, sent.rows());
    }
}
