package dev.pith.gateway.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.codec.frame.ValueType;
import dev.pith.gateway.query.RowBatch;
import dev.pith.io.cli.Cli;
import dev.pith.io.csv.NumberText;
import dev.pith.io.mqtt.Publication;
import dev.pith.io.settings.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Makes each channel a sensor in Home Assistant, by MQTT discovery.
 *
 * <p>A sensor has a topic of its own that carries its newest value as plain text. Pointing Home Assistant at the rows
 * would need a template, into which a channel's name could inject code, and would flood it with a fast stream.
 */
final class HomeAssistant {
    /** Past so many streams, all are announced afresh. */
    private static final int MAX_REMEMBERED_STREAMS = 50_000;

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

    private final String prefix;
    private final @Nullable Duration expireAfter;
    private final Map<List<String>, StreamSchema> announced = new HashMap<>();

    private HomeAssistant(String prefix, @Nullable Duration expireAfter) {
        this.prefix = prefix;
        this.expireAfter = expireAfter;
    }

    static Optional<HomeAssistant> read(Settings table) {
        String prefix = table.string("discovery-prefix").orElse("homeassistant");
        if (!prefix.matches("[\\w-]{1,64}(/[\\w-]{1,64}){0,3}")) {
            throw table.error("discovery-prefix", "must be a topic of letters, digits, '-' and '_'.");
        }
        Duration expireAfter = table.duration("expire-after").orElse(null);
        return table.bool("home-assistant").filter(on -> on).map(on -> new HomeAssistant(prefix, expireAfter));
    }

    void forgetAnnouncements() {
        announced.clear();
    }

    /** The configurations of sensors that are new or changed, and then each sensor's newest value. */
    List<Publication> messagesFor(List<RowBatch> batches) {
        if (announced.size() > MAX_REMEMBERED_STREAMS) {
            forgetAnnouncements();
        }
        List<Publication> messages = new ArrayList<>();
        Map<String, String> states = new LinkedHashMap<>();
        for (RowBatch batch : batches) {
            StreamSchema schema = batch.rows().schema();
            boolean isNews = !schema.equals(announced.put(List.of(batch.device(), schema.name()), schema));
            for (int index = 0; index < schema.channels().size(); index++) {
                Channel channel = schema.channels().get(index);
                String id = id(batch.device(), schema.name(), channel.name());
                if (isNews) {
                    byte[] configuration = configuration(id, batch.device(), schema.name(), channel);
                    messages.add(Publication.retained(topic(id, "config"), configuration));
                }
                newestValue(batch.rows(), index).ifPresent(value -> states.put(topic(id, "state"), value));
            }
        }
        // A retained value would bring an expired sensor back to life whenever Home Assistant restarts.
        states.forEach(
                (topic, value) -> messages.add(new Publication(topic, value.getBytes(UTF_8), true, expireAfter == null)));
        return messages;
    }

    private String topic(String id, String leaf) {
        return prefix + "/sensor/" + id + "/" + leaf;
    }

    private byte[] configuration(String id, String device, String stream, Channel channel) {
        ObjectNode sensor = JsonNodeFactory.instance
                .objectNode()
                .put("unique_id", id)
                .put("name", stream + " " + channel.name())
                .put("state_topic", topic(id, "state"));
        Optional<String> deviceClass = deviceClass(channel);
        deviceClass.ifPresent(name -> sensor.put("device_class", name));
        sensor.put("state_class", deviceClass.equals(Optional.of("energy")) ? "total_increasing" : "measurement");
        if (!channel.unit().isEmpty()) {
            sensor.put("unit_of_measurement", channel.unit());
        }
        if (channel.type() != ValueType.DOUBLE) {
            sensor.put("suggested_display_precision", channel.scale());
        }
        if (expireAfter != null) {
            sensor.put("expire_after", Math.max(1, expireAfter.toSeconds()));
        }
        sensor.putObject("device").put("name", device).putArray("identifiers").add("pith_" + device);
        sensor.putObject("origin").put("name", "Pith").put("sw_version", Cli.version());
        return sensor.toString().getBytes(UTF_8);
    }

    private static Optional<String> deviceClass(Channel channel) {
        if (channel.unit().equals("%") && channel.name().toLowerCase(Locale.ROOT).contains("humidity")) {
            return Optional.of("humidity");
        }
        return UNITS_OF_CLASS.keySet().stream()
                .filter(name -> UNITS_OF_CLASS.getOrDefault(name, List.of()).contains(channel.unit()))
                .findFirst();
    }

    /** Of {@code [a-zA-Z0-9_-]} only, as discovery demands. The hash keeps apart names that differ in anything else. */
    private static String id(String device, String stream, String channel) {
        String names = String.join("\n", device, stream, channel);
        String readable = names.replaceAll("[^a-zA-Z0-9-]+", "_");
        String hash = UUID.nameUUIDFromBytes(names.getBytes(UTF_8)).toString();
        return "pith_" + readable.substring(0, Math.min(readable.length(), 96)) + "_"
                + hash.substring(hash.lastIndexOf('-') + 1);
    }

    /** Home Assistant takes only finite numbers, and shows "None" as unknown. */
    private static Optional<String> newestValue(Rows rows, int channel) {
        for (int row = rows.size() - 1; row >= 0; row--) {
            if (!rows.isMissing(row, channel)) {
                boolean isFinite = Double.isFinite(rows.getDouble(row, channel));
                return Optional.of(isFinite ? NumberText.of(rows, row, channel) : "None");
            }
        }
        return Optional.empty();
    }
}
