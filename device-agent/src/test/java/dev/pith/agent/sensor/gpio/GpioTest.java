package dev.pith.agent.sensor.gpio;

import static dev.pith.agent.sensor.Expect.assertFails;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.pi4j.io.gpio.digital.DigitalState;
import com.pi4j.io.gpio.digital.PullResistance;
import dev.pith.agent.sensor.Input;
import dev.pith.agent.sensor.Samples;
import dev.pith.agent.sensor.Sensor;
import dev.pith.agent.sensor.Taken;
import dev.pith.agent.sensor.board.OnEmulatedPi;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GpioTest extends OnEmulatedPi {
    @Test
    void pulsesBetweenTicksAreCountedAndOutliveAReopening() throws Exception {
        Input input = Gpio.configure(Samples.table("gpio", "contacts"), pi.board);
        Sensor sensor = input.opener().open();
        assertEquals(PullResistance.PULL_UP, pi.pins.get(27).config().pull());
        assertEquals(1000, pi.pins.get(27).config().debounce());
        pi.pins.get(27).mockState(DigitalState.HIGH);
        assertEquals("door=0, rain_gauge=0", Taken.from(sensor).text());

        pi.pins.get(17).mockState(DigitalState.HIGH);
        for (int pulse = 0; pulse < 1000; pulse++) {
            pi.pins.get(27).mockState(DigitalState.LOW).mockState(DigitalState.HIGH);
        }
        assertEquals("door=1, rain_gauge=1000", Taken.from(sensor).text());
        sensor.close();
        assertEquals(
                "door=1, rain_gauge=1000", Taken.from(input.opener().open()).text());
    }

    @Test
    void onePinCanGiveItsLevelAndItsRises() throws Exception {
        Sensor sensor = open(Gpio::configure, Samples.toml("pull = 'down'", "levels.on = 4", "pulses.starts = 4"));
        pi.pins.get(4).mockState(DigitalState.HIGH);
        assertEquals("on=1, starts=1", Taken.from(sensor).text());
    }

    @Test
    void aPinThatIsHeldWithOtherSettingsIsAFailure() throws Exception {
        open(Gpio::configure, Samples.toml("levels.a = 4"));
        assertFails(() -> open(Gpio::configure, Samples.toml("levels.b = 4", "pull = 'none'")), "GPIO 4");
    }

    @Test
    void pulsesSinceTheLastTickAreKeptOnClosing(@TempDir Path state) throws Exception {
        pi.board.keptCounts().keepIn(state);
        Sensor sensor = open(Gpio::configure, Samples.toml("pull = 'down'", "keep-counts = true", "pulses.n = 4"));
        pi.pins.get(4).mockState(DigitalState.HIGH);
        sensor.close();
        pi.board.keptCounts().save();
        pi.board.keptCounts().keepIn(state);
        assertEquals(1, pi.board.keptCounts().total(4, 0));
    }
}
