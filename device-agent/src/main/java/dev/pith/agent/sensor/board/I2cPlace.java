package dev.pith.agent.sensor.board;

import dev.pith.agent.sensor.Input;
import dev.pith.io.settings.Settings;

/** Where a chip sits, from the {@code bus} and {@code address} settings that all I2C inputs share. */
public record I2cPlace(int bus, int address) {
    /** The bus on pins 3 and 5 of every Pi. */
    public static final int HEADER_BUS = 1;

    public static final int FIRST_ADDRESS = 0x08;
    public static final int LAST_ADDRESS = 0x77;

    public static I2cPlace read(Settings table, int usualAddress) {
        return new I2cPlace(
                table.integer("bus", 0, 255).orElse(HEADER_BUS),
                table.integer("address", FIRST_ADDRESS, LAST_ADDRESS).orElse(usualAddress));
    }

    public Input.Opener opener(Board board, I2cDevice.Driver driver) {
        return () -> board.i2c(bus, address).drive(driver);
    }
}
