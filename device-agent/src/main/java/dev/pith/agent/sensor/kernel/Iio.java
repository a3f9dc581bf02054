package dev.pith.agent.sensor.kernel;

import dev.pith.agent.sensor.board.KernelFile;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The attributes of an industrial I/O device, as the kernel's Documentation/ABI/testing/sysfs-bus-iio names them. */
final class Iio {
    /** The groups are the channel's name, its type, and whether the kernel has already scaled the value. */
    private static final Pattern INPUT = Pattern.compile("in_(([a-z]+).*)_(input|raw)");

    /** With more places than this, a large value would not fit 64 bits. */
    private static final int MAX_OFFSET_PLACES = 12;

    private Iio() {}

    static List<Attribute> attributes(Path device) throws IOException {
        IioUnits units = new IioUnits(namesOf(device));
        List<Attribute> attributes = new ArrayList<>();
        for (Path file : KernelFile.list(device, "in_*")) {
            Matcher parts = INPUT.matcher(String.valueOf(file.getFileName()));
            if (!parts.matches()) {
                continue;
            }
            String name = parts.group(1);
            String type = parts.group(2);
            if (parts.group(3).equals("input")) {
                Quantity quantity = units.scaled(name, type, () -> number(file).doubleValue());
                attributes.add(new Attribute(name, quantity.unit(), file, quantity.step(), BigDecimal.ZERO));
            } else if (!Files.exists(device.resolve("in_" + name + "_input"))) {
                attributes.add(raw(file, name, type, units));
            }
        }
        return attributes;
    }

    private static List<String> namesOf(Path device) throws IOException {
        Path driver = device.resolve("../driver");
        return List.of(
                KernelFile.text(device.resolve("name")).orElse(""),
                Files.exists(driver) ? String.valueOf(driver.toRealPath().getFileName()) : "");
    }

    /** A raw value means {@code (raw + offset) * scale}. Without a scale it is a bare count. */
    private static Attribute raw(Path file, String name, String type, IioUnits units) throws IOException {
        Optional<BigDecimal> scale = property(file, name, type, "scale");
        Quantity quantity = scale.isPresent() ? units.scaled(name, type, scale.get()::doubleValue) : IioUnits.BARE;
        BigDecimal step = quantity.step().multiply(scale.orElse(BigDecimal.ONE));
        BigDecimal given = property(file, name, type, "offset").orElse(BigDecimal.ZERO);
        BigDecimal offset = given.multiply(units.isScaledOffset(given) ? quantity.step() : step)
                .setScale(MAX_OFFSET_PLACES, RoundingMode.HALF_EVEN);
        return new Attribute(name, quantity.unit(), file, step, offset);
    }

    /** A property belongs to one channel, or is shared by all of its type; differential channels share their own. */
    private static Optional<BigDecimal> property(Path file, String name, String type, String property)
            throws IOException {
        for (String owner : List.of(name, name.contains("-") ? type + "-" + type : type, type)) {
            Path path = file.resolveSibling("in_" + owner + "_" + property);
            if (Files.exists(path)) {
                return Optional.of(number(path));
            }
        }
        return Optional.empty();
    }

    private static BigDecimal number(Path file) throws IOException {
        try (KernelFile text = new KernelFile(file)) {
            text.refresh();
            return BigDecimal.valueOf(text.nextNumber(), text.places());
        } catch (IOException e) {
            throw new IOException("Cannot read " + e.getMessage() + ". Check the sensor's wires.", e);
        }
    }
}
