package dev.pith.io.csv;

import static dev.pith.io.csv.Table.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.codec.frame.Channel;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables with a line for each sensor. */
class PivotTest {
    private static final String ROWS = "time,cellar,attic\n1000,11.2,23.9\n2000,11.3,\n";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time,sensor,value\n1000,cellar,11.2\n1000,attic,23.9\n2000,cellar,11.3\n",
                "time,sensor,value\n1000,cellar,11.2\n2000,cellar,11.3\n1000,attic,23.9\n",
                "time,sensor,value\n2000,cellar,11.3\n1000,cellar,11.2\n1000,attic,23.9\n",
                "time,sensor,value\n1000,cellar\0,11.2\n1000,attic,23.9\n2000,cellar,11.3\n",
                "time,wo,value\n1000,cellar,11.2\n1000,attic,23.9\n2000,cellar,11.3\n",
                "time,wo,value\n1000,cellar,11.2\n2000,cellar,11.3\n1000,attic,23.9\n",
                "time,id,sensor_id,name,value,status\n1000,1,7,cellar,11.2,ok\n1000,2,9,attic,23.9,ok\n2000,3,7,cellar,11.3,low\n"
            })
    void eachSensorBecomesAChannelHoweverTheLinesAreSorted(String table) throws IOException {
        Table.read(table).is(ROWS).says("2 rows of 2 channels, joined from 3 lines");
    }

    @Test
    void homeAssistantsEntitiesKeepTheirOwnTimesAndTypes() throws IOException {
        Table.read("""
                entity_id,state,last_changed
                sensor.power,120.5,2026-03-01T00:00:00.000Z
                sensor.power,unavailable,2026-03-01T00:00:07.000Z
                sun.sun,below_horizon,2026-03-01T00:00:01.000Z
                sun.sun,above_horizon,2026-03-01T06:00:00.000Z
                switch.pump,on,2026-03-01T00:00:03.500Z
                switch.pump,off,2026-03-01T00:00:09.000Z
                """).says("left out text: \"sun.sun\"").is("""
                time,sensor.power,switch.pump
                1772323200000,120.5,
                1772323203500,,1
                1772323207000,,
                1772323209000,,0
                """);
    }

    @Test
    void influxTablesMayEachHaveOtherTags() throws IOException {
        Table.read("""
                #group,false,false,true,true,false,false,true,true,true
                #datatype,string,long,dateTime:RFC3339,dateTime:RFC3339,dateTime:RFC3339,double,string,string,string
                #default,_result,,,,,,,,
                ,result,table,_start,_stop,_time,_value,_field,_measurement,room
                ,,0,2026-03-01T00:00:00Z,2026-03-02T00:00:00Z,2026-03-01T00:00:00Z,1.5,temp,air,lab
                ,,0,2026-03-01T00:00:00Z,2026-03-02T00:00:00Z,2026-03-01T00:01:00Z,2.5,temp,air,lab
                ,,1,2026-03-01T00:00:00Z,2026-03-02T00:00:00Z,2026-03-01T00:00:00Z,40,hum,air,lab

                #datatype,string,long,dateTime:RFC3339,dateTime:RFC3339,dateTime:RFC3339,boolean,string,string
                ,result,table,_start,_stop,_time,_value,_field,_measurement
                ,,2,2026-03-01T00:00:00Z,2026-03-02T00:00:00Z,2026-03-01T00:01:00Z,true,open,door
                """).is("time,air.lab.temp,air.lab.hum,door.open\n1772323200000,1.5,40,\n1772323260000,2.5,,1\n");
    }

    @Test
    void eachCombinationOfNamesHasItsChannelAndUnit() throws IOException {
        Table table = Table.read("""
                time,raum,was,unit,value
                1,hall,t,C,20
                1,hall,rh,%,40
                1,yard,t,C,5
                2,hall,t,C,21
                2,yard,t,C,6
                """).is("time,hall.t,hall.rh,yard.t\n1,20,40,5\n2,21,,6\n");
        assertEquals(
                List.of("C", "%", "C"),
                table.schema().channels().stream().map(Channel::unit).toList());
    }

    @Test
    void numberedDevicesWithSeveralValuesTakeTurns() throws IOException {
        Table.read("time,device_id,t,rh\n1,7,20,40\n2,9,5,80\n3,7,21,41\n4,9,6,81\n")
                .is("time,7.t,7.rh,9.t,9.rh\n1,20,40,,\n2,,,5,80\n3,21,41,,\n4,,,6,81\n");
    }

    @Test
    void twoValuesOfOneSensorAtOneTimeAreBothKept() throws IOException {
        Table.read("time,sensor,value\n1,a,1\n1,b,2\n1,a,3\n").is("time,a,b\n1,1,2\n1,3,\n");
    }

    @Test
    void wordsThatDescribeARowNameNoSensors() throws IOException {
        Random random = new Random(1);
        StringBuilder table = new StringBuilder("time,wind,room,speed\n");
        for (int row = 0; row < 300; row++) {
            // One time comes twice, and the logger is carried to another room.
            table.append(row == 100 ? 99 : row)
                    .append(',')
                    .append("NESW".charAt(random.nextInt(4)))
                    .append(row < 200 ? ",hall," : ",yard,")
                    .append(random.nextInt(9))
                    .append('\n');
        }
        Table.read(table.toString()).says("300 rows of 1 channel;", "left out text: \"wind\", \"room\"");
    }

    @Test
    void flagsSettleWhatCannotBeTold() throws IOException {
        Table.read("time,n,x\n1,7,1.5\n2,9,2.5\n", "--name-column", "n").is("time,7.x,9.x\n1,1.5,\n2,,2.5\n");
        Table.read("time,node,x\n1,7,1.5\n1,9,2.5\n2,7,3\n2,9,4\n", "--no-pivot")
                .says("4 rows of 2 channels;");
    }

    @Test
    void tooManySensorsAreRefusedWithTheRemedy() {
        String lines = IntStream.range(0, 513).mapToObj(i -> "1,s" + i + ",1\n").collect(Collectors.joining());
        assertRefused("time,sensor,value\n" + lines, "512", "--name-column");
    }

    @Test
    void aLongFileThatIsSortedBySensorComesOutInOrderOfTime() throws IOException {
        StringBuilder lines = new StringBuilder("time,what,value\n");
        StringBuilder rows = new StringBuilder("time,a,b\n");
        for (int time = 0; time < 40_000; time++) {
            lines.append(time).append(",a,").append(time % 7).append('\n');
            rows.append(time)
                    .append(',')
                    .append(time % 7)
                    .append(',')
                    .append(-time)
                    .append('\n');
        }
        for (int time = 0; time < 40_000; time++) {
            lines.append(time).append(",b,").append(-time).append('\n');
        }
        assertTrue(Table.read(lines.toString()).csv().contentEquals(rows));
    }

    @ParameterizedTest
    @ValueSource(strings = {"day", "precip_type"})
    void wordsThatComeRoundInAWideTableOnlyEarnAHint(String name) throws IOException {
        String lines = IntStream.range(0, 28)
                .mapToObj(i -> i + "," + "abcdefg".charAt(i % 7) + "x," + i + ".5\n")
                .collect(Collectors.joining());
        Table.read("time," + name + ",kwh\n" + lines)
                .says("28 rows of 1 channel;", "names sensors, give --name-column");
    }

    @ParameterizedTest
    @ValueSource(strings = {"sensor", "id", "node", "channel"})
    void numberedSensorsMayReportAtTheirOwnTimes(String name) throws IOException {
        Table.read("time," + name + ",value\n10,1,4.5\n11,2,20\n13,2,21\n14,1,4.6\n16,2,22\n")
                .is("time,1,2\n10,4.5,\n11,,20\n13,,21\n14,4.6,\n16,,22\n");
    }

    @Test
    void tooManyHostsAreNotMergedIntoOneChannel() {
        assertRefused(
                IntStream.range(0, 1800)
                        .mapToObj(i -> "cpu,host=h" + i % 600 + " load=1 " + (1772323200 + i / 600) + "\n")
                        .collect(Collectors.joining()),
                "512");
    }

    @Test
    void aSensorThatChangesItsUnitIsRefusedWithTheRemedy() throws IOException {
        String table = "time,sensor,unit,value\n1,p,W,950\n1,q,W,1\n2,p,kW,1.2\n2,q,W,2\n";
        assertRefused(table, "\"kW\"", "--name-column");
        Table.read(table, "--name-column", "sensor", "--name-column", "unit").says("3 channels");
    }
}
