package dev.pith.agent.sensor.mcp3008;

import dev.pith.agent.sensor.Input;
import dev.pith.agent.sensor.Periods;
import dev.pith.agent.sensor.Readings;
import dev.pith.agent.sensor.Scaling;
import dev.pith.agent.sensor.Sensor;
import dev.pith.agent.sensor.board.Board;
import dev.pith.agent.sensor.board.SpiDevice;
import dev.pith.codec.frame.Channel;
import dev.pith.io.settings.Settings;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Converts the chosen inputs one after another, each against ground. */
public final class Mcp3008 implements Sensor {
    /** The chip takes 1.35 MHz at 2.7 V, and more at a higher supply. */
    private static final int CLOCK_HERTZ = 1_000_000;

    private static final int PINS = 8;
    private static final int START_BIT = 0x01;
    private static final int SINGLE_ENDED = 0x80;
    private static final int NULL_BIT = 0x04;

    private record Plan(List<Channel> channels, List<Integer> pins, Scaling scaling) {}

    private final SpiDevice chip;
    private final Plan plan;

    // The start bit ends the first byte, so that the ten bits of the result end the third.
    private final byte[] request = {START_BIT, 0, 0};
    private final byte[] reply = new byte[3];

    private Mcp3008(SpiDevice chip, Plan plan) {
        this.chip = chip;
        this.plan = plan;
    }

    public static Input configure(Settings table, Board board) {
        int bus = table.integer("bus", 0, 6).orElse(0);
        int chipSelect = table.integer("chip-select", 0, 2).orElse(0);
        double reference = table.number("reference-volts").orElse(3.3);
        if (reference < 0.25 || reference > 5.5) {
            throw table.error("reference-volts", "must be the voltage at the VREF pin, from 0.25 to 5.5.");
        }
        Settings named = table.table("channels");
        Map<String, Integer> pins = new LinkedHashMap<>();
        named.keys()
                .forEach(name -> pins.put(name, named.integer(name, 0, PINS - 1).orElseThrow()));
        if (pins.isEmpty()) {
            IntStream.range(0, PINS).forEach(pin -> pins.put("ch" + pin, pin));
        }
        Scaling scaling = Scaling.of(Scaling.step(reference, 1024));
        Plan plan = new Plan(
                pins.keySet().stream().map(name -> scaling.channel(name, "V")).toList(),
                List.copyOf(pins.values()),
                scaling);
        return Input.polled(
                Periods.read(table, Duration.ofSeconds(1), Duration.ofNanos(200_000)),
                () -> new Mcp3008(board.spi(bus, chipSelect, CLOCK_HERTZ), plan));
    }

    @Override
    public void read(Readings out) throws IOException {
        out.row(plan.channels());
        for (int channel = 0; channel < plan.pins().size(); channel++) {
            request[1] = (byte) (SINGLE_ENDED | plan.pins().get(channel) << 4);
            chip.transfer(request, reply);
            if ((reply[1] & NULL_BIT) != 0) {
                throw new IOException("No MCP3008 answers on SPI. Check its supply, and DOUT to MISO.");
            }
            out.setLong(channel, plan.scaling().steps((reply[1] & 0x03) << 8 | (reply[2] & 0xFF)));
        }
    }

    @Override
    public void close() {
        chip.close();
    }
}
