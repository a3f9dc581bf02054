package dev.pith.io.settings;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.io.cli.UserException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"UTF-8,false", "UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-16LE,false", "windows-1252,false"})
    void anyEditorsFileReadsTheSame(String charset, boolean mark) throws IOException {
        for (String end : List.of("\n", "\r\n", "\r")) {
            String text = (mark ? "\uFEFF" : "") + "unit = \"°C\"" + end + "[a]" + end + "n = 3";
            Settings settings = Settings.load(Files.writeString(folder.resolve("s"), text, Charset.forName(charset)));
            assertEquals("°C", settings.requiredString("unit"));
            assertEquals(Optional.of(3), settings.table("a").integer("n", 0, 9));
        }
    }

    @Test
    void aMisspeltKeyIsNamedWithItsLineAndTheNearestValidOne() {
        assertEquals(
                "s.toml, line 4: broker.keep_alvie is not a setting. Did you mean keep-alive?",
                failure("\n[broker]\nurl = 'x'\nkeep_alvie = '1s'", root -> {
                    root.table("broker").string("url");
                    root.table("broker").duration("keep-alive");
                    root.rejectUnknownKeys();
                }));
        assertEquals(
                "s.toml, line 1: ulr is not a setting. Did you mean url?",
                failure("ulr = 'x'", root -> root.requiredString("url")));
        assertTrue(failure("[[out]]\n[[out]]\nx = 1", root -> {
                    root.tables("out");
                    root.rejectUnknownKeys();
                })
                .startsWith("s.toml, line 3: out.x"));
    }

    @Test
    void aWrongValueSaysWhatIsWanted() {
        assertEquals(
                "s.toml, line 1: port must be a whole number from 1 to 9, without quotes.",
                failure("port = '3'", root -> root.integer("port", 1, 9)));
        assertTrue(failure("t = 10", root -> root.duration("t")).contains("\"10s\""));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "password = hunter2|straight quotes",
                "password = \"hunter2|straight quotes",
                "password = \"a\"hunter2\"|straight quotes",
                "password = “hunter2”|curly",
                "password =\u00A0\"hunter2\"|no-break space",
                "password = \"a\\hunter2\"|single quotes"
            })
    void badSyntaxIsExplainedWithoutQuotingTheLine(String line, String advice) {
        String message = failure("\n" + line, root -> {});
        assertTrue(message.startsWith("s.toml, line 2") && message.contains(advice), message);
        assertFalse(message.contains("unter"), message);
    }

    @Test
    void aSecretComesFromAFileTheEnvironmentOrTheSettingsAndDoesNotPrint() throws IOException {
        Files.writeString(folder.resolve("password"), "\uFEFFhunter2\r\n");
        Settings settings = Settings.parse("a-file = 'password'\nb-env = 'PATH'\nc = 'x'", folder.resolve("s.toml"));
        assertEquals("hunter2", settings.secret("a").orElseThrow().reveal());
        assertEquals(System.getenv("PATH"), settings.secret("b").orElseThrow().reveal());
        assertEquals("x", settings.secret("c").orElseThrow().reveal());
        assertFalse(settings.secret("a").toString().contains("hunter2"));

        assertTrue(failure("a = 'x'\na-env = 'PATH'", root -> root.secret("a")).contains("Keep one"));
        assertTrue(failure("a-env = 'PITH_UNSET'", root -> root.secret("a")).contains("not set"));
        assertTrue(failure("a-file = 'nowhere'", root -> root.secret("a")).contains("does not exist"));
    }

    @Test
    void quantitiesReadAsPeopleWriteThem() {
        assertEquals(Optional.of(Duration.ofMinutes(90)), Quantities.duration("1h30m"));
        assertEquals(Optional.of(Duration.ofMillis(2_500)), Quantities.duration("2.5 s"));
        assertEquals(Optional.of(256_000_000L), Quantities.sizeBytes("256MB"));
        assertEquals(Optional.of(2L << 30), Quantities.sizeBytes("2 GiB"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "10", "1M", "-1s", "1,5s", "s", "999999999999d"})
    void anAmbiguousOrHugeDurationIsRefused(String text) {
        assertEquals(Optional.empty(), Quantities.duration(text));
    }

    private static String failure(String toml, Consumer<Settings> reader) {
        return assertThrows(UserException.class, () -> reader.accept(Settings.parse(toml, Path.of("s.toml"))))
                .getMessage();
    }
}
