package dev.pith.gateway.output;

import dev.pith.codec.frame.Channel;
import dev.pith.gateway.query.NamePattern;
import dev.pith.io.settings.Settings;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** What kind of entity a channel is in Home Assistant: as the user's {@code sensor} tables say, or else by its unit. */
final class EntityClasses {
    private static final String NONE = "none";
    private static final List<String> STATE_CLASSES =
            List.of("measurement", "measurement_angle", "total", "total_increasing", NONE);

    /** Only units that a device class allows, since Home Assistant refuses a sensor whose two do not agree. */
    private static final Map<String, List<String>> UNITS_OF_CLASS = Map.of(
            "temperature", List.of("°C", "°F", "K"),
            "pressure", List.of("Pa", "hPa", "kPa", "mbar", "bar", "psi"),
            "voltage", List.of("V", "mV"),
            "current", List.of("A", "mA"),
            "power", List.of("W", "kW"),
            "energy", List.of("Wh", "kWh", "MWh"),
            "frequency", List.of("Hz", "kHz", "MHz"),
            "illuminance", List.of("lx"));

    /** The state class of the device classes for which Home Assistant does not allow "measurement". */
    private static final Map<String, String> STATE_OF_CLASS = Map.of(
            "energy", "total_increasing",
            "gas", "total_increasing",
            "water", "total_increasing",
            "volume", "total_increasing",
            "monetary", "total",
            "wind_direction", "measurement_angle");

    /** The device classes that only a binary sensor can have. Home Assistant refuses any other sensor with one. */
    private static final List<String> BINARY_CLASSES =
            List.of(("battery_charging cold connectivity door garage_door heat"
                            + " light lock motion moving occupancy opening plug presence problem running safety smoke sound"
                            + " tamper update vibration window")
                    .split(" "));

    /** A class or a unit is empty if there is none. */
    record Entity(boolean binary, boolean inverted, String deviceClass, String stateClass, String unit) {}

    private record Rule(
            NamePattern device,
            NamePattern stream,
            NamePattern channel,
            Optional<Boolean> binary,
            Optional<Boolean> inverted,
            Optional<String> deviceClass,
            Optional<String> stateClass,
            Optional<String> unit) {}

    private final List<Rule> rules;

    EntityClasses(List<Settings> tables) {
        rules = tables.stream().map(EntityClasses::read).toList();
    }

    /** @param level whether the device says that the channel is a pin's level */
    Entity of(String device, String stream, Channel channel, boolean level) {
        List<Rule> matching = rules.stream()
                .filter(rule -> rule.device.matches(device)
                        && rule.stream.matches(stream)
                        && rule.channel.matches(channel.name()))
                .toList();
        boolean binary = last(matching, Rule::binary)
                .orElse(level
                        || last(matching, Rule::deviceClass)
                                .filter(BINARY_CLASSES::contains)
                                .isPresent());
        String unit = binary ? "" : last(matching, Rule::unit).orElse(channel.unit());
        String deviceClass = last(matching, Rule::deviceClass).orElseGet(() -> guess(channel.name(), unit));
        String stateClass = binary
                ? NONE
                : last(matching, Rule::stateClass).orElse(STATE_OF_CLASS.getOrDefault(deviceClass, "measurement"));
        return new Entity(
                binary,
                last(matching, Rule::inverted).orElse(false),
                deviceClass.equals(NONE) ? "" : deviceClass,
                stateClass.equals(NONE) ? "" : stateClass,
                unit);
    }

    private static Rule read(Settings table) {
        Rule rule = new Rule(
                new NamePattern(table.string("device").orElse("*")),
                new NamePattern(table.string("stream").orElse("*")),
                new NamePattern(table.requiredString("channel")),
                table.bool("binary"),
                table.bool("inverted"),
                table.string("device-class"),
                table.string("state-class"),
                table.string("unit"));
        // Home Assistant adds classes with most releases, so there is no list to hold one against.
        if (!rule.deviceClass.orElse(NONE).matches("[a-z][a-z0-9_]{0,63}")) {
            throw table.error("device-class", "must be one of Home Assistant's, such as \"door\", or \"none\".");
        }
        if (!STATE_CLASSES.contains(rule.stateClass.orElse(NONE))) {
            throw table.error("state-class", "must be one of " + String.join(", ", STATE_CLASSES) + ".");
        }
        if (rule.binary.orElse(false) && (rule.stateClass.isPresent() || rule.unit.isPresent())) {
            throw table.error("A binary sensor has no state-class and no unit. Leave them out.");
        }
        return rule;
    }

    private static <T> Optional<T> last(List<Rule> rules, Function<Rule, Optional<T>> setting) {
        return rules.stream().map(setting).flatMap(Optional::stream).reduce((earlier, later) -> later);
    }

    private static String guess(String name, String unit) {
        if (unit.equals("%") && name.toLowerCase(Locale.ROOT).contains("humidity")) {
            return "humidity";
        }
        return UNITS_OF_CLASS.entrySet().stream()
                .filter(units -> units.getValue().contains(unit))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(NONE);
    }
}
