package dev.pith.codec.golden;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.pith.codec.frame.FrameException;
import dev.pith.codec.support.Agreement;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

class GoldenTest {
    @Test
    void theLibraryReadsAndWritesTheGoldenFrames() throws FrameException, NoSuchAlgorithmException {
        assertEquals(List.of(), GoldenCheck.faults());
    }

    @Test
    void soDoesTheReferenceReadThem() {
        for (String[] line : Golden.table("valid.tsv")) {
            List<byte[]> frames = Golden.frames(line[0]);
            assertEquals(frames.size(), Agreement.check(frames), line[0]);
        }
        for (String[] line : Golden.table("invalid.tsv")) {
            assertEquals(0, Agreement.check(List.of(HexFormat.of().parseHex(line[2]))), line[1]);
        }
    }
}
