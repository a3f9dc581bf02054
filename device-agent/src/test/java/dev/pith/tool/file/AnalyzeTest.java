package dev.pith.tool.file;

import static dev.pith.tool.file.Run.pith;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AnalyzeTest {
    /** Less than six hours, at which age an agent would start a segment and a file would not. */
    private static final int ROWS = 2100;

    private static final double ROWS_A_MONTH = 30 * 8640;

    @TempDir
    private static Path folder;

    private static Path csv;
    private static Map<String, String> json;

    @BeforeAll
    static void analyze() throws IOException {
        csv = Recordings.write(folder, ROWS);
        json = pith("analyze", csv, "--json", "--max-error", "noise=8").ends(0).json();
    }

    @Test
    void theFirstThreeLinesSayWhatWouldBeSaved() {
        Run run = pith("analyze", csv).ends(0, "2 decimal places", "LZ78", "max-error", "of that is noise.");
        List<String> lines = run.out().lines().toList();
        assertTrue(
                lines.get(0).matches("Pith would save .* MB a month .* as JSON, both sent every 10 min\\."), run.out());
        assertTrue(lines.get(1).contains("send-interval = \"10m\""), run.out());
        assertTrue(lines.get(2).matches("The file takes .* with gzip, and .* as \\.pith\\."), run.out());
    }

    @Test
    void theSizesAreThoseOfTheRealFiles() throws IOException {
        Path packed = folder.resolve("whole.pith");
        pith("compress", csv, "-o", packed).ends(0);
        Path zipped = folder.resolve("whole.gz");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(zipped))) {
            Files.copy(csv, out);
        }
        assertEquals((double) Files.size(csv), figure("/file/bytes"));
        assertEquals((double) Files.size(zipped), figure("/file/gzipBytes"));
        assertEquals((double) Files.size(packed), figure("/file/pithBytes"));
    }

    @ParameterizedTest
    @ValueSource(ints = {60, 900, 3600, 86_400})
    void aSlowLoggerIsNeverShownANegativeSaving(int periodSeconds) throws IOException {
        String rows = IntStream.range(0, 200)
                .mapToObj(row -> (1_700_000_000L + (long) row * periodSeconds) + "," + row * 7 % 13 + "\n")
                .collect(Collectors.joining());
        String out = pith("analyze", Files.writeString(folder.resolve("slow.csv"), "ts,a\n" + rows))
                .ends(0)
                .out();
        assertFalse(Pattern.compile("[ (]-\\d").matcher(out).find(), out);
        assertEquals(periodSeconds == 86_400, out.startsWith("Pith would save nothing"), out);
    }

    @Test
    void aFileThatRunsNewestFirstHasTheSameBill() throws IOException {
        List<String> lines = new ArrayList<>(Files.readAllLines(csv));
        Collections.reverse(lines.subList(1, lines.size()));
        Path reversed =
                Files.write(Files.createDirectories(folder.resolve("back")).resolve(csv.getFileName()), lines);
        Map<String, String> figures =
                pith("analyze", reversed, "--json").ends(0, "newest first").json();
        assertEquals(json.get("/suited/pithMegabytes"), figures.get("/suited/pithMegabytes"));
    }

    @Test
    void aBudgetBuysTheDelayAtWhichTheBillFitsIt() throws IOException {
        // An agent plans to spend 94%, so this is a little more than the bill at one minute, and far less than at 50 s.
        String budget = Math.round(figure("/monthly/1/pithMegabytes") / 0.93 * 1000) + "kB";
        assertEquals(
                "60.0",
                pith("analyze", csv, "--json", "--data-budget", budget)
                        .ends(0)
                        .json()
                        .get("/budget/sendSeconds"));
        pith("analyze", csv, "--data-budget", budget).ends(0, "a delay of at most 1 min", "JSON does not fit");
        pith("analyze", csv, "--data-budget", "300kB").ends(0, "cannot carry these rows", "max-error for noise");
        pith("analyze", csv, "--data-budget", "plenty").ends(2, "10MB");
    }

    @Test
    void thePageStandsAloneAndKeepsNamesAsText() throws IOException {
        Path file = Files.writeString(
                folder.resolve("a<i>.csv"), Recordings.csv(200).replace("noise", "<script>&%s"));
        Path page = folder.resolve("bill.html");
        pith("analyze", file, "--html", page, "--data-budget", "10MB").ends(0, "Pith would save");
        String html = Files.readString(page);
        assertTrue(
                html.contains("<polyline") && html.contains("&lt;script&gt;&amp;%s") && html.contains("Budget: 10 MB"),
                html);
        assertFalse(
                Pattern.compile("<script|<i>|src=|href=|url\\(|NaN")
                        .matcher(html)
                        .find(),
                html);
        pith("analyze", file, "--html", file).ends(1, "would be lost", "--html");
    }

    @Test
    void theDateNeedNotBeKnown() throws IOException {
        pith("analyze", Files.writeString(folder.resolve("day.csv"), "Time,a\n10:00,1\n10:05,2\n"))
                .ends(0, "every 5 min");
        pith("analyze", Files.writeString(folder.resolve("day.csv"), "Date,a\n03/01/26,1\n03/02/26,2\n"))
                .ends(0, "every 24 h");
    }

    @Test
    void channelsOfKnownEntropyCostAboutThat() {
        double sevenSteps = Math.log(7) / Math.log(2);
        assertEquals(sevenSteps, figure("/channels/0/baselines/entropy"), 0.2);
        assertEquals(sevenSteps, figure("/channels/0/pithArithmetic"), 0.4);
        assertEquals(12, figure("/channels/2/pithArithmetic"), 1);
        assertEquals(ROWS / 50, figure("/channels/0/missing"));
    }

    @Test
    void onlyBlocksTakeAQuietChannelUnderOneBit() {
        assertTrue(figure("/channels/1/baselines/huffman") >= 1);
        assertTrue(figure("/channels/1/baselines/blockHuffman") < 0.3);
    }

    @Test
    void aBoundOfEightSavesTheFourLowBitsOfNoise() {
        double saved = figure("/channels/2/pithArithmetic") - figure("/channels/2/maxErrors/0/pithArithmetic");
        assertEquals(4, saved, 0.4);
        assertTrue(figure("/monthly/0/maxErrorMegabytes") < figure("/monthly/0/pithMegabytes"));
    }

    @Test
    void aMonthOfFramesIsWhatCompressWritesLessTheirHeadsAndChecksums() throws IOException {
        assertEquals(60, figure("/monthly/1/flushSeconds"));
        assertEquals(6, figure("/monthly/1/rowsPerMessage"));
        // Each row is flushed on its own. A file has a length before each frame, as a message of several frames has.
        Path packed = folder.resolve("each.pith");
        pith("compress", csv, "-o", packed, "--rows-per-frame", 1).ends(0);
        double rowBytes = (double) Files.size(packed) / ROWS - 5;
        assertEquals(rowBytes * ROWS_A_MONTH / 1e6, figure("/monthly/1/frameMegabytes"), 0.01);
    }

    @Test
    void aMonthOfJsonIsItsTextAndItsTransport() {
        double rowBytes = "{\"time\":1700000000000,\"temperature\":21.53,\"door\":0,\"noise\":1234}\n".length();
        assertEquals(
                (rowBytes + 151 + (149 + 4 * 78) / 30.0) * ROWS_A_MONTH / 1e6, figure("/jsonEachRowMegabytes"), 0.5);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time,a\n5,1\n",
                "time,a,b\n5,,NaN\n5,,Infinity\n",
                "time_ns,a,b\n1,9223372036854775807,1.7e308\n2,-9223372036854775808,-1.7e308\n3,,4.9e-324\n",
                "time,a\n0,1\n9000000000000000000,2\n"
            })
    void oddTablesGiveFiniteFigures(String table) throws IOException {
        Path file = Files.writeString(folder.resolve("odd.csv"), table);
        pith("analyze", file, "--data-budget", "1MB", "--html", folder.resolve("odd.html"))
                .ends(0);
        for (String scalar : pith("analyze", file, "--json").ends(0).json().values()) {
            assertTrue(!scalar.equals("NaN") && !scalar.endsWith("Infinity"), scalar);
        }
    }

    @Test
    void aTableWithNoRowsIsRefused() throws IOException {
        pith("analyze", Files.writeString(folder.resolve("empty.csv"), "time,a\n"))
                .ends(1, "no rows");
    }

    private static double figure(String path) {
        return Double.parseDouble(json.get(path));
    }

    @Test
    void aPaceThatWasAssumedIsCalledSoAtOnce() throws IOException {
        Path log = Files.writeString(folder.resolve("serial.log"), "temp:21.5,hum:40\n".repeat(50));
        assertTrue(pith("analyze", log)
                .ends(0)
                .out()
                .lines()
                .toList()
                .get(1)
                .startsWith("The file has no times: give --period"));
        assertTrue(pith("analyze", log, "--period", "1s").ends(0).out().contains("A row comes every 1 s"));
    }

    @Test
    void aRowADayNeedsNoOtherInterval() throws IOException {
        StringBuilder text = new StringBuilder("time,level\n");
        for (int day = 0; day < 200; day++) {
            text.append(1_772_323_200_000L + day * 86_400_000L)
                    .append(',')
                    .append(day % 7)
                    .append('\n');
        }
        pith("analyze", Files.writeString(folder.resolve("daily.csv"), text)).ends(0, "the default interval suits");
    }
}
