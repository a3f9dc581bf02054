package dev.pith.agent.sensor.kernel;

import static java.util.Map.entry;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoublePredicate;

/** What the numbers of an IIO channel count: what the ABI lays down, unless the driver is known to depart from it. */
final class IioUnits {
    /** A channel's scale, or its present value if the kernel has scaled it already. */
    @FunctionalInterface
    interface Magnitude {
        double read() throws IOException;
    }

    /**
     * A driver's own unit for a kind of channel. Kernels mend these in time, so where the mended number cannot be
     * mistaken for the old one, {@code shows} tells by the magnitude which of them this is.
     */
    private record Departure(Set<String> drivers, String kind, Quantity quantity, DoublePredicate shows) {}

    static final Quantity BARE = new Quantity("", 0);

    /** The ABI has all gases in percent. */
    private static final Map<String, Quantity> ABI = Map.ofEntries(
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
            entry("co2", new Quantity("ppm", -4)),
            entry("voc", new Quantity("ppb", -7)),
            entry("massconcentration", new Quantity("µg/m³", 0)));

    private static final Set<String> IN_FRACTIONS = Set.of("sgp30", "sgpc3", "ams-iaq-core");
    private static final List<Departure> DEPARTURES = List.of(
            new Departure(Set.of("bme680"), "humidityrelative", new Quantity("%", 0), value -> value <= 100),
            new Departure(Set.of("bme680"), "pressure", new Quantity("kPa", 1), value -> value > 200),
            new Departure(Set.of("hts221", "hdc3020"), "humidityrelative", new Quantity("%", 0), scale -> scale < 0.5),
            new Departure(
                    Set.of("hts221", "hdc3020", "mpl3115", "hp206c"),
                    "temp",
                    new Quantity("°C", 0),
                    scale -> scale < 0.5),
            new Departure(Set.of("sdp500"), "pressure", new Quantity("kPa", 3), scale -> scale > 0.001),
            new Departure(Set.of("tmp006"), "voltage", new Quantity("V", 6), scale -> scale > 0.01),
            new Departure(Set.of("mcp3422"), "voltage", new Quantity("V", 0), scale -> scale <= 0.001),
            new Departure(IN_FRACTIONS, "co2", new Quantity("ppm", -6), any -> true),
            new Departure(IN_FRACTIONS, "voc", new Quantity("ppb", -9), any -> true),
            new Departure(Set.of("sgp40"), "concentration", BARE, any -> true)); // An index from 0 to 500.

    private final Collection<String> drivers;

    /** Takes the names of a device and of its driver, since some devices are named after their address. */
    IioUnits(Collection<String> drivers) {
        this.drivers = drivers;
    }

    /** The quantity of a scaled value, for a channel such as {@code concentration_co2} of type {@code concentration}. */
    Quantity scaled(String channel, String type, Magnitude magnitude) throws IOException {
        String kind = kind(channel, type);
        Optional<Departure> known = DEPARTURES.stream()
                .filter(departure -> departure.kind().equals(kind))
                .filter(departure -> !Collections.disjoint(departure.drivers(), drivers))
                .findFirst();
        return known.isPresent() && known.get().shows().test(Math.abs(magnitude.read()))
                ? known.get().quantity()
                : ABI.getOrDefault(kind, BARE);
    }

    /** Whether an offset is to be added after the scale. The ABI adds it before. */
    boolean isScaledOffset(BigDecimal offset) {
        return drivers.contains("icp10100") && offset.intValue() == -45_000;
    }

    private static String kind(String channel, String type) {
        String gas = channel.substring(channel.lastIndexOf('_') + 1);
        return type.equals("concentration") && (gas.equals("co2") || gas.equals("voc")) ? gas : type;
    }
}
