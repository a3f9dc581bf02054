package dev.pith.agent.sensor.fields;

import static dev.pith.agent.sensor.Expect.assertSays;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.pith.agent.sensor.Samples;
import dev.pith.agent.sensor.Taken;
import dev.pith.codec.frame.Limits;
import dev.pith.codec.frame.Rows;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FieldsTest {
    private static Taken read(String settings, String... documents) {
        Fields fields = new Fields(FieldSettings.read(Samples.toml(settings), List.of("time", "time_us")));
        Taken taken = new Taken();
        for (String document : documents) {
            JsonFields.read(document, "", fields, taken, 42);
        }
        return taken;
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
        Taken taken = read("", "{'a': 1}", "{'a': 2, 'b':", "{'a': 3} {'a': 4}", deep, "[1, 2", "{'c': 5}");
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
}
