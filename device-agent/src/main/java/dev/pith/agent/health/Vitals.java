package dev.pith.agent.health;

import dev.pith.agent.recorder.StreamWriter;
import dev.pith.agent.sensor.board.Board;
import dev.pith.agent.sensor.board.Firmware;
import dev.pith.codec.frame.Channel;
import java.nio.file.Path;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The machine's part of the health stream. Its values seldom change, so they cost next to nothing to send. */
public final class Vitals {
    private static final Logger LOG = LoggerFactory.getLogger(Vitals.class);
    private static final List<Channel> OF_A_PI = List.of(
            Channel.ofInteger("disk_free", "MB"),
            Channel.ofInteger("under_voltage", ""),
            Channel.ofInteger("throttled", ""));

    private final Path state;
    private final Firmware firmware;
    private final boolean isPi;
    private boolean warned;

    public Vitals(Board board, Path state) {
        this.state = state;
        this.firmware = new Firmware(board);
        this.isPi = firmware.isPresent();
    }

    List<Channel> channels() {
        return isPi ? OF_A_PI : OF_A_PI.subList(0, 1);
    }

    /** Call it about once a second, so that a short dip of the supply is not missed. */
    void watch() {
        firmware.watch();
    }

    /** Sets its channels, which start at {@code first}, to the worst since the last row. */
    void set(StreamWriter writer, int first) {
        writer.setLong(first, twoDigits(state.toFile().getUsableSpace() / 1_000_000));
        if (isPi) {
            Firmware.Trouble trouble = firmware.take();
            trouble.underVoltage().ifPresent(flag -> writer.setLong(first + 1, flag));
            trouble.throttled().ifPresent(flag -> writer.setLong(first + 2, flag));
            if (!warned && trouble.underVoltage().orElse(0) == 1) {
                warned = true;
                LOG.warn("The supply's voltage has been too low. Use a stronger supply, or a shorter cable.");
            }
        }
    }

    /** Rounds down, as from 27,654 to 27,000. */
    static long twoDigits(long number) {
        return number < 100 ? number : 10 * twoDigits(number / 10);
    }
}
