package dev.pith.agent.sensor.lines;

import static dev.pith.agent.sensor.Expect.assertFails;
import static dev.pith.agent.sensor.Expect.assertRefused;
import static dev.pith.agent.sensor.Expect.assertSays;
import static dev.pith.agent.sensor.lines.Piped.toEnd;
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
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LinesTest extends OnEmulatedPi {
    /** A tilde stands for the end of a line. */
    private Taken pipe(String text, String... settings) throws Exception {
        return Piped.lines(text.replace('~', '\n'), settings);
    }

    private Sensor command(Settings table) throws Exception {
        return open(new Lines(InputStream.nullInputStream())::configure, table);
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
                "[~  {~    \"t\": 21.5,~    \"h\": 40~  }~]",
                "t:21.5,h:40",
                "Status: ready~t=21.5\th=40",
                "Sensors found: 2~t,h~21.5,40",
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
                "°C=1",
                Piped.bytes("°C\r\n1\r\n".getBytes(StandardCharsets.UTF_16)).text());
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
        Taken taken = pipe("It is 21 degrees in here~".repeat(20));
        assertEquals(List.of(), taken.rows);
        assertSays(taken.faults.get(0), "It is 21", "CSV, JSON");
        assertSays(pipe("hello").faults.get(0), "hello");
        assertSays(pipe("{'state': 'idle'}").faults.get(0), "idle");
        for (String empty : List.of("", "t,h", "[]", "[~]", "# nothing yet")) {
            assertEquals(List.of(), pipe(empty).faults, empty);
        }
    }

    @Test
    void recordsBringTheirTagsAndTimes() throws Exception {
        String influx = "air,room=lab temp=21.5,fan=2i 1772323200000000000~air,room=hall temp=19 1772323201000000000";
        assertEquals(
                "air.lab.temp=missing, air.lab.fan=missing, air.hall.temp=19",
                pipe(influx).texts().get(1));
        assertEquals(
                List.of("lab: air.t=21.5", "hall: air.t=19"),
                pipe(influx, "split = 'room'", "channels.t = 'temp'").texts());
        assertEquals(1_772_323_201_000L, pipe(influx).last().time(0));
        assertEquals("value=21.5", pipe("1772323200.000:21.5\0").text());
        assertEquals("t=21.5, h=NaN", pipe("{\"t\":21.5,\"h\":nan}").text());
        assertEquals(List.of("t=1", "t=missing, h=2"), pipe("t:1~h:2").texts());
        Taken fix = pipe("$GPRMC,123519,A,4807.038,N,01131.000,E,022.4,084.4,230394,003.1,W*6A");
        assertSays(fix.text(), "latitude=48.1173 °");
        assertEquals(764_426_119_000L, fix.last().time(0));
    }

    @Test
    void anArrayOnOneLineKeepsItsNumberedChannelsUnlessItsElementsAreDated() throws Exception {
        assertEquals("0.t=1, 1.t=2", pipe("[{'t':1},{'t':2}]").text());
        assertEquals(
                "t=1\nt=2",
                pipe("[{'time':1700000000,'t':1},{'time':1700000001,'t':2}]").text());
        assertEquals(
                "0.time=1700000000, 0.t=1, 1.time=1700000001, 1.t=2",
                pipe("[{'id':'a','time':1700000000,'t':1},{'id':'b','time':1700000001,'t':2}]")
                        .text());
    }

    @Test
    void anArrayLongerThanALineMayBeIsRead() throws Exception {
        Taken taken = pipe("[" + ("{'t':1}," + " ".repeat(1000)).repeat(600) + "{'t':2}]~{'t':3}");
        assertEquals(602, taken.rows.size());
        assertEquals(List.of(), taken.faults);
    }

    @Test
    void aMessageBetweenRowsIsNoRowAndANewHeaderTakesOver() throws Exception {
        assertEquals(
                List.of("t=1, h=2", "t=3, h=4", "t=6, h=5, p=7"),
                pipe("t,h~1,2~Retries: 3~error,timeout~3,4~h,t,p~5,6,7").texts());
    }

    @ParameterizedTest
    @ValueSource(ints = {600, 100_000})
    void aTableOfTooManyColumnsIsRefusedBriefly(int columns) throws Exception {
        String header = IntStream.range(0, columns).mapToObj(i -> "c" + i).collect(Collectors.joining(","));
        Taken taken = pipe(header + "~" + "1,".repeat(columns - 1) + "1~1,2");
        assertEquals(List.of(), taken.rows);
        assertSays(taken.faults.get(1), "512 columns");
        assertTrue(taken.faults.stream().allMatch(fault -> fault.length() < 300));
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
    void aCommandThatFailsIsQuotedByItsLastLineWithoutKeys() throws Exception {
        String script = "echo Traceback >&2; echo 401 for https://me:pw@host/v1?key=abc1 >&2; echo >&2; exit 1";
        Taken tick = Taken.from(command(Samples.toml("command = '" + script + "'", "period = '1s'")));
        assertSays(tick.faults.get(0), "status 1. It said: 401 for https://...");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "Command '['curl', '-u', 'admin:hunter2']' failed | Command '['curl', '-u...",
                "Refused Authorization: Bearer abc | Refused Authorization:...",
                "bad token 8f3a | bad token ...",
                "KeyError: 'temp' | KeyError: 'temp'",
                "OSError: [Errno 121] Remote I/O error | OSError: [Errno 121] Remote I/O error"
            })
    void whatItSaidStopsWhereAKeyCouldStand(String said, String told) throws Exception {
        assertEquals(told, new ErrorOutput(new ByteArrayInputStream(said.getBytes(UTF_8))).lastLine());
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

    @Test
    void aMessageWithAPairInItIsNoReading() throws Exception {
        Taken taken = pipe("t,h~1,2~ERROR code=5~3,4");
        assertEquals(List.of("t=1, h=2", "t=3, h=4"), taken.texts());
        assertEquals(1, taken.faults.size());
        assertEquals(1, pipe("{'t':1}~t:2,h:3~{'t':4}").faults.size());
    }

    @Test
    void aStampBeforePairsNamesNoChannel() throws Exception {
        Taken dated = pipe("2026-03-01T00:00:00Z t=1~2026-03-01T00:00:01Z t=2");
        assertEquals(List.of("t=1", "t=2"), dated.texts());
        assertEquals(1_772_323_201_000L, dated.last().time(0));
        assertEquals(List.of("t=1", "t=2"), pipe("12:00:01 t=1~12:00:02 t=2").texts());
        assertEquals(List.of("t=1", "t=2"), pipe("12345 t=1~12346 t=2").texts());
    }

    @Test
    void aValueInAnotherUnitIsMissingAndCounted() throws Exception {
        Taken taken = pipe("P=950 W,n=1~P=1.2 kW,n=2");
        assertSays(taken.texts().get(1), "P=missing");
        assertSays(taken.faults.get(0), "kW");
    }

    @Test
    void elementsOfOneTimeAreSensorsAndAHeaderMayHaveColons() throws Exception {
        assertSays(
                pipe("[{'timestamp':1772323200,'value':4.1},{'timestamp':1772323200,'value':21.9}]")
                        .text(),
                "0.value=4.1",
                "1.value=21.9");
        assertEquals(List.of("ch:1=5, ch:2=6"), pipe("ch:1,ch:2~5,6").texts());
    }

    @Test
    void cellsSpellWhatIsNotFiniteAsRecordsDo() throws Exception {
        assertEquals(
                "a=NaN, b=Infinity, c=NaN, d=Infinity",
                pipe("a,b,c,d~-nan(ind),1.#INF,1.#QNAN,.inf").text());
    }

    @Test
    void aReadingBeforePairsIsNoUptime() throws Exception {
        assertEquals(List.of("t=1, h=2"), pipe("t=1 h=2~21.5 C Hum: 40").texts());
    }

    @Test
    void theNumberOfANodeIsNoUptime() throws Exception {
        Taken taken = pipe("t=1 h=2~1 t=4~2 t=21");
        assertEquals(List.of("t=1, h=2"), taken.texts());
        assertSays(taken.faults.get(0), "1 t=4");
    }

    @Test
    void aBatchMayNumberItsEntries() throws Exception {
        String batch = "[{'entry_id':1001,'time':1700000000,'t':1},{'entry_id':1002,'time':1700000060,'t':2}]";
        assertEquals(
                List.of("entry_id=1001, t=1", "entry_id=1002, t=2"), pipe(batch).texts());
        assertSays(pipe(batch.replace("entry_id", "id")).text(), "0.t=1", "1.t=2");
    }

    @Test
    void veDirectIsRefusedByName() throws Exception {
        Taken taken = pipe("PID\t0xA053~V\t12800~I\t-200~Checksum\tx~".repeat(2));
        assertEquals(List.of(), taken.texts());
        assertSays(taken.faults.get(0), "VE.Direct");
    }
}
