package dev.pith.agent.sensor.lines;

import static dev.pith.agent.sensor.Expect.assertFails;
import static dev.pith.agent.sensor.Expect.assertRefused;
import static dev.pith.agent.sensor.Expect.assertSays;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.agent.sensor.Samples;
import dev.pith.agent.sensor.Sensor;
import dev.pith.agent.sensor.Taken;
import dev.pith.agent.sensor.board.OnEmulatedPi;
import dev.pith.io.settings.Settings;
import dev.pith.testing.Await;
import dev.pith.testing.Needs;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LinesTest extends OnEmulatedPi {
    private Taken pipe(byte[] bytes, String... settings) throws Exception {
        return toEnd(open(new Lines(new ByteArrayInputStream(bytes))::configure, Samples.toml(settings)));
    }

    /** A tilde stands for the end of a line. */
    private Taken pipe(String text, String... settings) throws Exception {
        return pipe(text.replace('~', '\n').getBytes(UTF_8), settings);
    }

    private Sensor command(Settings table) throws Exception {
        return open(new Lines(InputStream.nullInputStream())::configure, table);
    }

    private static Taken toEnd(Sensor sensor) throws Exception {
        Taken taken = new Taken();
        while (!taken.ended) {
            sensor.read(taken);
        }
        return taken;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "t,h~21.5,40",
                "t, h,~21.5, 40,~",
                "t;h\r~21,5;40\r~",
                "t\th~21.5\t40",
                "t h~21.5 40",
                "\"t\",\"h\"~\"21,5\",40",
                "Starting sensor 2...~~# a comment~t,h~t,h~21.5,40~t,h",
                "Found 2 sensors, at 0x44, 0x45~t,h~21.5,40",
                "place,t,h~attic,21.5,40",
                "{\"t\": 21.5, \"h\": 40}",
                "{'t': 21.5, 'h': '40', 'place': 'attic', 'version': '1.234.567'}"
            })
    void everyWayToPrintARowGivesTheSameRow(String text) throws Exception {
        Taken taken = pipe(text);
        assertEquals("t=21.5, h=40", taken.text());
        assertEquals(List.of(), taken.faults);
    }

    @Test
    void utf16AndByteOrderMarksAreRead() throws Exception {
        assertEquals(
                "°C=1", pipe("°C\r\n1\r\n".getBytes(StandardCharsets.UTF_16)).text());
        assertEquals("t=1", pipe("\uFEFF{\"t\": 1}").text());
    }

    @Test
    void columnsWithoutAHeaderAreNumberedUnlessTheSettingsNameThem() throws Exception {
        assertEquals("value=21.5", pipe("Warming up...~21.5").text());
        assertEquals("value1=21, value2=5", pipe("21,5").text());
        assertEquals("t=21.5", pipe("21,5", "columns = ['t']").text());
        assertEquals(
                "a=1, b=missing", pipe("1,2~1,", "columns = ['a', 'b']").texts().get(1));
    }

    @Test
    void aFirstRowOfGapsIsNotTakenForTheHeader() throws Exception {
        assertEquals("t=1, h=2", pipe("t,h~None,None~1,2").text());
    }

    @Test
    void aLineThatDoesNotFitIsCountedAndShiftsNothing() throws Exception {
        Taken taken =
                pipe("t,h~1,2~3~Checksum did not validate, try again~4,5,6~oops,7~" + "9".repeat(300_000) + "~8,9");
        assertEquals(List.of("t=1, h=2", "t=missing, h=7", "t=8, h=9"), taken.texts());
        assertEquals(5, taken.faults.size());
    }

    @Test
    void outputThatNeverHoldsAReadingIsReported() throws Exception {
        Taken taken = pipe("Temp=21.5C Humidity=40%~".repeat(2) + "Temp=21.6C Humidity=40%~".repeat(20));
        assertEquals(List.of(), taken.rows);
        assertSays(taken.faults.get(0), "Temp=21.6C", "CSV or JSON");
    }

    @Test
    void theSampleScriptRunsUntilItEnds(@TempDir Path folder) throws Exception {
        Needs.program("python3");
        Path script = Files.writeString(folder.resolve("dust.py"), """
                import json, os, time
                print(json.dumps({"pm25": 3.5, "pm10": float("nan")}))
                while not os.path.exists(__file__ + ".go"):
                    time.sleep(0.01)
                """);
        try (Sensor sensor = command(Samples.table("lines", "dust", "/opt/sensors/dust.py", script.toString()))) {
            assertEquals("pm25=3.5 µg/m³, pm10=NaN µg/m³", Taken.from(sensor).text()); // It did not have to flush.
            Files.createFile(folder.resolve("dust.py.go"));
            assertTrue(Taken.from(sensor).ended);
        }
    }

    @Test
    void withAPeriodTheCommandRunsAtEachTick() throws Exception {
        try (Sensor sensor = command(Samples.table("lines", "disk"))) {
            for (int tick = 0; tick < 2; tick++) {
                Taken taken = Taken.from(sensor);
                assertTrue(taken.text().matches("used=\\d+, free=\\d+"), taken.text());
                assertFalse(taken.ended);
            }
        }
    }

    @Test
    void aCommandThatFailsKeepsWhatItPrintedAndGivesItsStatus() throws Exception {
        Taken tick = Taken.from(command(Samples.toml("command = 'echo 5; exit 3'", "period = '1s'")));
        assertEquals("value=5", tick.text());
        assertSays(tick.faults.get(0), "status 3");
        assertFails(() -> toEnd(command(Samples.toml("command = 'exit 4'"))), "status 4");
        assertFails(() -> toEnd(command(Samples.toml("command = ['/no/such/program', 'x']"))), "/no/such/program");
    }

    @Test
    void closingEndsTheCommandAndWhatItStarted() throws Exception {
        Sensor sensor = command(Samples.toml("command = 'sleep 600 & echo $!; wait'"));
        long child = (long) Taken.from(sensor).value(0);
        sensor.close();
        // One that has ended but is not yet collected has no command.
        Await.until(
                "the child ends",
                () -> ProcessHandle.of(child).flatMap(it -> it.info().command()).isEmpty());
    }

    @Test
    void onlyOneInputCanHaveStandardInput() throws Exception {
        Lines lines = new Lines(InputStream.nullInputStream());
        lines.configure(Samples.toml(), pi.board);
        assertRefused(() -> lines.configure(Samples.toml(), pi.board), "already reads standard input");
    }
}
