package dev.pith.agent.sensor.board;

import dev.pith.agent.sensor.FakeTicker;
import dev.pith.agent.sensor.Input;
import dev.pith.agent.sensor.Sensor;
import dev.pith.io.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.BiFunction;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** The start of each driver's test: a Pi with nothing plugged in, on a clock that does not make the test wait. */
public abstract class OnEmulatedPi {
    protected final FakeTicker ticker = new FakeTicker();
    protected EmulatedPi pi;

    @BeforeEach
    final void boot(@TempDir Path root) throws IOException {
        pi = new EmulatedPi(root, ticker);
    }

    protected Sensor open(BiFunction<Settings, Board, Input> type, Settings table)
            throws IOException, InterruptedException {
        return type.apply(table, pi.board).opener().open();
    }
}
