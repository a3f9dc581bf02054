package dev.pith.codec.frame;

import static dev.pith.codec.frame.LosslessTest.options;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.codec.frame.FrameException.Fault;
import dev.pith.codec.support.Forgery;
import dev.pith.codec.support.Recording;
import dev.pith.codec.support.Signal;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DamageTest {
    private final Recording recording = Recording.of(60, Signal.SLOW_DECIMAL, Signal.ADC_COUNTS);
    private final FrameDecoder decoder = new FrameDecoder(Recording.STREAM_ID);
    private final Rows rows = new Rows();

    @ParameterizedTest
    @EnumSource(Coder.class)
    void everyCutAndEveryFlippedBitIsRefusedAndAnIntactCopyThenDecodes(Coder coder) throws FrameException {
        List<byte[]> frames = recording.encode(options(coder, 20));
        for (int number = 0; number < frames.size(); number++) {
            byte[] frame = frames.get(number);
            for (int length = 0; length < frame.length; length++) {
                refusal(Arrays.copyOf(frame, length));
            }
            for (int bit = 0; bit < 8 * frame.length; bit++) {
                byte[] flipped = frame.clone();
                flipped[bit / 8] ^= (byte) (1 << bit % 8);
                refusal(flipped);
            }
            decode(frame);
            assertIterableEquals(recording.rows().subList(20 * number, 20 * number + 20), Recording.rowsOf(rows));
        }
    }

    @Test
    void aFrameOutOfPlaceIsNamedAsSuch() throws FrameException {
        List<byte[]> frames = recording.encode(options(Coder.ARITHMETIC, 20));
        assertEquals(Fault.NEEDS_KEY_FRAME, refusal(frames.get(1)).fault());
        decode(frames.get(0));
        assertEquals(Fault.OUT_OF_ORDER, refusal(frames.get(2)).fault());
        // 64 frames on, the first byte is the same again, and only the checksum can tell.
        assertEquals(
                Fault.CHECKSUM,
                refusal(Forgery.seal(Forgery.content(frames.get(1)), 65)).fault());
        decode(frames.get(1));
        decoder.reset(Recording.STREAM_ID + 1);
        assertEquals(Fault.CHECKSUM, refusal(frames.get(0)).fault());
    }

    @Test
    void aNewerFormatAsksForAnUpgrade() {
        for (int at : new int[] {1, 2}) {
            byte[] content =
                    Forgery.content(recording.encode(options(Coder.HUFFMAN, 20)).get(0));
            content[at]++;
            FrameException refusal = refusal(Forgery.seal(content, 0));
            assertEquals(Fault.UNSUPPORTED, refusal.fault());
            assertTrue(refusal.getMessage().contains("Upgrade"), refusal.getMessage());
        }
    }

    @ParameterizedTest
    @EnumSource(Coder.class)
    void aForgedFrameIsRefusedOrStaysWithinTheLimitsAndTheDecoderGoesOn(Coder coder) throws FrameException {
        int refused = 0;
        for (int seed = 0; seed < Integer.getInteger("pith.seeds", 60); seed++) {
            Recording source = Recording.random(seed, 400);
            List<byte[]> frames = source.encode(options(coder, 1 + source.times.length / 2));
            Random random = new Random(seed);
            for (int attempt = 0; attempt < 40; attempt++) {
                int number = random.nextInt(frames.size());
                decode(frames.get(0));
                byte[] forged = Forgery.of(frames.get(number), number, random);
                try {
                    decode(forged);
                    assertTrue(rows.size()
                            <= Limits.maxRowsPerFrame(rows.schema().channels().size()));
                } catch (FrameException e) {
                    refused++;
                    assertTrue(e.offset() >= 0 && e.offset() <= forged.length, "seed " + seed);
                    assertEquals(0, rows.size());
                }
            }
            decode(frames.get(0));
            assertIterableEquals(source.rows().subList(0, rows.size()), Recording.rowsOf(rows), "seed " + seed);
        }
        assertTrue(refused > 1000, "only " + refused + " were refused");
    }

    private FrameException refusal(byte[] frame) {
        FrameException refusal = assertThrows(FrameException.class, () -> decode(frame));
        assertEquals(0, rows.size());
        return refusal;
    }

    private void decode(byte[] frame) throws FrameException {
        decoder.decode(frame, 0, frame.length, rows);
    }
}
