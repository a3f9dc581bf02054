package dev.pith.gateway.store;

import static dev.pith.gateway.store.Sender.counting;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.gateway.cli.GatewayMain;
import dev.pith.io.cli.Cli;
import dev.pith.io.disk.FolderLock;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class StoreCommandsTest extends StoreFixture {
    private static final String ROWS = """
            time,n
            1772323200000,9007199254740993
            1772326800000,9007199254740994
            """;

    private Path csv;

    StoreCommandsTest() {
        super(Engine.SQLITE);
    }

    @BeforeEach
    void fill() throws IOException {
        sender("pi").send(counting(START, HOUR, (1L << 53) + 1, 2));
        csv = folder.resolve("out.csv");
    }

    @Test
    void exportWritesExactRowsInARange() throws IOException {
        expect(0, "", "export", "--data", folder, "-o", csv);
        assertEquals(ROWS, Files.readString(csv));

        expect(0, "", "export", "--data", folder, "-o", csv, "--from", "2026-03-01T02:00", "--tz", "Europe/Berlin");
        assertEquals("time,n\n1772326800000,9007199254740994\n", Files.readString(csv));
    }

    @Test
    void theStoreMayBeNamedBeforeTheCommand() {
        expect(0, "pi ", "--data", folder, "devices", "list");
        expect(0, "Rows: 2.", "--data", folder, "backup", "-o", folder.resolve("backup.db"));
    }

    @Test
    void exportSaysWhatToAskInstead() throws IOException {
        sender("shed").send(counting(START, 1, 0, 1));

        expect(2, "one of: pi, shed.", "export", "--data", folder, "-o", csv);
        expect(1, "no stream \"x\"", "export", "--data", folder, "-o", csv, "--device", "pi", "--stream", "x");
        expect(2, "is not a time", "export", "--data", folder, "-o", csv, "--from", "noon");
        expect(1, "would be lost", "export", "--data", folder, "--device", "pi", "-o", folder.resolve("pith.db"));
        expect(1, "There is no", "export", "--data", folder.resolve("typo"), "-o", csv);
        assertFalse(Files.exists(csv) || Files.exists(folder.resolve("typo")));
    }

    @Test
    void aBackupIsADataFolderAndReplacesNothingUnasked() throws IOException {
        Path safe = Files.createDirectory(folder.resolve("safe"));
        Path file = safe.resolve("pith.db");

        expect(0, "Rows: 2.", "backup", "--data", folder, "-o", file);
        expect(1, "add --replace", "backup", "--data", folder, "-o", file);
        expect(0, "Rows: 2.", "backup", "--data", folder, "-o", file, "--replace");
        expect(1, "in use", "backup", "--data", folder, "-o", folder.resolve("pith.db"), "--replace");

        expect(0, "", "export", "--data", safe, "-o", csv);
        assertEquals(ROWS, Files.readString(csv));
    }

    @Test
    void copyFillsTheConfiguredDatabaseOnceTheGatewayHasStopped() throws IOException, SQLException {
        Path config = Files.writeString(
                folder.resolve("gateway.toml"), "data = '.'\n[storage]\nurl = '" + emptyPostgres() + "'\n");
        try (FolderLock unused = FolderLock.acquire(folder, "gateway")) {
            expect(1, "Stop it first", "copy", "--config", config);
        }
        expect(2, "nothing to copy into", "copy", "--data", folder);
        expect(1, "holds no Pith store", "export", "--config", config, "-o", csv);

        expect(0, "verified. Devices: 1. Rows: 2.", "copy", "--config", config);

        expect(0, "", "export", "--config", config, "-o", csv);
        assertEquals(ROWS, Files.readString(csv));
    }

    static void expect(int status, String words, Object... arguments) {
        StringWriter text = new StringWriter();
        int actual = Cli.commandLine(new GatewayMain())
                .setOut(new PrintWriter(text))
                .setErr(new PrintWriter(text))
                .execute(Stream.of(arguments).map(Object::toString).toArray(String[]::new));
        assertEquals(status, actual, text.toString());
        assertTrue(text.toString().contains(words), text.toString());
    }
}
