package dev.pith.gateway.broker;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.pith.io.cli.UserException;
import dev.pith.io.mqtt.Broker;
import dev.pith.io.mqtt.Link.Outcome;
import dev.pith.io.mqtt.LinkOptions;
import dev.pith.io.mqtt.MqttLink;
import dev.pith.io.settings.Settings;
import dev.pith.testing.Certificates;
import dev.pith.testing.Mosquitto;
import dev.pith.testing.MqttPeer;
import dev.pith.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The files in deploy/mosquitto, with only their paths and their listener's address changed. */
class MosquittoRulesTest {
    @TempDir
    Path folder;

    private Mosquitto mosquitto;
    private boolean byCertificate;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aDevicePublishesOnlyAsItselfAndReadsOnlyItsOwnAcks(boolean certificates) throws Exception {
        byCertificate = certificates;
        // Mosquitto grants any subscription, and then holds back what the rules forbid.
        try (Mosquitto unused = start();
                MqttPeer bridge = MqttPeer.connect(login("_gateway"), "$share/pith/pith/+/up");
                MqttPeer gateway = MqttPeer.connect(login("_gateway"), "pith/+/up");
                MqttPeer a = MqttPeer.connect(login("a"), "#");
                MqttPeer b = MqttPeer.connect(login("b"))) {
            for (String topic : List.of("pith/b/up", "pith/b/ack", "pith/a/ack", "other")) {
                assertEquals(Outcome.REFUSED, a.publish(topic, "not mine"), topic);
            }
            assertEquals(Outcome.SENT, b.publish("pith/b/up", "from b"));
            gateway.publish("pith/b/ack", "for b");
            gateway.publish("pith/a/ack", "for a");

            a.awaitMessages(1);
            gateway.awaitMessages(1);
            bridge.awaitMessages(1);
            assertEquals(List.of("pith/a/ack for a"), a.heard());
            assertEquals(List.of("pith/b/up from b"), gateway.heard());
            assertEquals(List.of("pith/b/up from b"), bridge.heard());
            assertThrows(UserException.class, () -> MqttLink.check(broker(""), LinkOptions.named("nobody")));
        }
    }

    @Test
    void deletingAPasswordAndReloadingEndsThatDevicesConnection() throws Exception {
        try (Mosquitto unused = start();
                MqttPeer a = MqttPeer.connect(login("a"));
                MqttPeer b = MqttPeer.connect(login("b"))) {
            passwd("-D", "pith.passwd", "a");
            mosquitto.reload();

            a.awaitReason("username and password");
            assertEquals(Outcome.NO_SUBSCRIBER, b.publish("pith/b/up", "still here"));
            assertEquals(List.of(), b.reasons);
        }
    }

    private Mosquitto start() throws IOException, InterruptedException {
        Path shipped = Needs.root().resolve("deploy/mosquitto");
        Files.copy(shipped.resolve("pith.acl"), folder.resolve("pith.acl"));
        Files.createFile(folder.resolve("pith.passwd"));
        Certificates certificates = new Certificates(Files.createDirectory(folder.resolve("certs")));
        certificates.issue("broker", Certificates.EC_PKCS8);
        for (String user : List.of("_gateway", "a", "b")) {
            if (byCertificate) {
                certificates.issue(user, Certificates.EC_PKCS8);
            } else {
                passwd("-b", "pith.passwd", user, "password-of-" + user);
            }
        }
        mosquitto = Mosquitto.start(
                folder,
                Files.readAllLines(shipped.resolve("pith.conf")).stream()
                        .filter(line -> !line.startsWith("listener"))
                        .map(line -> byCertificate ? line.replaceFirst("^#(?=\\w)", "") : line)
                        .map(line -> line.replace("/etc/mosquitto", folder.toString()))
                        .toArray(String[]::new));
        return mosquitto;
    }

    private void passwd(String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(arguments));
        command.add(0, Needs.program("mosquitto_passwd").toString());
        assertEquals(
                0,
                new ProcessBuilder(command).directory(folder.toFile()).start().waitFor());
    }

    private Broker login(String user) {
        return broker(
                byCertificate
                        ? "certificate = 'certs/%1$s.pem'\nkey = 'certs/%1$s.key'".formatted(user)
                        : "username = '%1$s'\npassword = 'password-of-%1$s'".formatted(user));
    }

    private Broker broker(String login) {
        String toml = "url = 'ssl://localhost:" + mosquitto.port() + "'\nca = 'certs/ca.pem'\n" + login;
        return Broker.read(Settings.parse(toml, folder.resolve("test.toml")));
    }
}
