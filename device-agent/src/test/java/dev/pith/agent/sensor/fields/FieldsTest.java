package dev.pith.agent.sensor.fields;

import static dev.pith.agent.sensor.Expect.assertSays;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.pith.agent.sensor.Samples;
import dev.pith.agent.sensor.Taken;
import dev.pith.agent.sensor.lines.Piped;
import dev.pith.codec.frame.Limits;
import dev.pith.codec.frame.Rows;
import dev.pith.io.record.Field;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.TimeZone;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FieldsTest {
    private static Taken read(String settings, String... documents) {
        try {
            return Piped.lines(String.join("\n", documents), settings);
        } catch (Exception e) {
            throw new AssertionError(e);
        }
    }

    @Test
    void aTrialNamesAnAbsentFieldAtOnceAndTakesThatBackIfItComes() {
        Fields fields =
                new Fields(new FieldSettings(Samples.toml("channels = { t = 't', p = 'barometer' }"), List.of()));
        Taken taken = new Taken();
        taken.isTrial = true;
        fields.accept(Entry.of(List.of(new Field("t", "1")), 0), taken);
        assertSays(taken.advice.get(0), "\"barometer\" has not come");
        fields.accept(Entry.of(List.of(new Field("barometer", "1")), 0), taken);
        assertEquals(List.of(), taken.advice);
    }

    @Test
    void theSplitThatIsSuggestedHasEveryFieldThatDiffers() throws Exception {
        Taken taken = Piped.lines("{'model':'A','id':17,'t':1}\n{'model':'B','id':52,'t':2}\n");
        assertSays(taken.advice.get(0), "split = [\"model\", \"id\"]");
    }

    @Test
    void aRowUnderAHeaderIsNotTakenForPairs() throws Exception {
        assertEquals("v=21", Piped.lines("tag,v\nid:5,21\n").text());
    }

    @Test
    void nestedKeysArraysBooleansAndSwitchWordsBecomeChannels() {
        assertEquals(
                "E.P.0=3, E.P.1=4.5, state=1, POWER=0, open=1",
                read(
                                "",
                                "{'E': {'P': [3, 4.5]}, 'state': 'ON', 'POWER': 'off', 'open': true, 'id': '0x00158d', 'no': null}")
                        .text());
    }

    @Test
    void keysThatComeAndGoLeaveGapsAndChangeTheSchemaOnlyOnce() {
        Taken taken = read("", "{'a': 1}", "{'b': 2}", "{'a': 3}", "{}", "{'b': null, 'a': 4}");
        assertEquals(List.of("a=1", "a=missing, b=2", "a=3, b=missing", "a=4, b=missing"), taken.texts());
        assertEquals(taken.rows.get(1).schema(), taken.last().schema());
    }

    @Test
    void aChannelWidensForAFractionAndNeverRoundsACounter() {
        Taken taken = read("", "{'a': 21}", "{'a': 21.5}", "{'a': 22}", "{'a': 9007199254740993}", "{'a': -0.0}");
        assertEquals(List.of("a=21", "a=21.5", "a=22", "a=9007199254740993", "a=-0.0"), taken.texts());
        assertEquals(taken.rows.get(1).schema(), taken.rows.get(2).schema());
    }

    @Test
    void aCounterPast64BitsIsReportedRatherThanRounded() {
        Taken taken = read("", "{'a': 18446744073709551615, 'b': 1}");
        assertEquals("b=1", taken.text());
        assertSays(taken.faults.get(0), "18446744073709551615");
    }

    @ParameterizedTest
    @CsvSource({
        "time, 1700000000, 1700000000000 MILLISECONDS",
        "Time, 1700000000.25, 1700000000250 MILLISECONDS",
        "time, 1700000000.1234567, 1700000000123456700 NANOSECONDS",
        "time, 1700000000123, 1700000000123 MILLISECONDS",
        "time, 1700000000123456, 1700000000123456 MICROSECONDS",
        "time, 1700000000123456789, 1700000000123456789 NANOSECONDS",
        "time_us, 5, 5 MICROSECONDS",
        "time, 2023-11-14T22:13:20Z, 1700000000000 MILLISECONDS",
        "time, 2023-11-14 23:13:20.000001+0100, 1700000000000001 MICROSECONDS"
    })
    void aRowsOwnTimeIsKeptExactly(String key, String time, String expected) {
        Rows row = read("", "{'a': 1, '" + key + "': '" + time + "'}").last();
        assertEquals(expected, row.time(0) + " " + row.schema().timeUnit());
    }

    @Test
    void aTimeWithoutAZoneIsThisMachines() {
        assertEquals(
                LocalDateTime.of(2024, 7, 1, 12, 0)
                                .atZone(ZoneId.systemDefault())
                                .toEpochSecond()
                        * 1000,
                read("", "{'a': 1, 'time': '2024-07-01 12:00:00'}").last().time(0));
    }

    @Test
    void anUptimeIsNotTakenFor1970UnlessTheSettingsSaySo() {
        String document = "{'time': 12.5, 'a': 1}";
        assertSays(read("", document).faults.get(0), "time-unit", "time = \"\"");
        assertEquals(12_500, read("time-unit = 's'", document).last().time(0));
        assertEquals("time=12.5, a=1", read("time = ''", document).text());
        assertSays(read("time = 'at'", document).faults.get(0), "has no time");
    }

    @Test
    void aDamagedDocumentLeavesNothingInTheNextRow() {
        String deep = "{'a':".repeat(5000) + "1" + "}".repeat(5000);
        Taken taken = read("", "{'a': 1}", "{'a': 2, 'b':", "{'a': 3 4}", deep, "[1, 2", "{'c': 5}");
        assertEquals(List.of("a=1", "a=missing, c=5"), taken.texts());
        assertEquals(4, taken.faults.size());
    }

    @Test
    void fieldsThatCannotBeChannelsAreCountedAndTheRestKept() {
        String many =
                IntStream.range(0, 600).mapToObj(i -> "'k" + i + "': 1").collect(Collectors.joining(",", "{", "}"));
        Taken taken = read("", "{'a\\nb': 1, 'k0': 2}", "{'k0': 3, 'k0': 4}", many);
        assertEquals(List.of("k0=2", "k0=3"), taken.texts().subList(0, 2));
        assertEquals(Limits.MAX_CHANNELS, taken.last().schema().channels().size());
        assertSays(String.join("\n", taken.faults), "\"a?b\" cannot name", "twice", "more than 512");
    }

    private static final String[] PROBES = {
        "{'model':'Probe-T','id':17,'temperature_C':4.1}",
        "{'model':'Probe-T','id':52,'temperature_C':21.9}",
        "{'model':'Rain','mm':3}",
        "{'model':'Probe-T','id':17,'temperature_C':4.2}"
    };

    @Test
    void splitGivesEachSourceAStreamAndIsSuggestedWhereItIsLacking() {
        Taken split = read("split = ['model', 'id']", PROBES);
        assertEquals(
                List.of(
                        "Probe-T.17: temperature_C=4.1",
                        "Probe-T.52: temperature_C=21.9",
                        "Rain: mm=3",
                        "Probe-T.17: temperature_C=4.2"),
                split.texts());
        assertEquals(List.of(), split.advice);
        assertSays(read("", PROBES[0], PROBES[1]).advice.get(0), "split = [\"id\"]", "17", "52");
        assertEquals(List.of(), read("", "{'id':1,'t':1}", "{'id':2,'t':1}", "{'id':3,'t':1}").advice);
        assertEquals(
                1,
                read("", "{'id':1,'t':1}", "{'id':2,'t':1}", "{'id':1,'t':1}")
                        .advice
                        .size());
    }

    @Test
    void sourcesThatWouldShareAStreamOrAreTooManyAreLeftOut() {
        Taken clash = read(
                "split = ['a', 'b']",
                "{'a':'x.y','b':'z','t':1}",
                "{'a':'x','b':'y.z','t':2}",
                "{'a':'\\n.\\n.','t':3}");
        assertEquals("x.y.z: t=1", clash.text());
        assertEquals(2, clash.faults.size());
        Taken many = read(
                "split = 'id'",
                IntStream.range(0, 514)
                        .mapToObj(i -> "{'id':" + i % 513 + ",'t':1}")
                        .toArray(String[]::new));
        assertEquals(513, many.rows.size());
        assertSays(many.faults.get(0), "more than 512 sources");
    }

    @Test
    void whereKeepsOnlyMatchingRecords() {
        assertEquals(
                "id=52, temperature_C=21.9",
                read("where = { model = 'Probe-T', id = [52.0, 53] }", PROBES).text());
        assertEquals(
                "ok.on=1",
                read("where.ok.on = true", "{'ok':{'on':True}}", "{'ok':{'on':false}}")
                        .text());
        Taken none = read("where.model = 'Wind'", PROBES);
        assertEquals(List.of(), none.faults);
        assertSays(none.advice.get(0), "matches where");
    }

    @Test
    void aFieldThatNeverComesIsReportedWithTheNearest() {
        assertSays(
                read("channels = { p = 'E.power', t = 't' }", "{'E':{'Power':1},'t':2}")
                        .advice
                        .get(0),
                "E.power",
                "\"E.Power\"");
        assertSays(
                read("channels.p = 'Power'", "{'ENERGY':{'Power':1},'Tower':2}")
                        .faults
                        .get(0),
                "\"ENERGY.Power\"");
        assertSays(read("where.modle = 'Rain'", PROBES).faults.get(0), "modle", "\"model\"");
    }

    @Test
    void aRecordOfThousandsOfFieldsGivesTheChosenOnes() {
        String many =
                IntStream.range(0, 5000).mapToObj(i -> "'k" + i + "':" + i).collect(Collectors.joining(",", "{", "}"));
        Taken taken = read("channels.last = 'k4999'", many);
        assertEquals("last=4999", taken.text());
        assertEquals(List.of(), taken.faults);
    }

    @Test
    void statesNumberTextsAndAnyOtherIsReported() {
        String[] modes = {"{'mode':'off'}", "{'mode':'Heat'}", "{'mode':'cool'}", "{'mode':'on'}", "{'mode':'dry'}"};
        Taken listed = read("states.mode = ['off', 'heat', 'cool']", modes);
        assertEquals(List.of("mode=0", "mode=1", "mode=2"), listed.texts());
        assertSays(listed.faults.get(1), "\"dry\"", "states");
        assertEquals(
                "m=-1",
                read("channels.m = 'mode'\nstates.m = { cool = -1 }", modes).text());
        assertEquals(
                "mode=1", read("states.mode = ['off', 'heat']", "mode", "heat").text());
        assertEquals(3, read("", modes).faults.size());
    }

    @Test
    void localTimesInTheRepeatedHourFollowTheOrderOfTheRows() {
        TimeZone usual = TimeZone.getDefault();
        TimeZone.setDefault(TimeZone.getTimeZone("Europe/Berlin"));
        try {
            Taken taken = read(
                    "",
                    Stream.of("01:40", "02:00", "02:20", "02:40", "02:00", "02:20", "02:40", "03:00")
                            .map(time -> "{'time':'2024-10-27 " + time + ":00','a':1}")
                            .toArray(String[]::new));
            long first = Instant.parse("2024-10-26T23:40:00Z").toEpochMilli();
            IntStream.range(0, 8)
                    .forEach(i -> assertEquals(
                            first + i * 1_200_000L, taken.rows.get(i).time(0)));
        } finally {
            TimeZone.setDefault(usual);
        }
    }
}
