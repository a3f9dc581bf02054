package dev.pith.agent.sensor.board;

import com.pi4j.boardinfo.util.BoardInfoHelper;
import com.pi4j.context.Context;
import com.pi4j.io.gpio.digital.DigitalInput;
import com.pi4j.io.gpio.digital.DigitalInputConfig;
import com.pi4j.io.gpio.digital.DigitalInputProvider;
import com.pi4j.io.i2c.I2CProvider;
import com.pi4j.io.spi.SpiProvider;
import com.pi4j.library.gpiod.internal.GpioDContext;
import com.pi4j.plugin.gpiod.provider.gpio.digital.GpioDDigitalInputProvider;
import com.pi4j.plugin.linuxfs.provider.i2c.LinuxFsI2CProvider;
import com.pi4j.plugin.linuxfs.provider.spi.LinuxFsSpiProviderImpl;

/** The providers that go through the kernel's devices, and so need neither root nor a particular model of Pi. */
final class LinuxDrivers implements Drivers {
    @Override
    public I2CProvider i2c() {
        return LinuxFsI2CProvider.newInstance();
    }

    @Override
    public SpiProvider spi() {
        return new LinuxFsSpiProviderImpl();
    }

    @Override
    public DigitalInputProvider gpio() {
        // Left to the provider, either failure would only be logged, and its cause lost.
        if (!BoardInfoHelper.runningOnRaspberryPi()) {
            throw new IllegalStateException("it does not know this model of Pi");
        }
        GpioDContext.getInstance().initialize();
        return GpioDDigitalInputProvider.newInstance();
    }

    @Override
    public DigitalInput openPin(Context context, DigitalInputConfig config) {
        // Pi4J's listener thread quits at once if it outruns the call that starts it, and no edge is ever reported.
        // Its first step takes this lock, so holding the lock makes it wait.
        synchronized (GpioDContext.getInstance()) {
            return context.create(config);
        }
    }
}
