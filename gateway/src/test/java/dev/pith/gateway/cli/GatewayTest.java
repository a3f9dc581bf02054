package dev.pith.gateway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.EncoderOptions;
import dev.pith.codec.frame.FrameEncoder;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.codec.message.Ack;
import dev.pith.codec.message.ClockState;
import dev.pith.codec.message.Message;
import dev.pith.codec.message.Report;
import dev.pith.gateway.cli.run.Gateway;
import dev.pith.io.mqtt.Broker;
import dev.pith.io.mqtt.BrokerUrl;
import dev.pith.io.mqtt.Publication;
import dev.pith.testing.Await;
import dev.pith.testing.Loopback;
import dev.pith.testing.Mosquitto;
import dev.pith.testing.MqttPeer;
import dev.pith.testing.Relay;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(value = 5, unit = TimeUnit.MINUTES)
class GatewayTest {
    private final int httpPort = Loopback.freePort();

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource(names = {"PASS", "REFUSE_MQTT_5"})
    void itSubscribesAgainWhenTheBrokerComesBackEmptyAndIsNotReadyMeanwhile(Relay.Mode version) throws Exception {
        try (Mosquitto mosquitto = Mosquitto.start(folder);
                Relay relay = new Relay(mosquitto.port(), version);
                Gateway gateway =
                        Invocation.start("--data", folder, "--broker", relay.url(), "--http-port", httpPort)) {
            awaitHealth(200);
            sendRow(mosquitto.url(), 1);

            mosquitto.kill();
            awaitHealth(503);
            assertTrue(gateway.isAlive());
            mosquitto.restart();
            awaitHealth(200);
            sendRow(mosquitto.url(), 2);

            assertEquals("time,n\n1,1\n2,2\n", get("/api/v1/devices/a/streams/s/rows?format=csv"));
        }
    }

    @Test
    void badMessagesAreCountedAndAFailedStartHoldsNothing() throws Exception {
        int mqttPort = Loopback.freePort();
        String url = "tcp://127.0.0.1:" + mqttPort;
        Object[] flags = {"--data", folder, "--mqtt-port", mqttPort, "--http-port", httpPort};
        try (ServerSocket unused = new ServerSocket(httpPort, 1, InetAddress.getLoopbackAddress())) {
            Invocation.of(flags).expect(1, "--http-port");
        }
        try (Gateway unused = Invocation.start(flags);
                MqttPeer stranger = MqttPeer.connect(Broker.at(BrokerUrl.parse(url)))) {
            Invocation.of(flags).expect(1, "in use by another gateway");
            awaitHealth(200);
            stranger.publish("pith/b/up", "{\"json\": 1}");
            stranger.publish("pith/no name/up", "");
            sendRow(url, 1);

            String metrics = get("/metrics");
            assertTrue(metrics.contains("pith_ingest_bad_messages_total 1\n"), metrics);
            assertTrue(metrics.contains("pith_misnamed_messages_total 1\n"), metrics);
            assertTrue(metrics.contains("pith_ingest_rows_total 1\n"), metrics);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--http-port 0|No data folder",
                "--data d --mqtt-port 70000|from 1 to 65535",
                "--data d --broker localhost|tcp://host:1883",
                "--data d --broker tcp://127.0.0.1:1 --mqtt-port 2|one or the other",
                "--data d --kafka 127.0.0.1:1|--role bridge",
                "--role bridge --kafka 127.0.0.1:1|--broker URL",
                "--role bridge --broker tcp://127.0.0.1:1|--kafka HOST:PORT",
                "--role worker --broker tcp://127.0.0.1:1 --kafka 127.0.0.1:1 --data d|--database URL"
            })
    void flagsThatMakeNoGatewayAreWrongUsage(String flags, String advice) throws IOException {
        String empty = "--config=" + Files.createFile(folder.resolve("empty.toml"));
        Object[] words = Arrays.copyOf(flags.split(" "), flags.split(" ").length + 1);
        words[words.length - 1] = empty;
        Invocation.of(words).expect(2, advice);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "mqtt.prot = 1|line 2: mqtt.prot is not a setting. Did you mean port?",
                "broker = { username = 'a', password = 'hunter2' }|broker.url is missing",
                "broker.url = 'tcp://a:hunter2@127.0.0.1'|must not hold a user or a password",
                "http.bind = '0.0.0.0'|needs a token"
            })
    void aMistakeInTheSettingsIsNamed(String line, String advice) throws IOException {
        Path file = Files.writeString(folder.resolve("gateway.toml"), "data = 'data'\n" + line);
        assertFalse(Invocation.of("--config", file).expect(1, advice).err().contains("hunter2"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "security.protocol = 'TLS'|security.protocol",
                "security.protocol = 'SASL_PLAINTEXT', sasl.jaas.config = 'Module required hunter2;'|must be like",
                "security.protocol = 'SASL_PLAINTEXT', sasl.jaas.config = 'Module hunter2'|must be like"
            })
    void whatKafkasClientRefusesIsExplainedWithoutThePassword(String properties, String advice) throws IOException {
        Path file = Files.writeString(folder.resolve("bridge.toml"), "kafka.properties = { " + properties + " }");
        String nowhere = "127.0.0.1:" + Loopback.freePort();
        Invocation run =
                Invocation.of("--config", file, "--role=bridge", "--broker=tcp://" + nowhere, "--kafka", nowhere);
        assertFalse(run.expect(1, advice).err().contains("hunter2"));
    }

    /** Sends a run of one row as the device a, and waits for its ack. */
    private static void sendRow(String brokerUrl, int number) throws Exception {
        StreamSchema schema = new StreamSchema("s", TimeUnit.MILLISECONDS, List.of(Channel.ofInteger("n", "")));
        Rows rows = new Rows(schema, 1);
        rows.setLong(rows.append(number), 0, number);
        FrameEncoder encoder = new FrameEncoder(schema, Message.streamId(number, 1), EncoderOptions.defaults());
        byte[] frame = new byte[encoder.maxFrameLength(1)];
        frame = Arrays.copyOf(frame, encoder.seal(rows, frame, 0));
        Report report = new Report(1, 0, ClockState.VERIFIED, 0, 1, 0, 1, 0, 10, number - 1);
        Message message = new Message(number, 0, report, List.of(new Message.Frame(1, frame)));

        try (MqttPeer device = MqttPeer.connect(Broker.at(BrokerUrl.parse(brokerUrl)), "pith/a/ack")) {
            device.link.publish(Publication.atLeastOnce("pith/a/up", message.toBytes()));
            device.awaitMessages(1);
            assertEquals(1, Ack.parse(device.received.get(0).payload()).next());
        }
    }

    private void awaitHealth(int status) throws InterruptedException {
        Await.until("/healthz answers " + status, () -> request("/healthz").getResponseCode() == status);
    }

    private String get(String route) throws IOException {
        try (InputStream body = request(route).getInputStream()) {
            return new String(body.readAllBytes(), UTF_8);
        }
    }

    private HttpURLConnection request(String route) throws IOException {
        return (HttpURLConnection)
                URI.create("http://127.0.0.1:" + httpPort + route).toURL().openConnection();
    }
}
