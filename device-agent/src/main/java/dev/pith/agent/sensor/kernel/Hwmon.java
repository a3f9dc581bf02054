package dev.pith.agent.sensor.kernel;

import dev.pith.agent.sensor.board.KernelFile;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The attributes of a hardware monitor, as the kernel's Documentation/hwmon/sysfs-interface.rst names them. */
final class Hwmon {
    private static final Pattern INPUT = Pattern.compile("(([a-z]+)\\d+)_input");
    private static final Map<String, Quantity> QUANTITIES = Map.of(
            "temp", new Quantity("°C", 3),
            "humidity", new Quantity("%", 3),
            "in", new Quantity("V", 3),
            "curr", new Quantity("A", 3),
            "power", new Quantity("W", 6),
            "energy", new Quantity("J", 6),
            "fan", new Quantity("rpm", 0),
            "freq", new Quantity("Hz", 0));

    private Hwmon() {}

    static List<Attribute> attributes(Path device) throws IOException {
        List<Attribute> attributes = new ArrayList<>();
        for (Path file : KernelFile.list(device, "*_input")) {
            Matcher name = INPUT.matcher(String.valueOf(file.getFileName()));
            Quantity quantity = name.matches() ? QUANTITIES.get(name.group(2)) : null;
            if (quantity != null) {
                attributes.add(new Attribute(name.group(1), quantity.unit(), file, quantity.step(), BigDecimal.ZERO));
            }
        }
        return attributes;
    }
}
