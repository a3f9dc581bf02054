package dev.pith.agent.sensor.kernel;

import static java.util.Map.entry;

import dev.pith.agent.sensor.board.KernelFile;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The attributes of an industrial I/O device, as the kernel's Documentation/ABI/testing/sysfs-bus-iio names them. */
final class Iio {
    /** The groups are the channel's name, its type, and whether the kernel has already scaled the value. */
    private static final Pattern INPUT = Pattern.compile("in_(([a-z]+).*)_(input|raw)");

    private static final Quantity UNKNOWN = new Quantity("", 0);
    private static final Map<String, Quantity> QUANTITIES = Map.ofEntries(
            entry("temp", new Quantity("°C", 3)),
            entry("humidityrelative", new Quantity("%", 3)),
            entry("voltage", new Quantity("V", 3)),
            entry("current", new Quantity("A", 3)),
            entry("power", new Quantity("W", 3)),
            entry("pressure", new Quantity("kPa", 0)),
            entry("accel", new Quantity("m/s²", 0)),
            entry("anglvel", new Quantity("rad/s", 0)),
            entry("magn", new Quantity("G", 0)),
            entry("illuminance", new Quantity("lx", 0)),
            entry("distance", new Quantity("m", 0)),
            entry("resistance", new Quantity("Ω", 0)),
            entry("concentration", new Quantity("%", 0)),
            entry("massconcentration", new Quantity("µg/m³", 0)));

    /** With more places than this, a large value would not fit 64 bits. */
    private static final int MAX_OFFSET_PLACES = 12;

    private Iio() {}

    static List<Attribute> attributes(Path device) throws IOException {
        List<Attribute> attributes = new ArrayList<>();
        for (Path file : KernelFile.list(device, "in_*")) {
            Matcher parts = INPUT.matcher(String.valueOf(file.getFileName()));
            if (!parts.matches()) {
                continue;
            }
            String name = parts.group(1);
            Quantity quantity = QUANTITIES.getOrDefault(parts.group(2), UNKNOWN);
            if (parts.group(3).equals("input")) {
                attributes.add(new Attribute(name, quantity.unit(), file, quantity.step(), BigDecimal.ZERO));
            } else if (!Files.exists(device.resolve("in_" + name + "_input"))) {
                attributes.add(raw(file, name, parts.group(2), quantity));
            }
        }
        return attributes;
    }

    /** A raw value means {@code (raw + offset) * scale}. Without a scale it is a bare count. */
    private static Attribute raw(Path file, String name, String type, Quantity quantity) throws IOException {
        Optional<BigDecimal> scale = property(file, name, type, "scale");
        BigDecimal step = scale.map(quantity.step()::multiply).orElse(BigDecimal.ONE);
        BigDecimal offset = property(file, name, type, "offset")
                .orElse(BigDecimal.ZERO)
                .multiply(step)
                .setScale(MAX_OFFSET_PLACES, RoundingMode.HALF_EVEN);
        return new Attribute(name, scale.isPresent() ? quantity.unit() : "", file, step, offset);
    }

    /** A property belongs to one channel, or is shared by all of its type; differential channels share their own. */
    private static Optional<BigDecimal> property(Path file, String name, String type, String property)
            throws IOException {
        for (String owner : List.of(name, name.contains("-") ? type + "-" + type : type, type)) {
            Path path = file.resolveSibling("in_" + owner + "_" + property);
            if (Files.exists(path)) {
                try (KernelFile text = new KernelFile(path)) {
                    text.refresh();
                    return Optional.of(BigDecimal.valueOf(text.nextNumber(), text.places()));
                }
            }
        }
        return Optional.empty();
    }
}
