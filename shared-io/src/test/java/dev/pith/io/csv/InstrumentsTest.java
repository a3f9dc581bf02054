package dev.pith.io.csv;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Made-up readings, laid out as instruments, their software and the clients of databases write them. */
class InstrumentsTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-1.0e-03,2.0e-03\n0,1.5,2,\n1,2.5,3,\n2,3.5,4,\n",
                "x-axis,CH1,CH2\nsecond,Volt,Volt\n-1.0E-03,+1.5,2\n+1.0E-03,+2.5,3\n+3.0E-03,+3.5,4\n"
            })
    void anOscilloscopeWithNoNameForItsTime(String table) throws IOException {
        Table.read(table).is("time,CH1,CH2\n-1,1.5,2\n1,2.5,3\n3,3.5,4\n");
    }

    @Test
    void anOscilloscopeWithItsSettingsBesideTheRows() throws IOException {
        Table.read(
                        "Record Length,4,,-0.002,1.5,\nSample Interval,1e-03,,-0.001,2.5,\nSource,CH1,,0.000,3.5,\n,,,0.001,4.5,\n")
                .is("time,column_5\n-2,1.5\n-1,2.5\n0,3.5\n1,4.5\n");
    }

    @Test
    void aProbeThatNamesEachColumnInAComment() throws IOException {
        Table.read("""
                # name 0 = timeS: time [s]
                # name 1 = pr: pressure [db]
                # name 2 = sal: salinity
                # start_time = Mar 14 2024 15:00:00
                *END*
                      0.000      1.25    30.5
                      1.000      1.50    30.25
                """).is("time,pr,sal\n1710428400000,1.25,30.5\n1710428401000,1.5,30.25\n");
    }

    @Test
    void aRecorderWithThousandthsInAColumnAndSpacesAfterSigns() throws IOException {
        Table.read(
                        "Time,ms,CH1\n2024/03/14 15:00:00,0,+ 1.5\n2024/03/14 15:00:00,50,- 2.5\n2024/03/14 15:00:01,0,+++++++\n")
                .is("time,CH1\n1710428400000,1.5\n1710428400050,-2.5\n1710428401000,\n");
        Table.read("Time,ms\n2024/03/14 15:00:00,12\n2024/03/14 15:00:01,15\n")
                .is("time,ms\n1710428400000,12\n1710428401000,15\n");
    }

    @Test
    void aLoggerWithItsSerialNumberOnTheFirstRowAlone() throws IOException {
        Table.read("Time,Celsius,Serial Number\n1710428400,21.5,77\n1710428460,22\n1710428520,23\n")
                .is("time,Celsius,Serial Number\n1710428400000,21.5,77\n1710428460000,22,\n1710428520000,23,\n");
    }

    @Test
    void detailsAboveTheTableMayLookLikeRows() throws IOException {
        String rows = "2024,3,14,15,1.5,,\n2024,3,14,16,2.5,,\n";
        Table.read("Source,Id,City,State,Lat,Lon,Height\nmodel,7,-,-,39.5,-105.5,1820\nYear,Month,Day,Hour,GHI,,\n"
                        + rows)
                .is("time,GHI\n1710428400000,1.5\n1710432000000,2.5\n");
        Table.read("Hilltop\n37.5 m version 1\n2024 3 14 15 1.5\n2024 3 14 16 2.5\n")
                .is("time,column_5\n1710428400000,1.5\n1710432000000,2.5\n");
        Table.read("Date,2024-03-14\nTime,temp\n15:00:00,1\n15:00:01,2\n")
                .is("time,temp\n1710428400000,1\n1710428401000,2\n");
    }

    @Test
    void aLineOfTheHeaderMayBeginLikeAComment() throws IOException {
        Table.read("box,Port 1,Port 2\n# Records: 1,probe,probe\nTime,Water,Water\n1710428400,1,2\n")
                .is("time,Port 1 Water,Port 2 Water\n1710428400000,1,2\n");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "03/14/24 03:00:00 em",
                "03/14/24 03:00:00 odp.",
                "14/03/2024 3:00:00 p. m.",
                "2024/3/14 下午3:00:00",
                "2024-03-14T15:00:00.0/2024-03-14T16:00:00.0"
            })
    void threeInTheAfternoon(String time) throws IOException {
        Table.read("when,a\n" + time + ",1\n").is("time,a\n1710428400000,1\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"""
            ts          room         temp
            ----------  -----------  ----
            1710428400  living room  21.5
            1710428400  attic        9
            1710428460  living room  22
            1710428460  attic
            """, """
            ┌────────────┬─────────────┬──────┐
            │     ts     │    room     │ temp │
            ├────────────┼─────────────┼──────┤
            │ 1710428400 │ living room │ 21.5 │
            │ 1710428400 │ attic       │ 9    │
            │ 1710428460 │ living room │ 22   │
            │ 1710428460 │ attic       │      │
            └────────────┴─────────────┴──────┘
            """})
    void aTableAsADatabaseClientDrawsIt(String table) throws IOException {
        Table.read(table).is("time,living room.temp,attic.temp\n1710428400000,21.5,9\n1710428460000,22,\n");
    }

    @Test
    void aPivotDropsARowIdAndKeepsAModelThatSensorsShare() throws IOException {
        Table.read("1|1710428400000|a|1.5\n2|1710428400000|b|2.5\n3|1710428460000|a|3.5\n4|1710428460000|b|4.5\n")
                .is("time,a,b\n1710428400000,1.5,2.5\n1710428460000,3.5,4.5\n");
        Table.read(
                        "time,model,channel,value\n1,Tower,A,1\n1,Tower,B,2\n1,Mast,C,3\n2,Tower,A,4\n2,Tower,B,5\n2,Mast,C,6\n")
                .is("time,Tower.A,Tower.B,Mast.C\n1,1,2,3\n2,4,5,6\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"W/m2", "m/s^2", "*C", "'C", "%RH"})
    void cellsAndPairsHaveTheSameUnits(String unit) throws IOException {
        Table cells = Table.read("time,a\n1000,1.5 " + unit + "\n2000,2.5" + unit + "\n")
                .is("time,a\n1000,1.5\n2000,2.5\n");
        Table pairs =
                Table.read("1000 a=1.5 " + unit + "\n2000 a=2.5" + unit + "\n").is(cells.csv());
        assertEquals(cells.schema().channels(), pairs.schema().channels());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            %d000                                   | 1000
            [   %d000]                              | 1000
            [    %d.000]                            | 1000
            I (%d000)                               | 1000
            2024-03-14 15:00:0%d,000 INFO           | 1710428401000
            2024-03-14 15:00:0%d,000 - app - INFO - | 1710428401000
            2024-03-14_15:00:0%d                    | 1710428401000
            Thu 14 Mar 16:00:0%d CET 2024           | 1710428401000
            Thu Mar 14 03:00:0%d PM UTC 2024        | 1710428401000
            """)
    void whatALoggerPutsBeforeNamesAndValues(String prefix, long first) throws IOException {
        Table.read(prefix.formatted(1) + " temp=21.5 hum=40\n" + prefix.formatted(2) + " temp=22 hum=41\n")
                .is("time,temp,hum\n" + first + ",21.5,40\n" + (first + 1000) + ",22,41\n");
    }

    @Test
    void theConsoleOfASmartPlug() throws IOException {
        Table.read("15:00:00.120 MQT: tele/plug/SENSOR = {\"Time\":\"2024-03-14T15:00:00\",\"Power\":7}\n")
                .is("time,tele/plug/SENSOR.Power\n1710428400000,7\n");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'a':{'1710428400000':1,'1710428460000':3},'b':{'1710428400000':2,'1710428460000':4}}",
                "{'2024-03-14T15:00:00.000Z':{'a':1,'b':2},'2024-03-14T15:01:00.000Z':{'a':3,'b':4}}",
                "{'series':[{'columns':['time','a','b'],'values':[[1710428400,1,2],[1710428460,3,4]]}]}",
                "{'a':[{'ts':1710428400,'value':1},{'ts':1710428460,'value':3}],'b':[{'ts':1710428400,'value':2},{'ts':1710428460,'value':4}]}"
            })
    void rowsWithinOneDocument(String json) throws IOException {
        assertEquals(
                "time,a,b\n1710428400000,1,2\n1710428460000,3,4\n",
                Table.read(json.replace('\'', '"')).csv().replace(".value", ""));
    }

    @Test
    void rowsUnderTheIdsOfADatabase() throws IOException {
        String rows = IntStream.range(0, 5)
                .mapToObj(i -> "\"id" + i + "\":{\"ts\":171042840" + i + ",\"a\":" + i + "}")
                .collect(Collectors.joining(","));
        assertEquals(
                List.of("0", "1", "2", "3", "4"), Table.read("{" + rows + "}").column(1));
    }

    @Test
    void recordsThatMostlyLackTheirTimeGetAdviceOnThat() {
        Table.assertRefused(
                "{\"hdop\":1}\n{\"hdop\":2}\n{\"time\":\"2024-03-14T15:00:00Z\",\"lat\":48.5}\n",
                "no time",
                "loses 2 of 3");
    }

    @Test
    void aLatencyNamedMsStaysAChannelWhenOneSecondRepeats() throws IOException {
        Table.read("time,ms\n" + "0,12~0,15~1,11~2,14~3,12~".replaceAll("(.*?)~", "2026-03-01 10:00:0$1\n"))
                .says("5 rows of 1 channel;");
    }

    @Test
    void aValueWithAQualityCodeIsNoFraction() throws IOException {
        String text = "time,TMP\n1,\"+0150,5\"\n2,\"-0011,1\"\n";
        Table.assertRefused(text, "+0150,5", "quality code");
        Table.read(text, "--decimal-mark", "comma").is("time,TMP\n1,150.5\n2,-11.1\n");
    }

    @Test
    void anOscilloscopeThatSpellsOutSecondUnderAnotherName() throws IOException {
        Table.read("Source,CH1\nSecond,Volt\n0.001,1.5\n0.002,2.5\n").is("time,CH1\n1,1.5\n2,2.5\n");
    }
}
