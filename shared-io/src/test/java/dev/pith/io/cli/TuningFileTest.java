package dev.pith.io.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TuningFileTest {
    @TempDir
    Path folder;

    @Test
    void aFileOfVersion1SetsOnlyTheCodecsVariants() throws IOException {
        Path file = Files.writeString(
                folder.resolve("tuning"), "# Note\r\nversion = 1 \r\npith.huffman.tableBits = 9\r\nuser.home = /\r\n");
        assertEquals(Map.of("pith.huffman.tableBits", "9"), TuningFile.read(file));
    }

    @Test
    void whatIsWrittenIsRead() throws IOException {
        Map<String, String> winners = Map.of("pith.huffman.tableBits", "9", "pith.lattice.check", "scalar");
        TuningFile.write(folder.resolve("new/tuning"), winners);
        assertEquals(winners, TuningFile.read(folder.resolve("new/tuning")));
    }

    @Test
    void anotherVersionIsNotUsed() throws IOException {
        Path file = Files.writeString(folder.resolve("tuning"), "version = 2\npith.huffman.tableBits = 9\n");
        assertThrows(IOException.class, () -> TuningFile.read(file));
    }
}
