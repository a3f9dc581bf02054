package dev.pith.io.csv;

import static dev.pith.io.csv.Table.assertMentions;
import static dev.pith.io.csv.Table.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.codec.frame.Rows;
import dev.pith.io.cli.UserException;
import dev.pith.io.csv.reader.CsvReader;
import dev.pith.io.text.LineReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DamageTest {
    private static final String HEADER = "date,a,b\n";
    private static final String GOOD = "2024-03-14 15:00,1,2\n2024-03-14 15:01,3,4\n2024-03-14 15:02,5,6\n";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2024-03-14 15:00,1",
                "2024-03-14 15:00,1,2,3",
                "2024-03-14 15:00,1,2024-03-14 15:01,3,4",
                "2024-03-14 15:00,1..5,2",
                "2024-03-14 15:00,ERR,ERR",
                "2024-03-14 15:00,1e999,2",
                "2024-03-14 15:00,\"1,2",
                "2024-02-30 15:00,1,2",
                "2024-03-14 25:00,1,2",
                ",1,2",
                "Total,9,12",
                "Read failed",
                "\0\0\0\0"
            })
    void aDamagedLineIsNamedAndCanBeSkippedWhereverItIs(String line) throws IOException {
        String clean = Table.read(HEADER + GOOD + GOOD).csv();
        // At the very end, words are a footer.
        for (int before = 0; before <= (Character.isLetter(line.charAt(0)) ? 1 : 2); before++) {
            String table = HEADER + GOOD.repeat(before) + line + "\n" + GOOD.repeat(2 - before);
            int number = 2 + 3 * before;
            assertRefused(table, "line " + number + ":", "--skip-bad-lines");
            Table.read(table, "--skip-bad-lines").is(clean).says("SKIPPED 1 damaged line: " + number);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Total,9,12",
                "a: the first column (V)\n\nMade by Logger 2.1",
                "3 rows in set (0.01 sec)",
                ",CPU,Fan",
                ",Mean,12"
            })
    void aFooterIsPassedOverAndNamed(String footer) throws IOException {
        Table.read(HEADER + GOOD + footer + "\n")
                .is(Table.read(HEADER + GOOD).csv())
                .says("below the table", "from line 5");
        String sensors = "time,sensor,value\n1,a,2\n1,b,3\n2,a,4\n2,b,5\n";
        Table.read(sensors + footer.replace(",Mean,", "Mean,,") + "\n").is("time,a,b\n1,2,3\n2,4,5\n");
    }

    @Test
    void rowsThatWereCutOrHaveLostTheirClockAreNoFooter() {
        assertRefused(HEADER + GOOD + "2024-03-14T15:0", "line 5:");
        assertRefused(HEADER + GOOD.repeat(4) + "no clock,1,2\n".repeat(9), "loses 9 of 21");
        assertRefused(HEADER + GOOD + "no clock,1,2\n".repeat(9), "such as \"no clock\"");
        assertRefused("sensor,value,time\na,1,2024-03-14 15:00\na,2,2024-03-14 15:01\na,3", "line 4:");
    }

    @Test
    void aHeaderThatMovesColumnsCannotBeSkipped() {
        String table = HEADER + GOOD + "date,b,a\n" + GOOD;
        String message = assertThrows(UserException.class, () -> Table.read(table, "--skip-bad-lines"))
                .getMessage();
        Table.assertMentions(message, "line 5", "Split");
    }

    @Test
    void shortLinesAreFilledOnlyWhenAsked() throws IOException {
        String table = "time,a,b\n1,2,3\n4,5\n";
        assertRefused(table, "--fill-short-lines");
        Table.read(table, "--fill-short-lines").is("time,a,b\n1,2,3\n4,5,\n");
    }

    @Test
    void anEndlessLineIsJustOneDamagedLine() {
        assertRefused(HEADER + GOOD + "7".repeat(2 * LineReader.MAX_LINE_CHARS) + "\n" + GOOD, "line 5:", "characters");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", HEADER + GOOD, "{\"time\": 1, \"a\": \""})
    void anEndlessLineIsRefusedWithoutBeingRead(String start) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write((start + "7".repeat(8 * LineReader.MAX_LINE_CHARS)).getBytes(UTF_8));
        }
        // Whoever reads the line to its end finds the file cut short, and says that instead.
        byte[] cut = Arrays.copyOf(packed.toByteArray(), packed.size() - 20);
        assertMentions(assertThrows(UserException.class, () -> Table.read(cut)).getMessage(), "limit of 262,144");
    }

    @Test
    void adviceThatLosesDataSaysHowMuch() {
        assertRefused(HEADER + GOOD + "2024-03-14 15:03,7..,8\n", "loses 1 of 4 lines (25%)", "loses its 3 values");
    }

    @Test
    void damageAndOtherUnitsFarBelowTheSampleAreFound() throws IOException {
        String many = "ts,a\n" + "1710428940,1\n".repeat(1000);
        assertRefused(many + "soon,1\n1710428941,1\n", "line 1002");
        assertRefused(many + "1710428941,1..2\n", "line 1002");
        assertRefused(many + "1710428941000,1\n".repeat(3000), "line 2:", "most are in milliseconds");
        assertEquals(
                "1710428940000001",
                Table.read(many + "1710428940.000001,1\n").column(0).get(1000));
    }

    @Test
    void whatIsNoTableIsCalledByItsName() {
        assertRefused("", "is empty");
        assertRefused("<?xml version=\"1.0\"?>\n<log/>\n", "XML");
        assertRefused("PK\3\4rest", "spreadsheet");
        assertRefused("time,note\n1,hello\n", "no column of numbers", "\"note\"");
        assertRefused("time" + ",a".repeat(513) + "\n", "512");
    }

    @Test
    void aLogMayGrowWhileItIsRead(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("boiler.csv"), HEADER + GOOD);
        try (CsvReader reader = CsvReader.open(file)) {
            Files.writeString(file, "2024-03-14 15:0", APPEND);
            Rows rows = new Rows(reader.schema(), 10);
            assertTrue(reader.read(rows));
            assertEquals(3, rows.size());
        }
    }

    @Test
    void anyMangledTableGivesRowsOrAMessage() throws IOException {
        List<String> tables = List.of(
                HEADER + GOOD,
                "Title\nDate;Time;a;b\n;;[V];%\n13.03.24;18.00.00;1,5;1.234\n14.03.24;18.00.00;?;2\n",
                "\"t (s)\",\"on\"\n\"1\",0.5,ON\n\"2\",1e3,OFF\n",
                "year month day hour x\n2024 1 2 3 0x1F\n2024 1 2 4 9007199254740993\n",
                "time,sensor,value\n1,a,1.5\n1,b,on\n2,a,MM\n2,b,off\n",
                "Date\t2024/03/14\nDelta_X\t0,5\nX_Value\ta\n\t1\n\t2\nDelta_X\t1\n\t3\n",
                "         Out  Hi\n Date   Temp Hum\n-----------------\n20240314 1.5  40\n20240315      41\n",
                "[{\"time\":1,\"a\":[{\"ts\":1710428400}]},\n{\"time\":2,\"b\":1e3}]\n",
                "air,room=a t=1.5,n=2i 1710428400\nair,room=b t=2 1710428400\n",
                "12:00:01.250 -> a:1,b:2\n12:00:02.250 -> a:3\n");
        byte[] alphabet = ",;\t \n\"#-+.:/0019eETZ\0\u00E4".getBytes(UTF_8);
        int readCount = 0;
        for (int seed = 0; seed < 1500; seed++) {
            Random random = new Random(seed);
            byte[] bytes = tables.get(seed % tables.size()).getBytes(UTF_8);
            for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
                bytes[random.nextInt(bytes.length)] = alphabet[random.nextInt(alphabet.length)];
            }
            try {
                Table.read(bytes, seed % 3 == 0 ? new String[] {"--skip-bad-lines"} : new String[0]);
                readCount++;
            } catch (UserException e) {
                assertFalse(e.getMessage().contains("changed while"), "seed " + seed);
            }
        }
        assertTrue(readCount > 100, "too few tables survived to try the reading of rows");
    }
}
