package dev.pith.agent.settings;

import static dev.pith.agent.sensor.Expect.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.pith.agent.sensor.Samples;
import dev.pith.agent.sensor.board.KernelFile;
import dev.pith.agent.sensor.board.OnEmulatedPi;
import dev.pith.codec.frame.Coder;
import dev.pith.io.settings.Settings;
import dev.pith.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class AgentSettingsTest extends OnEmulatedPi {
    @BeforeEach
    void nameTheHost() throws IOException {
        pi.write("proc/sys/kernel/hostname", "raspberrypi\n");
    }

    private AgentSettings read(String... arguments) throws IOException {
        return AgentSettings.read(CommandLine.populateCommand(new Flags(), arguments), pi.board);
    }

    private String config(String name, String toml) throws IOException {
        pi.write(name, toml);
        return "--config=" + pi.board.file(name);
    }

    @Test
    void theSamplesAreValidAndShowEveryTypeOfInput() throws IOException {
        Set<String> shown = new HashSet<>(Set.of("bmp280")); // Another name for bme280.
        for (Path folder : KernelFile.list(Samples.FOLDER, "*")) {
            Path sample = folder.resolve("sample.toml");
            if (Files.exists(sample)) {
                Settings inputs = Settings.load(sample).table("input");
                assertEquals(inputs.keys(), read("--config=" + sample).streamNames());
                inputs.keys()
                        .forEach(name ->
                                shown.add(inputs.table(name).string("type").orElse(name)));
            }
        }
        assertEquals(new InputTypes(pi.board).names(), shown);
    }

    @ParameterizedTest
    @ValueSource(strings = {"agent.md", "sensors.md"})
    void theManualsExamplesAreValid(String page) throws IOException {
        List<String> examples = Pattern.compile("(?s)```toml\n(.*?)```")
                .matcher(Files.readString(Needs.root().resolve("docs").resolve(page)))
                .results()
                .map(example -> example.group(1))
                .toList();
        assertFalse(examples.isEmpty());
        for (String example : examples) {
            assertFalse(read(config("example.toml", example)).streams().isEmpty());
        }
    }

    @Test
    void withNothingSaidTheHostSendsItsOwnSensorsUnderItsOwnName() throws IOException {
        AgentSettings settings = read();
        assertEquals("raspberrypi", settings.device());
        assertEquals(List.of("host"), settings.streamNames());
    }

    @Test
    void withNoFlagsTheInstalledServicesSettingsAreMeant() throws IOException {
        pi.write("etc/pith/agent.toml", "[input.host]");
        pi.write("etc/pith/agent.d/enrolment.toml", "device = 'shed'\n[input.bme280]");
        pi.write("etc/pith/agent.d/enrolment.toml.dpkg-old", "device = 'old'");
        AgentSettings settings = read();
        assertEquals("shed", settings.device());
        assertEquals(List.of("host", "bme280"), settings.streamNames());
        assertEquals(pi.board.file("var/lib/pith-agent"), settings.state());
    }

    @Test
    void aFlagBeatsAnInputsTableWhichBeatsTheTopOfTheFile() throws IOException {
        String config = config("a.toml", """
                device = "file"
                coder = "huffman"
                rows-per-frame = 1
                flush-interval = "1s"
                [input.host]
                rows-per-frame = 2
                flush-interval = "2s"
                """);
        AgentSettings settings = read(config, "--device=flag", "--flush-interval=3s");
        assertEquals("flag", settings.device());
        assertEquals(
                new Framing(Optional.of(Coder.HUFFMAN), Optional.of(Duration.ofSeconds(3)), Optional.of(2)),
                settings.streams().get(0).framing());
    }

    @Test
    void noFileSilentlyOverridesAnother() throws IOException {
        String first = config("a.toml", "[input.host]");
        String second = config("b.toml", "\n[input.host]");
        assertRefused(() -> read(first, second), "b.toml, line 2", "also in", "a.toml");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aFileFromWindowsIsRead(String encoding) throws IOException {
        Path file =
                Files.write(pi.board.file("a.toml"), "\uFEFF[input.'Küche']\r\ntype = 'host'\r\n".getBytes(encoding));
        assertEquals(List.of("Küche"), read("--config=" + file).streamNames());
    }

    /** A tilde stands for the end of a line. The mistake is in the last one. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            flush-intervall = '1s'                                   | Did you mean flush-interval?
            [inputs.air]                                             | Did you mean input?
            [[input]]                                                | [input.greenhouse]
            device = 'a/b'                                           | device must be
            [spool]~max-size = '1KB'                                 | at least
            [spool]~when-full = 'drop'                               | "drop-oldest"
            [input.air]~type = 'bme208'                              | The nearest type is "bme280"
            [input.air]~typ = 'bme280'                               | Did you mean type?
            [input.bme280]~adress = 0x77                             | Did you mean address?
            [input.bme280]~address = 0x80                            | from 8 to 119
            [input.bme280]~period = '1ms'                            | from "20ms"
            [input.bme280]~period = 10                               | "10s"
            [input.bme280]~max-error.temperature = -1                | 0 or more
            [input.health]                                           | Rename
            [input.mpu6050]~period = '1s'                            | "256ms"
            [input.ads1115]~channels.x = 'A4'                        | "A0-A1"
            [input.ds18b20]~channels.x = 'top'                       | pith agent scan
            [input.gpio]~level.door = 17                             | Did you mean levels?
            [input.iio]~devise = 'x'                                 | Did you mean device?
            [input.modbus]~host = 'h'~channels.x = { adress = 1 }    | Did you mean address?
            [input.modbus]~channels.x.address = 1~seriel = '/dev/x'  | Did you mean serial?
            [input.mqtt]~url = 'tcp://h'~topics = 'a'                | Did you mean topic?
            [input.lines]~command = ''                               | command is empty
            [input.lines]~comand = 'date'                            | Did you mean command?
            """)
    void aMistakeNamesItsFileItsLineAndTheRemedy(String toml, String remedy) throws IOException {
        String config = config("agent.toml", toml.replace('~', '\n'));
        assertRefused(() -> read(config), "agent.toml, line " + toml.split("~").length + ":", remedy);
    }
}
