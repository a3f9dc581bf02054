package dev.pith.agent.sensor.board;

import com.pi4j.context.Context;
import com.pi4j.io.gpio.digital.DigitalInput;
import com.pi4j.io.gpio.digital.DigitalInputConfig;
import com.pi4j.io.gpio.digital.DigitalInputProvider;
import com.pi4j.io.i2c.I2CProvider;
import com.pi4j.io.spi.SpiProvider;

/** The Pi4J providers behind a {@link Board}. They are named outright: left to choose, Pi4J falls back on mocks. */
interface Drivers {
    I2CProvider i2c();

    SpiProvider spi();

    DigitalInputProvider gpio();

    default DigitalInput openPin(Context context, DigitalInputConfig config) {
        return context.create(config);
    }
}
