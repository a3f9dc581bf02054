package dev.pith.codec.frame;

import static dev.pith.codec.frame.LosslessTest.options;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.pith.codec.bits.Variants;
import dev.pith.codec.support.Recording;
import dev.pith.codec.support.Signal;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VariantsTest {
    @ParameterizedTest
    @CsvSource({Variants.LATTICE_CHECK + ", vector, scalar", FrameDecoder.TABLE_BITS_PROPERTY + ", 4, 11"})
    void bothWaysWriteTheSameBytesAndReadTheSameRows(String property, String one, String other) throws FrameException {
        Recording recording = Recording.of(1500, Signal.values());
        try {
            for (Coder coder : Coder.values()) {
                System.setProperty(property, one);
                List<byte[]> frames = recording.encode(options(coder, 700));
                assertEquals(recording.rows(), Recording.decode(frames));
                System.setProperty(property, other);
                assertArrayEquals(
                        frames.toArray(), recording.encode(options(coder, 700)).toArray());
                assertEquals(recording.rows(), Recording.decode(frames));
            }
        } finally {
            System.clearProperty(property);
        }
    }
}
