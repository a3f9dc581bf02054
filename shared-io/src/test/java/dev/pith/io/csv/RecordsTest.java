package dev.pith.io.csv;

import static dev.pith.io.csv.Table.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files whose records name their own values. */
class RecordsTest {
    private static final String ROWS = "time,t,rh\n1772323200000,21.5,\n1772323260000,21.75,40\n";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'time':1772323200,'t':21.5}\n{'time':1772323260,'t':21.75,'rh':40}\n",
                "[{'ts':'2026-03-01T00:00:00Z','t':21.5,'rh':null},{'rh':'40','t':21.75,'ts':'2026-03-01T00:01:00Z'}]",
                "[\n  {\n    'dt': 1772323200,\n    't': 21.5\n  },\n  {\n    'dt': 1772323260,\n    't': 21.75,\n    'rh': 40\n  }\n]\n",
                "{'id':7,'feeds':[{'created_at':'2026-03-01 00:00','t':21.5},{'created_at':'2026-03-01 00:01','t':21.75,'rh':40}]}",
                "{'lat':52.5,'hourly':{'time':['2026-03-01T00:00','2026-03-01T00:01'],'t':[21.5,21.75],'rh':[null,40]}}",
                "2026-03-01 00:00:00 {'t':21.5}\n2026-03-01 00:01:00 {'t':21.75,'rh':40}\n",
                "2026-03-01T00:00:00Z t=21.5\n2026-03-01T00:01:00Z t=21.75 rh=40\n",
                "Booting\nepoch:1772323200,t:21.5\nepoch:1772323260,t:21.75,rh:40\n"
            })
    void everyFormGivesTheSameRows(String text) throws IOException {
        Table.read(text.replace('\'', '"')).is(ROWS);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "23:59:59.250 -> Sensor ready\n23:59:59.250 -> t:21.5,rh:40\n00:00:01.250 -> t:21.75,rh:41\n",
                "23:59:59.250 -> t = 21.5 *C\n23:59:59.250 -> rh = 40 %\n00:00:01.250 -> t = 21.75 *C\n00:00:01.250 -> rh = 41 %\n",
                "23:59:59.250 -> {\"t\":21.5,\"rh\":40}\n00:00:01.250 -> {\"t\":21.75,\"rh\":41}\n",
                "23:59:58.000 -> t,rh\n23:59:59.250 -> 21.5,40\n00:00:01.250 -> 21.75,41\n"
            })
    void aSerialMonitorsStampsAreTheTime(String text) throws IOException {
        Table.read(text).is("time,t,rh\n86399250,21.5,40\n86401250,21.75,41\n").says("NO DATE");
        assertEquals(
                "1772409601250",
                Table.read(text, "--start", "2026-03-01").column(0).get(1));
    }

    @Test
    void readingsWithNoTimeComeEverySecondUnlessTold() throws IOException {
        String text = "t:21.5\nrh:40\nt:22\nrh:41\n".replace("t:", "temp:");
        Table.read(text).is("time,temp,rh\n0,21.5,40\n1000,22,41\n").says("NO TIMES", "--period");
        assertRefused("time:noon,temp:21.5\ntime:dusk,temp:22\n", "--period");
        Table.read(text, "--period", "2s").is("time,temp,rh\n0,21.5,40\n2000,22,41\n");
    }

    @Test
    void theLineProtocolsTagsNameTheChannels() throws IOException {
        Table.read("""
                # DML
                air,room=lab t=21.5,fan=2i 1772323200000000000
                air,room=lab t=21.75,note="a b" 1772323260000000000
                air,room=hall t=19 1772323200000000000
                """).is("""
                time_ns,air.lab.t,air.lab.fan,air.hall.t
                1772323200000000000,21.5,2,19
                1772323260000000000,21.75,,
                """);
    }

    @Test
    void jsonWithARecordForEachSensorIsPivoted() throws IOException {
        Table.read("""
                {"time": 1, "sensor": "a", "value": 1.5}
                {"time": 1, "sensor": "b", "value": 2}
                """).is("time,a,b\n1,1.5,2\n");
    }

    @Test
    void eachSeriesInADocumentKeepsItsRows() throws IOException {
        Table.read("""
                {"data": {"result": [
                  {"metric": {"name": "a"}, "values": [[1772323200, "1"], [1772323215, "2"]]},
                  {"metric": {"name": "b"}, "values": [[1772323200, "3"], [1772323215, "4"]]}]}}
                """).is("time,a.column_2,b.column_2\n1772323200000,1,3\n1772323215000,2,4\n");
    }

    @Test
    void sentencesBeforeTheFixAndDamagedOnesAreCounted() throws IOException {
        Table table = Table.read("""
                $GPGGA,,,,,,0,00,,,M,,M,,*66
                $GPGGA,235959,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*4B
                $GPGSV,1,1,00*79
                $GPGGA,000000,4807.0
                $GPRMC,000000,A,4807.038,N,01131.000,E,022.4,084.4,010326,003.1,W*6E
                """).says("1 damaged sentence", "1 cycle");
        assertEquals(List.of("1772323199000", "1772323200000"), table.column(0));
    }

    @ParameterizedTest
    @ValueSource(strings = {"[%s]", "{\"name\":\"a [{ b\",\"rows\":[%s],\"more\":{\"n\":1}}"})
    void anArrayOnOneLineMayHaveAnyLength(String document) throws IOException {
        String rows = IntStream.range(0, 12_000)
                .mapToObj(i -> "{\"time\":" + i + ",\"W\u00E4rme \u20AC\u20AC\u20AC\":" + i % 7 + "}")
                .collect(Collectors.joining(","));
        Table.read(document.formatted(rows)).says("12,000 rows of 1 channel;");
    }

    @Test
    void aRecordThatIsCutShortIsDamage() throws IOException {
        String text = "{\"time\":1,\"a\":2}\n{\"time\":2,\"a\n{\"time\":3,\"a\":4}\n";
        assertRefused(text, "line 2", "cut short", "--skip-bad-lines");
        Table.read(text, "--skip-bad-lines").is("time,a\n1,2\n3,4\n");
    }

    @Test
    void aShortTableUnderManyKeysAndValuesIsATable() throws IOException {
        Table.read("Serial: 7\nRange: 10\nGain: 2\nOffset: 0\nSlot: 3\ntime,a\n1,2.5\n")
                .is("time,a\n1,2.5\n");
    }

    @Test
    void aUnitThatChangesMakesABadLine() {
        assertRefused("time=1 P=950 W\ntime=2 P=1.2 kW\ntime=3 P=900 W\ntime=4 P=910 W\n", "line 2", "\"kW\"");
    }

    @Test
    void aReadingInAUnitOfTimeIsNotTheTime() throws IOException {
        Table.read("Echo: 583 us, Distance: 10 cm\nEcho: 590 us, Distance: 11 cm\n")
                .is("time,Echo,Distance\n0,583,10\n1000,590,11\n");
        assertRefused("latency,loss\nms,%\n12.3,0\n14.1,0\n11.9,1\n", "no column that looks like the time");
    }

    @Test
    void rowsUnderIdsKeepTheirDevicesApart() throws IOException {
        String rows = "{'-N1':{'ts':1772359200,'t':#1},'-N2':{'ts':1772359260,'t':#2},'-N3':{'ts':1772359320,'t':#3}}";
        String both = "{'cellar':" + rows.replace('#', '1') + ",'attic':" + rows.replace('#', '2') + "}";
        Table.read(both.replace('\'', '"'))
                .is("time,cellar.t,attic.t\n1772359200000,11,21\n1772359260000,12,22\n1772359320000,13,23\n");
    }

    @Test
    void oneLineShowsTheDecimalCommaOfTheOthers() throws IOException {
        Table.read("Temp: 21,5 C\npH: 7,2\nTemp: 21,6 C\npH: 7,3\n").is("time,Temp,pH\n0,21.5,7.2\n1000,21.6,7.3\n");
    }

    @Test
    void aCommaThatStaysUnclearIsDamage() {
        assertRefused("a: 1\nb: 2\nxy: 512,48\nc: 3\n".repeat(20), "line 3", "comma may be a decimal one");
    }

    @Test
    void appendedAnswersAreUnfoldedWheneverTheirChannelWasMade() throws IOException {
        String answer = "{'channel':{'created_at':'2010-12-14T01:20:06Z'},'feeds':["
                + "{'created_at':'2026-03-01T0#:00:00Z','t':#1},{'created_at':'2026-03-01T0#:01:00Z','t':#2}]}\n";
        Table table = Table.read((answer.replace('#', '1') + answer.replace('#', '2')).replace('\'', '"'));
        assertEquals(List.of("11", "12", "21", "22"), table.column(1));
    }

    @Test
    void aSecondArrayInALargeDocumentIsReported() throws IOException {
        String rows = IntStream.range(0, 14_000)
                .mapToObj(i -> "{\"time\":" + i + ",\"t\":1}")
                .collect(Collectors.joining(","));
        Table.read("{\"cellar\":[" + rows + "],\"attic\":[{\"time\":1,\"t\":2}]}")
                .says("SKIPPED the arrays after it");
    }
}
