package dev.pith.tool.file;

import static dev.pith.tool.file.Run.pith;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.io.cli.OutputFile;
import dev.pith.io.cli.UserException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CompressTest {
    private static final String EXTREMES = """
            time_ns,real,whole
            9223372036854775807,NaN,-9223372036854775808
            -9223372036854775808,-0.0,9223372036854775807
            5,4.9E-324,
            5,-Infinity,9007199254740993
            4,,0
            6,0.30000000000000004,1
            """;

    @TempDir
    private Path folder;

    private Path packed;
    private Path restored;

    @BeforeEach
    void nameFiles() {
        packed = folder.resolve("out.pith");
        restored = folder.resolve("out.csv");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--coder=arithmetic", "--coder=huffman", "--rows-per-frame=1", "--independent"})
    void aTableComesBackAsItWas(String option) throws IOException {
        for (String csv : List.of(Recordings.csv(5000), EXTREMES, "time,nothing yet\n")) {
            assertEquals(csv, roundTrip(csv, option));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"time,a\n%s500,0.5\n", "time_us,a\n%s500,NaN\n", "time,a\n%s500,\n", "time,a\n%s500,7\n"})
    void aLastRowMayBelieTheFirst(String form) throws IOException {
        String csv = form.formatted(IntStream.range(0, 500)
                .mapToObj(row -> row + "," + row % 7 + "\n")
                .collect(Collectors.joining()));
        assertEquals(csv, roundTrip(csv, "--rows-per-frame=50"));
    }

    @Test
    void aBoundedChannelStaysWithinItsBoundAndSavesBytes() throws IOException {
        String csv = Recordings.csv(2000);
        roundTrip(csv);
        long exactBytes = Files.size(packed);
        List<String> got =
                roundTrip(csv, "--max-error", "noise=100", "door=0").lines().toList();
        assertTrue(Files.size(packed) < exactBytes * 0.7);
        List<String> sent = csv.lines().toList();
        assertEquals(sent.size(), got.size());
        for (int line = 1; line < sent.size(); line++) {
            int cut = sent.get(line).lastIndexOf(',') + 1;
            assertEquals(sent.get(line).substring(0, cut), got.get(line).substring(0, cut));
            assertEquals(
                    Double.parseDouble(sent.get(line).substring(cut)),
                    Double.parseDouble(got.get(line).substring(cut)),
                    100);
        }
    }

    @Test
    void wrongUsageSaysWhatWouldBeRight() throws IOException {
        Path csv = Recordings.write(folder, 3);
        pith("compress", csv, "-o", packed, "--max-error", "nose=1").ends(2, "nose", "temperature, door, noise");
        pith("compress", csv, "-o", packed, "--max-error", "noise=-1").ends(2, "0 or more");
        pith("compress", csv, "-o", packed, "--rows-per-frame", 0).ends(2, "1 to 65536");
        pith("compress", csv, "-o", csv).ends(1, "is the input");
        pith("compress", csv, "-o", folder.resolve("no/such.pith")).ends(1, "no folder");
        pith("compress", folder.resolve("absent.csv"), "-o", packed).ends(1, "does not exist");
        pith("decompress", csv, "-o", restored).ends(1, "not a .pith file");
        assertEquals(List.of(csv), files());
    }

    @Test
    void aFailureLeavesTheOldOutputAndNothingElse() throws IOException {
        Files.writeString(restored, "old");
        OutputFile.Content failing = out -> {
            out.write(new byte[1 << 20]);
            throw new IOException("No space left on device");
        };
        String message = assertThrows(UserException.class, () -> OutputFile.write(restored, failing))
                .getMessage();
        assertTrue(message.contains("No space left"), message);
        assertEquals("old", Files.readString(restored));
        assertEquals(List.of(restored), files());
    }

    @Test
    void noFlippedOrCutByteGoesUnnoticed() throws IOException {
        roundTrip(Recordings.csv(12), "--rows-per-frame=5");
        Files.delete(restored);
        byte[] whole = Files.readAllBytes(packed);
        for (int at = 0; at < whole.length; at++) {
            byte[] flipped = whole.clone();
            flipped[at] ^= (byte) (1 << at % 8);
            for (byte[] damaged : List.of(flipped, Arrays.copyOf(whole, at))) {
                pith("decompress", Files.write(packed, damaged), "-o", restored).ends(1);
                assertTrue(Files.notExists(restored), "byte " + at);
            }
        }
    }

    @Test
    void recoveryLosesOnlyTheRestOfTheDamagedSegment() throws IOException {
        List<String> lines = roundTrip(Recordings.csv(100), "--rows-per-frame=10", "--independent")
                .lines()
                .toList();
        int fourthFrame =
                Integer.parseInt(pith("inspect", packed, "--json").json().get("/findings/5/offset"));
        byte[] bytes = Files.readAllBytes(packed);
        Arrays.fill(bytes, fourthFrame, fourthFrame + 20, (byte) 0);
        Files.write(packed, bytes);

        pith("decompress", packed, "-o", restored).ends(1, "at byte " + fourthFrame, "after 30 rows", "--recover");
        pith("decompress", packed, "-o", restored, "--recover").ends(0, "Recovered 90 of 100 rows");
        assertEquals(
                Stream.concat(lines.stream().limit(31), lines.stream().skip(41)).toList(),
                Files.readAllLines(restored));
    }

    @Test
    void aNewerFileAsksForAnUpgrade() throws IOException {
        Files.writeString(packed, "PITH\2...");
        pith("decompress", packed, "-o", restored).ends(1, "version 2", "Upgrade");
    }

    private String roundTrip(String csv, String... options) throws IOException {
        Path input = Files.writeString(folder.resolve("in.csv"), csv);
        pith(Stream.concat(Stream.of("compress", input, "-o", packed), Stream.of(options))
                        .toArray())
                .ends(0);
        pith("decompress", packed, "-o", restored).ends(0);
        return Files.readString(restored);
    }

    private List<Path> files() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.toList();
        }
    }
}
