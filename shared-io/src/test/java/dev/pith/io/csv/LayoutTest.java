package dev.pith.io.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Named.named;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** However a table is saved, it gives the rows of the clean one. */
class LayoutTest {
    private static final String CLEAN = """
            when,Wärme °C,count
            2024-03-13 23:59:00,21.5,7
            2024-03-14 00:00:00,-0.25,
            2024-03-14 00:01:00,1003.125,9
            """;
    private static final String ROWS = """
            time,Wärme °C,count
            1710374340000,21.5,7
            1710374400000,-0.25,
            1710374460000,1003.125,9
            """;

    private static final List<Named<UnaryOperator<String>>> COLUMNS = List.of(
            named("the time first", text -> text),
            named("the time in the middle", text -> text.replaceAll("(?m)^(.*?),(.*?),", "$2,$1,")),
            named("the time last", text -> text.replaceAll("(?m)^(.*?),(.*)$", "$2,$1")),
            named(
                    "date and time apart",
                    text -> text.replace("when", "Date,Time").replaceAll("(-\\d\\d) ", "$1,")),
            named("one name over date and time", text -> text.replaceAll("(-\\d\\d) ", "$1,")),
            named("an index as pandas writes it", text -> "," + numbered(text, "")),
            named("row names as R writes them", text -> numbered(text, "\"")),
            named("a text column", text -> text.replace("when", "room,when").replace("\n2", "\nhall 2,2")),
            named("sensors named #1", text -> text.replace("when", "probe,when").replace("\n2", "\n#1,2")),
            named("trailing separators", text -> text.replace("\n", ",,\n")),
            named(
                    "trailing separators in rows",
                    text -> text.replace("\n", ",\n").replace("count,", "count")));

    private static final List<Named<UnaryOperator<String>>> SEPARATORS = List.of(
            named("commas", text -> text),
            named("commas and spaces", text -> text.replace(",", ", ")),
            named("semicolons", text -> text.replace(',', ';')),
            named(
                    "semicolons and decimal commas",
                    text -> text.replace(',', ';').replace('.', ',')),
            named("tabs and decimal commas", text -> text.replace(',', '\t').replace('.', ',')),
            named("bars", text -> text.replace(',', '|')),
            named("quoted decimal commas", text -> text.replaceAll("(-?\\d+)\\.(\\d+)", "\"$1,$2\"")),
            named("all quoted", text -> text.replace("\"", "").replaceAll("[^,\n]+", "\"$0\"")));

    private static final List<Named<UnaryOperator<String>>> SURROUNDINGS = List.of(
            named("nothing around", text -> text),
            named("a title", text -> "Boiler room, March 2024\n\n" + text),
            named("details of the export", text -> "Serial;4711\nStart;2024-03-13\nInterval;60\n\n" + text),
            named("comments", text -> "# logger 2, fw 1.4\n" + text + "# stopped\n% by hand\n"),
            named("empty rows", text -> "\n" + text.replace("\n", "\n \n")),
            named("the header again", text -> text + text.lines().findFirst().orElseThrow() + "\n"),
            named("no last line end", text -> text.substring(0, text.length() - 1)));

    static Stream<Named<UnaryOperator<String>>> singleChanges() {
        return Stream.of(COLUMNS, SEPARATORS, SURROUNDINGS).flatMap(List::stream);
    }

    @ParameterizedTest
    @MethodSource("singleChanges")
    void oneChangeLeavesTheRows(UnaryOperator<String> change) throws IOException {
        Table.read(change.apply(CLEAN)).is(ROWS);
    }

    @Test
    void changesTogetherLeaveTheRows() throws IOException {
        Random random = new Random(1);
        for (var columns : COLUMNS) {
            for (var separators : SEPARATORS) {
                for (var surroundings : SURROUNDINGS) {
                    String text = Stream.of(columns, separators, surroundings)
                            .reduce(
                                    CLEAN,
                                    (table, change) -> change.getPayload().apply(table),
                                    (a, b) -> b)
                            .replace("\n", List.of("\n", "\r\n", "\r", "\r\r\n").get(random.nextInt(4)));
                    Charset charset = Charset.forName(
                            List.of("UTF-8", "UTF-16", "windows-1252").get(random.nextInt(3)));
                    assertEquals(ROWS, read(text, charset), text);
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void aByteOrderMarkNamesTheEncoding(String encoding) throws IOException {
        Table.read(("\uFEFF" + CLEAN).getBytes(encoding)).is(ROWS).says(encoding);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16LE", "UTF-16BE", "ISO-8859-1"})
    void commonEncodingsNeedNoMark(String encoding) throws IOException {
        Table.read(CLEAN.getBytes(encoding)).is(ROWS);
    }

    @Test
    void anotherCodePageChangesOnlyNamesAndCanBeTold() throws IOException {
        byte[] bytes = CLEAN.replace("Wärme", "Тепло").getBytes("windows-1251");
        assertEquals(
                Table.read(CLEAN).column(1),
                Table.read(bytes).says("--encoding").column(1));
        Table.read(bytes, "--encoding", "windows-1251").is(ROWS.replace("Wärme", "Тепло"));
    }

    @Test
    void quotesAroundWholeLinesAndApostrophesAroundCellsAreTakenOff() throws IOException {
        Table.read(CLEAN.replaceAll(".+", "\"$0\"")).is(ROWS);
        Table.read(CLEAN.replaceAll("[^,\n]+", "'$0'")).is(ROWS);
    }

    @Test
    void gzipIsUnpacked() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(CLEAN.getBytes(UTF_8));
        }
        Table.read(packed.toByteArray()).is(ROWS);
    }

    @Test
    void rowNamesStillShiftTheHeaderAfterASpreadsheetHasPaddedIt() throws IOException {
        Table.read(numbered(CLEAN, "").replace("when", "date").replace("count", "count,"))
                .is(ROWS)
                .says("row names");
    }

    @Test
    void whatWasPassedOverIsTold() throws IOException {
        Table.read("Title\nroom,time,a\nhall,1700000000,1\n# note\nhall,1700000001,2\n")
                .says("1 line above the table", "1 comment", "left out text: \"room\"");
    }

    @Test
    void aLineOfUnitsGoesIntoTheSchema() throws IOException {
        Table table = Table.read("t,pressure\n[ms],[hPa]\n5,1000.5\n").is("time,pressure\n5,1000.5\n");
        assertEquals("hPa", table.schema().channels().get(0).unit());
    }

    @Test
    void columnsWithNoNameOrTheSameNameGetOne() throws IOException {
        Table.read("1700000000,1,2\n1700000001,3,4\n")
                .is("time,column_2,column_3\n1700000000000,1,2\n1700000001000,3,4\n")
                .says("no header");
        Table.read("time,a,a\n1,2,3\n").is("time,a,a_2\n1,2,3\n").says("repeated names");
    }

    @Test
    void aQuotedCellMayHoldLineBreaks() throws IOException {
        Table.read("time,note,a\n1,\"door, \"\"open\"\"\nagain\",2\n3,shut,4\n").is("time,a\n1,2\n3,4\n");
    }

    @Test
    void aHeaderAloneIsATableWithNoRows() throws IOException {
        Table.read("Datum & Uhrzeit\tSensor 1\tSensor 2\n").is("time,Sensor 1,Sensor 2\n");
    }

    private static String read(String text, Charset charset) throws IOException {
        try {
            return Table.read(text.getBytes(charset)).csv();
        } catch (RuntimeException e) {
            return e.toString();
        }
    }

    private static String numbered(String text, String quote) {
        StringBuilder numbered = new StringBuilder();
        int row = 0;
        for (String line : text.lines().toList()) {
            numbered.append(row++ == 0 ? "" : quote + (row - 1) + quote + ",")
                    .append(line)
                    .append('\n');
        }
        return numbered.toString();
    }
}
