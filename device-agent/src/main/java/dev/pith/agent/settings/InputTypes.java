package dev.pith.agent.settings;

import dev.pith.agent.sensor.Input;
import dev.pith.agent.sensor.ads1115.Ads1115;
import dev.pith.agent.sensor.bme280.Bme280;
import dev.pith.agent.sensor.board.Board;
import dev.pith.agent.sensor.ds18b20.Ds18b20;
import dev.pith.agent.sensor.gpio.Gpio;
import dev.pith.agent.sensor.host.Host;
import dev.pith.agent.sensor.ina219.Ina219;
import dev.pith.agent.sensor.kernel.Subsystem;
import dev.pith.agent.sensor.lines.Lines;
import dev.pith.agent.sensor.mcp3008.Mcp3008;
import dev.pith.agent.sensor.modbus.Modbus;
import dev.pith.agent.sensor.mpu6050.Mpu6050;
import dev.pith.agent.sensor.mqtt.Subscription;
import dev.pith.agent.sensor.sht.Sht;
import dev.pith.agent.sensor.simulated.Simulated;
import dev.pith.io.cli.UserException;
import dev.pith.io.settings.Settings;
import dev.pith.io.settings.Spelling;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;

/** Every kind of input, by the word that its {@code type} setting gives. */
public final class InputTypes {
    private final Map<String, BiFunction<Settings, Board, Input>> types = new TreeMap<>();
    private final Board board;

    public InputTypes(Board board) {
        this.board = board;
        // A method reference would load its driver, whether or not the device has such an input.
        Modbus modbus = new Modbus();
        types.put("ads1115", (table, on) -> Ads1115.configure(table, on));
        types.put("bme280", (table, on) -> Bme280.configure(table, on));
        types.put("bmp280", (table, on) -> Bme280.configure(table, on));
        types.put("ds18b20", (table, on) -> Ds18b20.configure(table, on));
        types.put("gpio", (table, on) -> Gpio.configure(table, on));
        types.put("host", (table, on) -> Host.configure(table, on));
        types.put("hwmon", (table, on) -> Subsystem.HWMON.configure(table, on));
        types.put("iio", (table, on) -> Subsystem.IIO.configure(table, on));
        types.put("ina219", (table, on) -> Ina219.configure(table, on));
        types.put("lines", new Lines(System.in)::configure);
        types.put("mcp3008", (table, on) -> Mcp3008.configure(table, on));
        types.put("modbus", (table, unused) -> modbus.configure(table));
        types.put("mpu6050", (table, on) -> Mpu6050.configure(table, on));
        types.put("mqtt", (table, on) -> Subscription.configure(table, on));
        types.put("sht3x", (table, on) -> Sht.Family.SHT3X.configure(table, on));
        types.put("sht4x", (table, on) -> Sht.Family.SHT4X.configure(table, on));
        types.put("simulated", (table, on) -> Simulated.configure(table, on));
    }

    Set<String> names() {
        return types.keySet();
    }

    /** The input that {@code [input.NAME]} describes. Without a type, the name is the type. */
    public Input configure(String name, Settings table) {
        Optional<String> given = table.string("type");
        String type = given.orElse(name).toLowerCase(Locale.ROOT);
        BiFunction<Settings, Board, Input> maker = types.get(type);
        if (maker == null) {
            String advice =
                    "The nearest type is \"" + Spelling.nearest(type, names()).orElseThrow() + "\", and all are "
                            + String.join(", ", names()) + ".";
            throw given.isPresent()
                    ? table.error("type", "is not a type of input. " + advice)
                    : new UserException(table.missing("type").getMessage() + " " + advice);
        }
        try {
            return maker.apply(table, board);
        } catch (IllegalArgumentException badName) {
            throw table.error(String.valueOf(badName.getMessage()));
        }
    }
}
