package dev.pith.gateway.store;

import static dev.pith.gateway.store.Sender.counting;
import static dev.pith.gateway.store.StoreCommandsTest.expect;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.gateway.access.Authority;
import dev.pith.gateway.access.DeviceRegistry;
import dev.pith.io.disk.FolderLock;
import dev.pith.io.settings.Secret;
import dev.pith.testing.Needs;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HousekeepingCommandsTest extends StoreFixture {
    private static final Secret PASSWORD = new Secret("of the pi");

    private DeviceRegistry registry;

    @TempDir
    Path elsewhere;

    HousekeepingCommandsTest() {
        super(Engine.SQLITE);
    }

    @BeforeEach
    void fill() throws IOException {
        sender("pi").send(counting(START, HOUR, 0, 3));
        registry = new DeviceRegistry(folder);
        registry.enroll("pi", PASSWORD);
    }

    @Test
    void deletingShowsWhatWillGoAndAsks() throws IOException {
        InputStream terminal = System.in;
        try {
            for (String answer : List.of("", "\n", "no\n")) {
                System.setIn(new ByteArrayInputStream(answer.getBytes(UTF_8)));
                expect(
                        1,
                        "room    2026-03-01T00:00:00Z  2026-03-01T02:00:00Z     3",
                        "devices",
                        "delete",
                        "pi",
                        "--data",
                        folder);
            }
            assertEquals(3, stored("pi").size());
            System.setIn(new ByteArrayInputStream("Y\r\n".getBytes(UTF_8)));
            expect(0, "Deleted 1 row.", "devices", "delete", "pi", "--data", folder, "--to", "2026-03-01T00:30Z");
        } finally {
            System.setIn(terminal);
        }
        expect(1, "one of \"room\"", "devices", "delete", "pi", "--data", folder, "--stream", "rom");
        expect(1, "The nearest is pi", "devices", "delete", "po", "--data", folder);
        assertTrue(registry.accepts("pi", PASSWORD));

        expect(0, "Deleted pi and 2 rows.", "devices", "delete", "pi", "--data", folder, "--yes");
        assertFalse(registry.has("pi"));
        assertEquals(1, count("run"), "or its agent, once enrolled again, would be asked for the deleted rows");
    }

    @Test
    void aDeviceThatHasNotSentYetIsGivenItsSettingsOnceItDoes() throws IOException {
        registry.enroll("shed", PASSWORD);
        expect(0, "shed    data-budget=10MB  pending", "set", "s*", "data-budget=10MB", "--data", folder);
        expect(0, "shed    new ", "devices", "list", "--data", folder);
        expect(1, "shed is enrolled, but has not sent yet", "devices", "retire", "shed", "--data", folder);

        sender("shed").send(counting(START, 1, 0, 1));

        assertEquals("10MB", readings.settings("shed").get(0).value());
    }

    @Test
    void renamingJoinsStrangersOnlyIfThatIsAskedFor() throws IOException {
        Sender shed = sender("shed");
        shed.origin = 2;
        shed.send(counting(START, 1, 0, 1));

        expect(2, "must be 1 to 64", "devices", "rename", "pi", "a/b", "--data", folder);
        expect(1, "add --merge", "devices", "rename", "pi", "shed", "--data", folder);
        expect(0, "Joined", "devices", "rename", "pi", "shed", "--merge", "--data", folder);

        assertEquals(4, stored("shed").size());
    }

    @Test
    void renamingRefusesANameForWhichSettingsWait() throws IOException {
        registry.enroll("shed", PASSWORD);
        expect(0, "pending", "set", "shed", "data-budget=10MB", "--data", folder);

        expect(1, "Settings wait for the enrolled device shed", "devices", "rename", "pi", "shed", "--data", folder);
        assertEquals(3, stored("pi").size());

        sender("shed").send(counting(START, 1, 0, 1));
        assertEquals("10MB", readings.settings("shed").get(0).value());
    }

    @Test
    void aRetiredDeviceKeepsItsRowsAndCannotLogInUntilThatIsUndone() throws IOException {
        expect(0, "Renamed", "devices", "rename", "pi", "barn", "--data", folder);

        expect(0, "cannot log in", "devices", "retire", "barn", "--data", folder);
        assertFalse(registry.accepts("pi", PASSWORD));
        assertEquals(3, stored("barn").size());

        expect(0, "back in service", "devices", "retire", "barn", "--undo", "--data", folder);
        assertTrue(registry.accepts("pi", PASSWORD));
    }

    @Test
    void theListHasDevicesThatAreEnrolledAndHaveNotSentYet() throws IOException {
        registry.enroll("boxed", PASSWORD);
        expect(0, "never", "devices", "list", "--data", folder);
    }

    @Test
    void aRestoreBringsBackRowsCredentialsAndSettings() throws IOException {
        new Authority(folder).certify(List.of());
        Path config = Files.writeString(folder.resolve("gateway.toml"), "data = '.'\n");
        Path backup = elsewhere.resolve("backup");
        Path data = elsewhere.resolve("data");
        expect(0, "Rows: 3.", "backup", "--config", config, "-o", backup);

        expect(0, "Enrolled devices: 1.", "restore", backup, "--data", data);

        assertTrue(new DeviceRegistry(data).accepts("pi", PASSWORD));
        assertEquals(new Authority(folder).certificate(), new Authority(data).certificate());
        assertEquals("data = '.'\n", Files.readString(data.resolve("restored-gateway.toml")));
        for (Path secret : List.of(backup, data.resolve("access/authority.pem"))) {
            assertEquals("rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(secret)));
        }
        new DeviceRegistry(data).enroll("pi", new Secret("changed since"));
        expect(1, "add --replace", "restore", backup, "--data", data);
        expect(0, "What was there is in", "restore", backup, "--data", data, "--replace");
        assertTrue(new DeviceRegistry(data).accepts("pi", new Secret("changed since")));
        store = open(StoreSettings.sqlite(data));
        readings = store.readings();
        assertEquals(3, stored("pi").size());
        assertEquals(0, count("backup_file"));
    }

    @Test
    void anEarlierReleasesBackupIsReadAsItIsAndRestoresWithAWarning() throws IOException, SQLException {
        Path old = elsewhere.resolve("pith.db");
        try (InputStream in = new GZIPInputStream(
                Files.newInputStream(Needs.root().resolve("gateway/src/test/databases/version-1.db.gz")))) {
            Files.copy(in, old);
        }
        byte[] bytes = Files.readAllBytes(old);

        expect(0, "expired", "devices", "list", "--data", elsewhere);
        expect(0, "lacks access/", "restore", old, "--data", elsewhere.resolve("data"));
        expect(0, "Rows: 5,200.", "restore", old, "--database", emptyPostgres());

        assertArrayEquals(bytes, Files.readAllBytes(old));
    }

    @Test
    void whatIsNoWholeBackupIsRefusedAndChangesNothing() throws IOException {
        Path backup = elsewhere.resolve("backup");
        Path data = elsewhere.resolve("data");
        expect(0, "", "backup", "--data", folder, "-o", backup);
        try (FolderLock unused = FolderLock.acquire(data, "gateway")) {
            expect(1, "Stop it first", "restore", backup, "--data", data);
        }
        expect(1, "in use", "restore", folder.resolve("pith.db"), "--data", data);
        Files.write(backup, Arrays.copyOf(Files.readAllBytes(backup), 20_000));
        expect(1, "cut short", "restore", backup, "--data", data);
        expect(1, "not a backup", "restore", Files.writeString(backup, "time,n\n"), "--data", data);

        try (Stream<Path> left = Files.list(data)) {
            assertEquals(List.of(data.resolve("lock")), left.toList());
        }
    }
}
