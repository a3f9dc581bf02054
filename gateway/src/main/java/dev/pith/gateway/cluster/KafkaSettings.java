package dev.pith.gateway.cluster;

import dev.pith.io.cli.UserException;
import dev.pith.io.settings.Settings;
import java.io.IOException;
import java.io.StringReader;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.function.Function;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** The {@code [kafka]} table. Not a record, since its properties hold secrets that must not be printed. */
public final class KafkaSettings {
    static {
        // These would log each failed attempt to connect, many times a second. We log the outage once.
        System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log.org.apache.kafka", "error");
    }

    private static final String NAME = "[\\w.-]{1,200}";

    final String servers;
    final String topic;
    final String group;
    final int partitions;
    private final Map<String, String> properties;

    private KafkaSettings(String servers, String topic, String group, int partitions, Map<String, String> properties) {
        this.servers = servers;
        this.topic = topic;
        this.group = group;
        this.partitions = partitions;
        this.properties = properties;
    }

    /** Gives nothing if no servers are named, in the table or by {@code override}, which wins. */
    public static Optional<KafkaSettings> read(Settings table, @Nullable String override) {
        Map<String, String> properties = new HashMap<>();
        table.fileText("properties-file").ifPresent(text -> load(table, text, properties));
        flatten(table.table("properties"), "", properties);
        String topic = name(table, "topic");
        String group = name(table, "group");
        int partitions = table.integer("partitions", 1, 100_000).orElse(48);
        String listed = String.join(",", table.strings("servers"));
        return Optional.ofNullable(override)
                .or(() -> Optional.of(listed).filter(text -> !text.isEmpty()))
                .or(() -> Optional.ofNullable(properties.get(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG)))
                .map(servers -> new KafkaSettings(servers, topic, group, partitions, properties));
    }

    /** The MQTT filter by which bridges share the devices' messages. */
    public String sharedFilter(String filter) {
        return "$share/" + group + "/" + filter;
    }

    boolean has(String property, String value) {
        return value.equalsIgnoreCase(properties.get(property));
    }

    /** Makes a client from our defaults, then the user's properties, then what Pith cannot work without. */
    <T> T client(Map<String, ?> defaults, Map<String, ?> fixed, Function<Map<String, Object>, T> constructor) {
        Map<String, Object> all = new HashMap<>(defaults);
        all.put(CommonClientConfigs.ENABLE_METRICS_PUSH_CONFIG, false);
        all.put(CommonClientConfigs.METRIC_REPORTER_CLASSES_CONFIG, "");
        all.putAll(properties);
        all.putAll(fixed);
        all.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, servers);
        try {
            return constructor.apply(all);
        } catch (KafkaException | IllegalArgumentException e) {
            throw new UserException("Kafka's client does not accept the settings under [kafka]: " + explain(e));
        }
    }

    /** The innermost message, unless it comes from the parser of JAAS entries, which quotes their passwords. */
    static String explain(Throwable failure) {
        Throwable cause = failure.getCause();
        if (cause != null) {
            return explain(cause);
        }
        return Arrays.stream(failure.getStackTrace())
                        .anyMatch(frame -> frame.getClassName().endsWith(".JaasConfig"))
                ? "sasl.jaas.config must be like: MODULE required username=\"NAME\" password=\"SECRET\";"
                : String.valueOf(failure.getMessage());
    }

    private static String name(Settings table, String key) {
        String name = table.string(key).orElse("pith");
        if (!name.matches(NAME)) {
            throw table.error(key, "must be up to 200 ASCII letters, digits, dots, hyphens or underscores.");
        }
        return name;
    }

    private static void load(Settings table, String text, Map<String, String> into) {
        Properties file = new Properties();
        try {
            file.load(new StringReader(text));
        } catch (IOException | IllegalArgumentException e) {
            throw table.error("properties-file", "is not a Java properties file. Write each backslash twice.");
        }
        file.stringPropertyNames().forEach(key -> into.put(key, file.getProperty(key)));
    }

    /** TOML makes tables of an unquoted key with dots. Kafka's keys have no hyphens, so ours can mark a secret. */
    private static void flatten(Settings table, String prefix, Map<String, String> into) {
        for (String key : table.keys()) {
            String plain = key.replaceFirst("-(file|env)$", "");
            if (table.isTable(key)) {
                flatten(table.table(key), prefix + key + ".", into);
            } else if (plain.equals(key)) {
                into.put(prefix + key, table.scalar(key).orElseThrow());
            } else {
                into.put(prefix + plain, table.secret(plain).orElseThrow().reveal());
            }
        }
    }
}
