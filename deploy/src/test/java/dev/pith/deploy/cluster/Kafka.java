package dev.pith.deploy.cluster;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.pith.testing.Certificates;
import dev.pith.testing.Loopback;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.tools.StorageTool;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;

/** A real Kafka broker in this process, on loopback. Clients need TLS and a SASL login. */
final class Kafka implements AutoCloseable {
    static final String PASSWORD = "kafka-secret-1";

    private static final String SERVER = """
            process.roles=broker,controller
            node.id=1
            log.dirs=%1$s/log
            listeners=CLIENT://127.0.0.1:%2$d,INNER://127.0.0.1:%3$d,CONTROLLER://127.0.0.1:%4$d
            advertised.listeners=CLIENT://localhost:%2$d,INNER://127.0.0.1:%3$d
            listener.security.protocol.map=CLIENT:SASL_SSL,INNER:PLAINTEXT,CONTROLLER:PLAINTEXT
            inter.broker.listener.name=INNER
            controller.listener.names=CONTROLLER
            controller.quorum.voters=1@127.0.0.1:%4$d
            ssl.keystore.type=PEM
            ssl.keystore.location=%1$s/identity.pem
            sasl.enabled.mechanisms=PLAIN
            listener.name.client.plain.sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule \
            required user_pith="%5$s";
            offsets.topic.replication.factor=1
            offsets.topic.num.partitions=1
            group.initial.rebalance.delay.ms=0
            group.min.session.timeout.ms=1000
            broker.session.timeout.ms=120000
            log.cleaner.dedupe.buffer.size=2097152
            controlled.shutdown.enable=false
            """;

    private final Path folder;
    private final int port = Loopback.freePort();
    private final KafkaRaftServer server;

    Kafka(Path folder) throws IOException, InterruptedException {
        this.folder = Files.createDirectories(folder);
        new Certificates(folder).issue("kafka", Certificates.EC_PKCS8);
        Files.writeString(
                folder.resolve("identity.pem"),
                Files.readString(folder.resolve("kafka.key")) + Files.readString(folder.resolve("kafka.pem")));
        String text = SERVER.formatted(folder, port, Loopback.freePort(), Loopback.freePort(), PASSWORD);
        Path file = Files.writeString(folder.resolve("server.properties"), text);
        String[] format = {"format", "--cluster-id=" + Uuid.randomUuid(), "--config=" + file};
        assertEquals(0, StorageTool.execute(format, new PrintStream(OutputStream.nullOutputStream())));

        Properties properties = new Properties();
        properties.load(new StringReader(text));
        server = new KafkaRaftServer(KafkaConfig.fromProps(properties, false), Time.SYSTEM);
        server.startup();
    }

    /** A gateway's {@code [kafka]} table. The login comes from a file, as a secret should. */
    String settings() throws IOException {
        Path login = Files.writeString(
                folder.resolve("login"),
                "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"pith\" password=\""
                        + PASSWORD + "\";\n");
        return """
                [kafka]
                servers = "localhost:%d"
                partitions = 12
                [kafka.properties]
                security.protocol = "SASL_SSL"
                sasl.mechanism = "PLAIN"
                sasl.jaas.config-file = '%s'
                ssl.truststore.type = "PEM"
                ssl.truststore.location = '%s'
                session.timeout.ms = 4000
                """.formatted(port, login, folder.resolve("ca.pem"));
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }
}
