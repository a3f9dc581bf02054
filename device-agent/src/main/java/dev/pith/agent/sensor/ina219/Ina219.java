package dev.pith.agent.sensor.ina219;

import dev.pith.agent.sensor.Input;
import dev.pith.agent.sensor.Periods;
import dev.pith.agent.sensor.Readings;
import dev.pith.agent.sensor.Scaling;
import dev.pith.agent.sensor.Sensor;
import dev.pith.agent.sensor.Ticker;
import dev.pith.agent.sensor.board.Board;
import dev.pith.agent.sensor.board.I2cDevice;
import dev.pith.agent.sensor.board.I2cPlace;
import dev.pith.codec.frame.Channel;
import dev.pith.io.settings.Settings;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;

/**
 * Triggers one conversion of the shunt and the bus a tick. Current and power are worked out here from those two, since
 * the chip's own registers for them are coarser and fall to zero when a dip in its supply clears the calibration.
 */
public final class Ina219 implements Sensor {
    private static final int CONFIG = 0;
    private static final int SHUNT_VOLTAGE = 1;
    private static final int BUS_VOLTAGE = 2;

    private static final int CONFIG_AT_POWER_ON = 0x399F;

    /** As at power-on (32 V, 320 mV, 12 bits), but triggered. Writing it clears the ready flag. */
    private static final int CONFIG_TRIGGERED = 0x399B;

    private static final int READY = 0x02;
    private static final int CONVERSION_MICROS = 2 * 586;
    private static final int MAX_POLLS = 20;
    private static final double SHUNT_STEP_VOLTS = 10e-6;
    private static final BigDecimal BUS_STEP_VOLTS = new BigDecimal("0.004");

    private record Plan(List<Channel> channels, Scaling volts, Scaling amperes, Scaling watts) {}

    private final I2cDevice chip;
    private final Ticker ticker;
    private final Plan plan;

    private Ina219(I2cDevice chip, Ticker ticker, Plan plan) {
        this.chip = chip;
        this.ticker = ticker;
        this.plan = plan;
    }

    public static Input configure(Settings table, Board board) {
        double ohms = table.number("shunt-ohms").orElse(0.1);
        if (ohms < 1e-5 || ohms > 1000) {
            throw table.error("shunt-ohms", "must be from 0.00001 to 1000. A shunt marked R100 has 0.1.");
        }
        BigDecimal ampereStep = Scaling.step(SHUNT_STEP_VOLTS, ohms);
        Scaling volts = Scaling.of(BUS_STEP_VOLTS);
        Scaling amperes = Scaling.of(ampereStep);
        Scaling watts = Scaling.of(ampereStep.multiply(BUS_STEP_VOLTS));
        Plan plan = new Plan(
                List.of(volts.channel("voltage", "V"), amperes.channel("current", "A"), watts.channel("power", "W")),
                volts,
                amperes,
                watts);
        return Input.polled(
                Periods.read(table, Duration.ofSeconds(1), Duration.ofMillis(5)),
                I2cPlace.read(table, 0x40).opener(board, chip -> new Ina219(chip, board.ticker(), plan)));
    }

    /** The chip has no identity register, so this goes by its configuration: the one at power-on, or ours. */
    public static boolean recognises(I2cDevice chip) throws IOException {
        int config = chip.readWord(CONFIG);
        return config == CONFIG_AT_POWER_ON || config == CONFIG_TRIGGERED;
    }

    @Override
    public void read(Readings out) throws IOException, InterruptedException {
        chip.writeWord(CONFIG, CONFIG_TRIGGERED);
        ticker.sleepMicros(CONVERSION_MICROS);
        long bus = awaitBusRegister() >> 3;
        long shunt = (short) chip.readWord(SHUNT_VOLTAGE);
        if (chip.readWord(CONFIG) != CONFIG_TRIGGERED) {
            throw chip.fault("did not keep its settings. Check that it is an INA219, used by nothing else.");
        }
        out.row(plan.channels());
        out.setLong(0, plan.volts().steps(bus));
        out.setLong(1, plan.amperes().steps(shunt));
        out.setLong(2, plan.watts().steps(bus * shunt));
    }

    private int awaitBusRegister() throws IOException, InterruptedException {
        for (int poll = 0; poll < MAX_POLLS; poll++) {
            int register = chip.readWord(BUS_VOLTAGE);
            if ((register & READY) != 0) {
                return register;
            }
            ticker.sleepMicros(200);
        }
        throw chip.fault("did not finish its conversion. Check that it is an INA219.");
    }

    @Override
    public void close() {
        chip.close();
    }
}
