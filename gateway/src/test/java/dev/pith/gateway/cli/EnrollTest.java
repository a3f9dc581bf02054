package dev.pith.gateway.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.gateway.access.Authority;
import dev.pith.gateway.access.DeviceRegistry;
import dev.pith.gateway.cli.run.Gateway;
import dev.pith.io.mqtt.Broker;
import dev.pith.io.mqtt.LinkOptions;
import dev.pith.io.mqtt.MqttLink;
import dev.pith.io.settings.Secret;
import dev.pith.io.settings.Settings;
import dev.pith.testing.Certificates;
import dev.pith.testing.Loopback;
import dev.pith.testing.MqttPeer;
import dev.pith.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EnrollTest {
    private final int tlsPort = Loopback.freePort();

    @TempDir
    Path data;

    @TempDir
    Path out;

    @Test
    void theFileConnectsToARunningGatewayUntilTheDeviceIsRevoked() throws Exception {
        try (Gateway unused = start("--data=" + data, "--mqtt-bind=127.0.0.2", "--mqtt-tls-port=" + tlsPort)) {
            Broker login = enroll("--data=" + data, "shed");
            assertEquals("ssl://127.0.0.2:" + tlsPort, login.url().toString());
            try (MqttPeer device = MqttPeer.connect(login, "pith/shed/ack")) {
                Invocation.of("--data", data, "revoke", "shed").expect(0, "Revoked shed");
                device.awaitReason("username and password");
            }
            Invocation.of("revoke", "shed", "--data", data).expect(1, "not enrolled");
        }
    }

    @Test
    void aCertificateOfTheUsersOwnIsServedAndItsAuthorityHandedOn() throws Exception {
        new Certificates(data).issue("own", Certificates.EC_PKCS8);
        String toml = "data = '.'\nbroker.prefix = 'farm/pith'\n[mqtt]\ntls-port = " + tlsPort
                + "\nca = 'ca.pem'\ncertificate = 'own.pem'\nkey = 'own.key'";
        String config = "--config=" + Files.writeString(data.resolve("gateway.toml"), toml);
        Invocation.of("enroll", config, "-o-", "a").expect(2, "--host");
        Broker login = enroll(config, "a", "--host=localhost");
        try (Gateway unused = start(config)) {
            MqttLink.check(login, LinkOptions.named("a").subscribing("farm/pith/a/ack"));
        }
        assertFalse(new Authority(data).hasCertificate());
        assertTrue(Files.readString(out.resolve("a.toml")).contains("prefix = \"farm/pith\""));
    }

    @Test
    void aNewHostJoinsTheCertificateAndTheAuthorityStays() throws IOException {
        Broker first = enroll("--data=" + data, "a", "--host=Pith.Example");
        Broker second = enroll("--data=" + data, "b", "--host=[::1]", "--port=443");
        Broker third = enroll("--data=" + data, "c");

        assertEquals("ssl://pith.example:8883", first.url().toString());
        assertEquals(443, second.url().port());
        assertEquals(second.url().host(), third.url().host());
        assertEquals(List.of("pith.example", "0:0:0:0:0:0:0:1"), new Authority(data).hosts());
        assertEquals(first.tls().authorities(), third.tls().authorities());
    }

    @Test
    void theAuthorityIsValidToADeviceWhoseClockIsAt1970() throws Exception {
        enroll("--data=" + data, "a").tls().authorities().get(0).checkValidity(Date.from(Instant.ofEpochSecond(5)));
    }

    @Test
    void thePasswordIsInThePrivateFileAndNowhereElse() throws IOException {
        Path file = out.resolve("a.toml");
        Invocation run =
                Invocation.of("enroll", "--data", data, "-o", file, "a").expect(0, "this machine alone");
        String password = read(file).password().reveal();

        assertFalse((run.out() + run.err()).contains(password));
        try (Stream<Path> kept = Files.walk(data)) {
            for (Path each : kept.filter(Files::isRegularFile).toList()) {
                assertFalse(Files.readString(each).contains(password), each.toString());
            }
        }
        for (Path secret : List.of(file, data.resolve("access/authority.pem"), data.resolve("access/broker.pem"))) {
            assertEquals("rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(secret)));
        }
    }

    @Test
    void nothingIsReplacedUnlessThatIsAskedFor() throws IOException {
        DeviceRegistry registry = new DeviceRegistry(data);
        Path file = out.resolve("a.toml");
        Secret old = enroll("--data=" + data, "a").password();

        Invocation.of("enroll", "--data", data, "-o-", "a").expect(1, "--replace");
        Invocation.of("enroll", "--data", data, "-o", file, "b").expect(1, "exists");
        Invocation.of("enroll", "--data", data, "-o", out.resolve("no/a"), "--replace", "a")
                .expect(1, "is missing");
        Invocation.of("enroll", "--data", data, "-o-", "../b").expect(2, "name must be");
        Invocation.of("enroll", "--data", data, "-o-", "--host=a:8883", "b").expect(2, "with no port");
        assertTrue(registry.accepts("a", old));
        assertFalse(registry.has("b"));

        Secret fresh = enroll("--data=" + data, "a", "--replace").password();
        assertTrue(registry.accepts("a", fresh));
        assertFalse(registry.accepts("a", old));
    }

    @Test
    void whatRootEnrolsBelongsToTheServicesUser() throws IOException {
        Needs.that(System.getProperty("user.name").equals("root"), "only root can give a file away");
        Files.setOwner(
                data, data.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody"));
        enroll("--data=" + data, "a");
        try (Stream<Path> kept = Files.walk(data)) {
            for (Path each : kept.toList()) {
                assertEquals("nobody", Files.getOwner(each).getName(), each.toString());
            }
        }
    }

    @Test
    void anEntryOfTheFirstReleaseStillLetsItsDeviceIn() throws IOException {
        Files.writeString(
                Files.createDirectories(data.resolve("access/devices")).resolve("a"),
                "v1 sha256 182714517d9e20987ba1406271b8edbab0c1beb0bab759dcac6b690571f56177\n");
        assertTrue(new DeviceRegistry(data).accepts("a", new Secret("sample")));
    }

    private static Gateway start(String... flags) throws IOException {
        return Invocation.start(
                Stream.concat(Stream.of(flags), Stream.of("--http-port=0", "--mqtt-port=" + Loopback.freePort()))
                        .toArray());
    }

    private Broker enroll(String gateway, String device, String... more) {
        Path file = out.resolve(device + ".toml");
        Invocation.of(Stream.concat(Stream.of("enroll", gateway, "-o", file, device), Stream.of(more))
                        .toArray())
                .expect(0, "Enrolled " + device);
        return read(file);
    }

    private static Broker read(Path file) {
        return Broker.read(Settings.load(file).table("broker"));
    }
}
