package dev.pith.io.record;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.testing.Needs;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecordParserTest implements RecordParser.Handler {
    private final List<String> told = new ArrayList<>();
    private final List<String> problems = new ArrayList<>();
    private final List<Long> positions = new ArrayList<>();
    private RecordParser parser = new RecordParser(this);

    @Override
    public void record(FieldRecord record) {
        String fields = record.fields().stream()
                .map(field -> field.name() + "=" + field.text() + field.unit())
                .collect(Collectors.joining(" "));
        told.add((record.time().isEmpty() ? "" : "@" + record.time() + " ")
                + (record.tags().isEmpty() ? "" : "<" + record.source() + "> ")
                + fields);
        positions.add(record.position());
    }

    @Override
    public void damaged(long position, String problem) {
        told.add("damaged");
        problems.add(problem);
    }

    /** A tilde stands for the end of a line, and a slash in the result for that of a record. */
    private String read(String text) {
        told.clear();
        long number = 0;
        for (String line : text.split("~", -1)) {
            if (!parser.line(line, ++number)) {
                told.add("other");
            }
        }
        parser.finish();
        return String.join(" / ", told);
    }

    private static String sentence(String body) {
        return String.format("$%s*%02X", body, body.chars().reduce(0, (a, b) -> a ^ b));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '`', textBlock = """
            {"t":21.5,"h":nan}                                => t=21.5 h=NaN
            {"a":-nan(ind),"b":INF,"c":-inf,"d":-1.#IND00}    => a=NaN b=Infinity c=-Infinity d=NaN
            {'a': None, 'b': True, c: null, "d": "it's {"}    => a=None b=True c= d=it's {
            {"E":{"P":[3,4.5]},"q":"a\\"b",}                  => E.P.0=3 E.P.1=4.5 q=a"b
            {"a":1}{"a":2} {"a":3},                           => a=1 / a=2 / a=3
            [1, nan]                                          => 0=1 1=NaN
            [~  1,~  2~]                                      => 0=1 1=2
            [{"a":1},{"a":2}]                                 => a=1 / a=2
            [~  {~    "a": 1,~    "b": [~      {"c": 2}~    ]~  },~~  {"a": 3}~]~x => a=1 b.0.c=2 / a=3 / other
            [~{"a":1},~{"a":2}~,{"a":3}]~[~{"a":4}~]          => a=1 / a=2 / a=3 / a=4
            [{"a":1,~ "b":2},~ {"a":3}]                       => a=1 b=2 / a=3
            [[1,2],~[3,4]]                                    => 0=1 1=2 / 0=3 1=4
            {~"a":~{~"b": 1~}~}                               => a.b=1
            12:00:01.250 -> {"a":1}                           => @12:00:01.250 a=1
            {"a":2,"b":~{"c":5}                               => damaged / c=5
            {"a":[1,~{"c":5}                                  => damaged / c=5
            {"a":"te~{"c":5}                                  => damaged / c=5
            {"a":2~t:3                                        => damaged / t=3
            {"a":21,5}~{"a":2x}~{"a":2 3}~{"a":1}}            => damaged / damaged / damaged / damaged
            [~  {"a": 1},~  {~    "a": 2 2,~    "b": [~      {"a": 9}~    ]~  },~  {"a": 3}~] => a=1 / damaged / a=3
            [{"a":1},{"a":                                    => a=1 / damaged
            [{"a":1},~[{"a":2}]                               => a=1 / a=2
            [  12.345] Booting~[INFO] ready                   => damaged / other
            """)
    void jsonIsReadHoweverItIsLaidOutAndDamageCostsOneRecord(String text, String expected) {
        assertEquals(expected, read(text));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '`', textBlock = """
            temp:21.5,hum:40                                  => temp=21.5 hum=40
            temp:21.5\thum:40\t                               => temp=21.5 hum=40
            temp=21.5 hum=40                                  => temp=21.5 hum=40
            temp=21.5,hum=40                                  => temp=21.5 hum=40
            temp = -21.5; hum = 4e1 | on: true                => temp=-21.5 hum=4e1 on=true
            Temp=21.5C Humidity=40%                           => Temp=21.5C Humidity=40%
            Temp: 21.5 C Rel hum: 40 % Heat index: 20         => Temp=21.5C Rel hum=40% Heat index=20
            a: 1 Heat index: 20 *C                            => a=1 Heat index=20°C
            Humidity: nan%  Temperature: 21.50°C 70.70°F      => Humidity=NaN% Temperature=21.50°C Temperature.°F=70.70°F
            Gyro: x=1 y=2 Accel: z=9.8 m/s^2                  => Gyro.x=1 Gyro.y=2 Accel.z=9.8m/s^2
            t=21,5 h=40,25                                    => t=21.5 h=40.25
            xy:512,488~xy:512,48~xy:512,488 z:3~t:21,5 °C      => damaged / damaged / damaged / t=21.5°C
            temp=48.3'C                                       => temp=48.3°C
            t:,h:40,pm2.5:3                                   => t= h=40 pm2.5=3
            mode: heat ip=10.0.0.1 id=0xAB msg="a b"          => mode=heat ip=10.0.0.1 id=0xAB msg=a b
            time: 2026-03-01 10:00:00, t: 3                   => time=2026-03-01 10:00:00 t=3
            12:00:01.250 -> >t:3                              => @12:00:01.250 t=3
            [2026-03-01 12:00:01] t:3                         => @2026-03-01T12:00:01 t=3
            air,room=lab temp=21.5,fan=2i 1772323200000000000 => @1772323200000000000 <air.lab> temp=21.5 fan=2
            a\\ b,z=1,c=d\\,e on=t,n=7u,s="x \\"y\\", z",x=-1e3 => <a b.d,e.1> on=true n=7 s=x "y", z x=-1e3
            1772323200.000:21.5\0                             => @1772323200.000 =21.5
            1772323200.5:1:U:nan                              => @1772323200.5 0=1 1= 2=NaN
            """)
    void pairsLineProtocolAndCollectdAreRead(String text, String expected) {
        assertEquals(expected, read(text));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "t,h",
                "21.5,40",
                "12:00:01,21.5",
                "2026-03-01T10:00:00Z 21.5",
                "# t=1",
                "Error: 5 sensors are not there",
                "accel: 1 2 3",
                "pos:1,2,3",
                "    \"t\": 21.5,",
                ".5,hum:40",
                "air,room=lab temp=21.5 soon"
            })
    void otherLinesAreLeftAlone(String line) {
        assertEquals("other", read(line));
    }

    @Test
    void theCallerDecidesWhetherAnArrayOnOneLineIsOneRecord() {
        parser = new RecordParser(this, (first, second) -> first.get(0).name().equals("time"));
        assertEquals("0.a=1 1.a=2 2=3", read("[{'a':1},\n{'a':2},3]"));
        assertEquals("time=1 / time=2", read("[{'time':1},{'time':2}]"));
        assertEquals("a=1 / a=2", read("[{'a':1},~{'a':2}]"));
    }

    @Test
    void anArrayOfAnyLengthIsReadInPiecesCutAnywhere() {
        String text = "[" + "{\"a\":12.5,\"b\":\"x\\\"y\",\"c\":nan},".repeat(20_000) + "{\"a\":1}]";
        int at = 0;
        for (; at + 97 < text.length(); at += 97) {
            assertTrue(parser.piece(text.substring(at, at + 97), 1));
        }
        assertTrue(parser.line(text.substring(at), 1));
        assertEquals(20_001, told.size());
        assertEquals(
                List.of("a=12.5 b=x\"y c=NaN", "a=1"), told.stream().distinct().toList());
        assertFalse(parser.piece("1,2,3", 2));
    }

    @Test
    void aDocumentBeyondALimitIsRefusedByName() {
        String deep = "{'a':".repeat(5000) + "1" + "}".repeat(5000);
        String endless = "{~" + "  'key': 1,~".repeat(40_000) + "}";
        assertEquals("damaged / damaged / c=5", read(deep + "~" + endless + "~{'c':5}"));
        assertTrue(problems.get(0).contains("16 levels"), problems.get(0));
        assertTrue(problems.get(1).contains("262144 characters"), problems.get(1));
    }

    @Test
    void theSentencesOfOneFixAreOneRecordInDegrees() {
        assertEquals(
                "@1994-03-23T12:35:19Z latitude=48.1173000° longitude=11.5166667° fix_quality=1 satellites=8 hdop=0.9"
                        + " altitude=545.4m fix=1 speed_over_ground=22.4kn course=84.4°",
                read("$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47~"
                        + "$GPRMC,123519,A,4807.038,N,01131.000,E,022.4,084.4,230394,003.1,W*6A"));
    }

    @Test
    void theDateMovesOnAtMidnightAndAVoidOrDamagedFixGivesNoPosition() {
        assertEquals(
                "fix=0 / @2025-12-31T23:59:59.5Z fix=1 latitude=-33.5000000° longitude=-70.2500000° / damaged"
                        + " / @2026-01-01T00:00:00Z latitude=-33.0000000° longitude=70.0000000°",
                read(String.join(
                        "~",
                        sentence("GNRMC,000012,V,3330.0,S,07015.0,W,,,060180,,,N"),
                        sentence("GNRMC,235959.50,A,3330.0,S,07015.0,W,,,311225,,,A"),
                        sentence("GPGSV,1,1,00"),
                        sentence("GNGLL,3300.0,S,07000.0,E,000000,A,A"),
                        sentence("GNGLL,3300.0,S,07000.0,E,000001,A,A").replace("33", "34"))));
        assertEquals(List.of(1L, 2L, 4L), positions);
    }

    @Test
    void aBoatsInstrumentsGiveOneRecordACycle() throws Exception {
        read(String.join("~", Files.readAllLines(Needs.corpus().resolve("as-found/boat_gps.nmea"))));
        List<String> expected = Files.readAllLines(Needs.corpus().resolve("boat_gps.csv"));
        assertEquals(13, told.size());
        for (int row = 0; row < 12; row++) {
            String[] cells = expected.get(row + 1).replaceAll(",0+(?=\\d)", ",").split(",", -1);
            for (String part : List.of(" course=" + cells[3], "speed_through_water=" + cells[5], "depth=" + cells[6])) {
                assertTrue(told.get(row).contains(part), part + " in " + told.get(row));
            }
        }
    }

    @Test
    void noDamageMakesItThrowOrLoseTheRecordsAfterIt() {
        List<String> seeds = List.of(
                "{\"a\":[1,{\"b\":nan}],'c':\"d\"}",
                "[{\"a\":1},{\"a\":2}]",
                "Temp: 21.5 C, Gyro: x=1",
                "air,room=lab t=1,s=\"x\" 17",
                "GPRMC,123519,A,4807.038,N,01131.000,E,022.4,084.4,230394",
                "IIXDR,C,1.5,C,air");
        Random random = new Random(1);
        for (int round = 0; round < 20_000; round++) {
            StringBuilder text = new StringBuilder(seeds.get(round % seeds.size()));
            for (int edits = random.nextInt(4); edits >= 0 && !text.isEmpty(); edits--) {
                int at = random.nextInt(text.length());
                String alphabet = "{}[]\"'\\,:= .-9e~";
                text.replace(at, at + random.nextInt(4), "" + alphabet.charAt(random.nextInt(alphabet.length())));
            }
            String line = round % seeds.size() >= 4 ? sentence(text.toString()) : text.toString();
            assertTrue(read(line + "~{'y':1}~{'y':2}~{'z':3}").contains("z=3"), line);
        }
    }
}
