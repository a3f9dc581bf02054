package dev.pith.bench.data;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.io.cli.UserException;
import dev.pith.io.csv.CsvOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CorpusTest {
    @TempDir
    Path folder;

    private final List<String> notes = new ArrayList<>();
    private final Corpus corpus = new Corpus(new CsvOptions(), summary -> {}, notes::add);

    @Test
    void readsTimesValuesAndGaps() throws IOException {
        Files.writeString(folder.resolve("room.CSV"), "time,a,b\n1700000000000,20.5,7\n1700000000500,,8\n");
        Files.writeString(folder.resolve("README.md"), "Not data");

        Recording room = corpus.read(folder, 1000).get(0);

        assertArrayEquals(new double[] {7, 8}, room.values(1));
        assertTrue(room.isMissing(1, 0));
        assertEquals(2, room.rowsPerSecond());
        assertEquals(List.of(), notes);
    }

    @Test
    void cutsOnlyTheLargestFilesAndSaysSo() throws IOException {
        write("long.csv", 100);
        write("short.csv", 10);

        List<Recording> read = corpus.read(folder, 50);

        assertEquals(List.of(40, 10), read.stream().map(Recording::rows).toList());
        assertTrue(notes.get(0).contains("40 of 100 of long"), notes.toString());
    }

    @Test
    void filesOfOneNameAreKeptApart() throws IOException {
        write("room.csv", 5);
        write("room.CSV", 6);

        assertEquals(
                2,
                corpus.read(folder, 50).stream().map(Recording::name).distinct().count());
    }

    @Test
    void aFolderWithoutDataIsAnError() {
        assertThrows(UserException.class, () -> corpus.read(folder, 50));
    }

    private void write(String name, int rows) throws IOException {
        StringBuilder text = new StringBuilder("time,a\n");
        for (int row = 0; row < rows; row++) {
            text.append(1_700_000_000_000L + row).append(',').append(row).append('\n');
        }
        Files.writeString(folder.resolve(name), text);
    }
}
