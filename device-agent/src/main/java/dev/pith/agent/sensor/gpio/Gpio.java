package dev.pith.agent.sensor.gpio;

import dev.pith.agent.sensor.Input;
import dev.pith.agent.sensor.Periods;
import dev.pith.agent.sensor.Readings;
import dev.pith.agent.sensor.Sensor;
import dev.pith.agent.sensor.board.Board;
import dev.pith.agent.sensor.board.GpioPin;
import dev.pith.agent.sensor.board.KeptCounts;
import dev.pith.codec.frame.Channel;
import dev.pith.io.settings.Settings;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reports the level of some pins and the running count of pulses on others. Edges are counted between ticks too. */
public final class Gpio implements Sensor {
    private static final int LAST_PIN = 53;

    private final List<Channel> channels;
    private final List<GpioPin> pins;

    /** The channels before this one are levels, and the rest are counts. */
    private final int firstCounter;

    /** Absent if the counts start from 0 with the agent. */
    private final @Nullable KeptCounts kept;

    private long lostEdges;

    private Gpio(List<Channel> channels, List<GpioPin> pins, int firstCounter, @Nullable KeptCounts kept) {
        this.channels = channels;
        this.pins = pins;
        this.firstCounter = firstCounter;
        this.kept = kept;
    }

    public static Input configure(Settings table, Board board) {
        GpioPin.Pull pull = table.choice("pull", GpioPin.Pull.class).orElse(GpioPin.Pull.UP);
        Duration debounce = table.duration("debounce").orElse(Duration.ofMillis(1));
        Duration period = Periods.read(table, Duration.ofSeconds(1), Duration.ofMillis(1));
        KeptCounts kept = table.bool("keep-counts").orElse(false) ? board.keptCounts() : null;
        Settings levels = table.table("levels");
        Settings pulses = table.table("pulses");

        List<Channel> channels = new ArrayList<>();
        List<GpioPin.Wiring> wirings = new ArrayList<>();
        for (Settings named : List.of(levels, pulses)) {
            for (String name : named.keys()) {
                if (channels.stream().anyMatch(channel -> channel.name().equals(name))) {
                    throw named.error(name, "is also the name of a level. Rename one.");
                }
                channels.add(Channel.ofInteger(name, ""));
                wirings.add(new GpioPin.Wiring(named.integer(name, 0, LAST_PIN).orElseThrow(), pull, debounce));
            }
        }
        if (channels.isEmpty()) {
            table.rejectUnknownKeys();
            throw table.error("Name some pins, as in levels = { door = 17 } or pulses = { rain = 27 }.");
        }
        int firstCounter = levels.keys().size();
        return Input.polled(period, () -> {
                    List<GpioPin> pins = new ArrayList<>();
                    for (GpioPin.Wiring wiring : wirings) {
                        pins.add(board.gpio(wiring));
                    }
                    return new Gpio(channels, pins, firstCounter, kept);
                })
                .withLevels(levels.keys());
    }

    @Override
    public void read(Readings out) throws IOException {
        out.row(channels);
        long lost = 0;
        for (int channel = 0; channel < pins.size(); channel++) {
            GpioPin pin = pins.get(channel);
            boolean high = pin.isHigh();
            if (channel < firstCounter) {
                out.setLong(channel, high ? 1 : 0);
            } else {
                out.setLong(channel, kept == null ? pin.pulses() : kept.total(pin.number(), pin.pulses()));
                lost += pin.lostEdges();
            }
        }
        if (lost > lostEdges) {
            lostEdges = lost;
            out.fault("Edges came faster than they could be read, so a count is too low. Check the pin for noise.");
        }
    }

    /** Keeps the pulses since the last tick, which no row has shown. */
    @Override
    public void close() {
        if (kept != null) {
            for (GpioPin pin : pins.subList(firstCounter, pins.size())) {
                kept.total(pin.number(), pin.pulses());
            }
        }
    }
}
