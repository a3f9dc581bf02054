package dev.pith.gateway.cli.run;

import dev.pith.gateway.alert.AlertSettings;
import dev.pith.gateway.broker.MqttSettings;
import dev.pith.gateway.cli.flags.Location;
import dev.pith.gateway.cluster.KafkaSettings;
import dev.pith.gateway.ingest.IngestLimits;
import dev.pith.gateway.output.OutputSettings;
import dev.pith.gateway.store.StoreSettings;
import dev.pith.gateway.web.HttpSettings;
import dev.pith.io.mqtt.Broker;
import dev.pith.io.mqtt.Topics;
import dev.pith.io.settings.Settings;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/**
 * All that the file and the flags say. One file may serve every role of a cluster: each checks all of it, and uses its
 * own part.
 *
 * @param data present unless both the broker and the store are elsewhere
 * @param broker empty for the embedded one, which {@code mqtt} sets up
 * @param kafka present for a bridge or a worker
 */
public record GatewaySettings(
        Role role,
        Optional<Path> data,
        Optional<Broker> broker,
        MqttSettings mqtt,
        Topics topics,
        StoreSettings store,
        IngestLimits limits,
        HttpSettings http,
        OutputSettings outputs,
        AlertSettings alerts,
        Optional<KafkaSettings> kafka) {

    /** Throws a {@link ParameterException} for the command if what is given does not make a gateway. */
    public static GatewaySettings read(Location location, GatewayFlags flags, CommandLine command) {
        Settings root = location.load();
        Role role = root.choice("role", Role.class).orElse(Role.SINGLE);
        Optional<Path> data = location.data(root);
        StoreSettings store = StoreSettings.read(root.table("storage"), data.orElse(Path.of("")));
        HttpSettings http = HttpSettings.read(root.table("http"));
        GatewaySettings settings = new GatewaySettings(
                Objects.requireNonNullElse(flags.role, role),
                data,
                Broker.read(root.table("broker"), flags.broker),
                MqttSettings.read(root.table("mqtt"))
                        .overriddenBy(flags.mqttBind, flags.mqttPort, flags.mqttTlsPort, flags.mqttInsecure),
                Topics.read(root.table("broker")),
                flags.database == null ? store : store.withUrl(flags.database),
                IngestLimits.read(root.table("limits")),
                flags.httpPort == null ? http : http.withPort(flags.httpPort),
                OutputSettings.read(root.table("output")),
                AlertSettings.read(root.table("alert")),
                KafkaSettings.read(root.table("kafka"), flags.kafka));
        root.rejectUnknownKeys();
        if (settings.broker.isEmpty() && root.table("broker").keys().stream().anyMatch(key -> !key.equals("prefix"))) {
            throw root.table("broker").missing("url");
        }
        Optional<String> conflict = settings.conflict(flags);
        if (conflict.isPresent()) {
            throw new ParameterException(command, conflict.get());
        }
        return settings;
    }

    private Optional<String> conflict(GatewayFlags flags) {
        if (broker.isPresent() && flags.setUpTheEmbeddedBroker()) {
            return Optional.of("The --mqtt flags set up the embedded broker, but "
                    + broker.get().url() + " is named in its place. Give one or the other.");
        }
        if (role == Role.SINGLE) {
            if (kafka.isPresent()) {
                return Optional.of("Kafka serves a cluster. Give --role bridge or --role worker, or leave Kafka out.");
            }
            return data.isEmpty() && (broker.isEmpty() || !store.isPostgres())
                    ? Optional.of(
                            "No data folder is named. Give --data DIR, or set data in the file given to --config.")
                    : Optional.empty();
        }
        if (broker.isEmpty()) {
            return Optional.of("A cluster shares one MQTT broker. Give --broker URL, or set url under [broker].");
        }
        if (kafka.isEmpty()) {
            return Optional.of("A cluster needs Kafka. Give --kafka HOST:PORT, or set servers under [kafka].");
        }
        return role == Role.WORKER && !store.isPostgres()
                ? Optional.of("Workers share a PostgreSQL database. Give --database URL, or set url under [storage].")
                : Optional.empty();
    }
}
