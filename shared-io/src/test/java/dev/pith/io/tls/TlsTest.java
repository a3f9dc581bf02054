package dev.pith.io.tls;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.io.cli.UserException;
import dev.pith.io.mqtt.Broker;
import dev.pith.io.mqtt.LinkOptions;
import dev.pith.io.mqtt.MqttLink;
import dev.pith.io.settings.Settings;
import dev.pith.testing.Await;
import dev.pith.testing.Certificates;
import dev.pith.testing.Mosquitto;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Keys that OpenSSL wrote, shown to a Mosquitto that demands a client certificate. */
class TlsTest {
    private static final String CLIENT = "certificate = 'client.pem'\nkey = 'client.key'\n";
    private static final String CA = "ca = 'ca.pem'\n";

    @TempDir
    static Path folder;

    private static Certificates certificates;
    private static Mosquitto mosquitto;

    @BeforeAll
    static void start() throws IOException, InterruptedException {
        certificates = new Certificates(folder);
        certificates.issue("client", Certificates.EC_PKCS8);
        mosquitto = Mosquitto.start(
                folder, certificates.forMosquitto("require_certificate true", "use_identity_as_username true"));
    }

    @AfterAll
    static void stop() {
        if (mosquitto != null) {
            mosquitto.close();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "pkcs1, BEGIN RSA PRIVATE, genrsa -traditional -out %s 2048",
        "pkcs8, BEGIN PRIVATE, genpkey -algorithm RSA -out %s",
        "p256, BEGIN EC PARAMETERS, ecparam -genkey -name prime256v1 -out %s",
        "p521, BEGIN EC PRIVATE, ecparam -genkey -noout -name secp521r1 -out %s",
        "ed25519, BEGIN PRIVATE, genpkey -algorithm ed25519 -out %s"
    })
    void eachFormOfKeyLogsIn(String name, String label, String keyCommand) throws Exception {
        certificates.issue(name, keyCommand);
        assertTrue(Files.readString(folder.resolve(name + ".key")).contains(label));
        connect("localhost", CA + CLIENT.replace("client", name));
        Await.until("the broker names the client", () -> mosquitto.log().contains("u'" + name + "'"));
    }

    @Test
    void oneFileFromWindowsMayHoldTheKeyTheCertificateAndRemarks() throws IOException {
        String both = "\uFEFFBag Attributes\n" + Files.readString(folder.resolve("client.key")) + "subject=client\n"
                + Files.readString(folder.resolve("client.pem"));
        Files.writeString(folder.resolve("both.pem"), both.replace("\n", "\r\n"));
        String inline = "ca = '''\n" + Files.readString(folder.resolve("ca.pem")) + "'''\n";
        assertTrue(connect("localhost", inline + "certificate = 'both.pem'\nkey = 'both.pem'")
                .startsWith("Connected"));
    }

    @Test
    void aBrokerIsRefusedUnderAnotherNameOrFromAnotherAuthority() {
        assertTrue(refusal("127.0.0.1", CA + CLIENT).contains("not for 127.0.0.1"));
        assertTrue(refusal("127.0.0.1", CA + CLIENT + "mqtt-version = '3.1.1'").contains("not for 127.0.0.1"));
        assertTrue(refusal("localhost", CLIENT).contains("not signed by an authority"));
    }

    @Test
    void aMissingClientCertificateIsNamed() {
        String message = refusal("localhost", CA);
        assertTrue(message.contains("client certificate"), message);
    }

    @Test
    void theWrongFileIsExplainedAndNeverQuoted() throws Exception {
        certificates.openssl("pkey -in client.key -aes128 -passout pass:secret -out locked.key");
        String key = Files.readString(folder.resolve("client.key"));
        Files.writeString(folder.resolve("cut.key"), key.replaceFirst("\n.*\n", "\n"));

        assertTrue(keyRefusal("'locked.key'").contains("passphrase"));
        assertTrue(keyRefusal("'broker.key'").contains("not the key of"));
        assertTrue(keyRefusal("'client.pem'").contains("no PEM private key"));
        assertTrue(keyRefusal("'cut.key'").contains("damaged"));
        String keyLine = key.lines().toList().get(1);
        assertFalse(refusal("localhost", "ca = '''" + key + "'''").contains(keyLine));
    }

    private static String keyRefusal(String key) {
        return refusal("localhost", "certificate = 'client.pem'\nkey = " + key);
    }

    private static String refusal(String host, String settings) {
        return assertThrows(UserException.class, () -> connect(host, settings)).getMessage();
    }

    private static String connect(String host, String settings) {
        String toml = "url = 'ssl://" + host + ":" + mosquitto.port() + "'\n" + settings;
        return MqttLink.check(Broker.read(Settings.parse(toml, folder.resolve("s.toml"))), LinkOptions.named("test"));
    }
}
