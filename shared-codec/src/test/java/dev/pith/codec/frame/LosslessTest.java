package dev.pith.codec.frame;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.codec.support.Recording;
import dev.pith.codec.support.Signal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Every integer exact, every double bit for bit, missing apart from NaN, and times as recorded. */
class LosslessTest {
    private static final int SEEDS = Integer.getInteger("pith.seeds", 250);
    private static final int[] FRAME_SIZES = {1, 2, 7, 60, 255, 257, 1000, 3000};

    @ParameterizedTest
    @EnumSource(Coder.class)
    void anyRecordingComesBackExactHoweverItIsFramed(Coder coder) throws FrameException {
        for (int seed = 0; seed < SEEDS; seed++) {
            Recording recording = Recording.random(seed, 1500);
            EncoderOptions options = options(coder, FRAME_SIZES[seed % FRAME_SIZES.length])
                    .withSegmentRows(new int[] {1, 300, 16_384}[seed % 3]);
            assertIterableEquals(recording.rows(), Recording.decode(recording.encode(options)), "seed " + seed);
        }
    }

    @ParameterizedTest
    @EnumSource(Signal.class)
    void everyKindOfSignalComesBackExact(Signal signal) throws FrameException {
        Recording recording = Recording.of(3000, signal);
        for (Coder coder : Coder.values()) {
            for (int size : new int[] {1, 1000}) {
                assertIterableEquals(recording.rows(), Recording.decode(recording.encode(options(coder, size))));
            }
        }
    }

    @ParameterizedTest
    @EnumSource(Coder.class)
    void framesOfAStreamMayDifferInSize(Coder coder) throws FrameException {
        Recording recording = Recording.random(3, 4000);
        FrameEncoder encoder = new FrameEncoder(recording.schema(), Recording.STREAM_ID, options(coder, 300));
        Rows rows = new Rows(recording.schema(), 300);
        byte[] out = new byte[encoder.maxFrameLength(300)];
        List<byte[]> frames = new ArrayList<>();
        Random random = new Random(1);
        for (int from = 0; from < recording.times.length; from += rows.size()) {
            recording.fill(rows, from, Math.min(1 + random.nextInt(300), recording.times.length - from));
            frames.add(Arrays.copyOf(out, encoder.seal(rows, out, 0)));
        }
        assertIterableEquals(recording.rows(), Recording.decode(frames));
    }

    @ParameterizedTest
    @EnumSource(Coder.class)
    void theWidestAndTheLongestFramesComeBack(Coder coder) throws FrameException {
        Recording wide = new Recording(300);
        for (int channel = 0; channel < Limits.MAX_CHANNELS; channel++) {
            wide.add(Signal.ADC_COUNTS, channel % 13);
        }
        assertIterableEquals(wide.rows(), Recording.decode(wide.encode(options(coder, 100))));
        Recording longest = Recording.of(Limits.MAX_ROWS_PER_FRAME, Signal.ANY_LENGTH);
        List<byte[]> frames = longest.encode(options(coder, Limits.MAX_ROWS_PER_FRAME));
        assertIterableEquals(longest.rows(), Recording.decode(frames));
    }

    @ParameterizedTest
    @EnumSource(Coder.class)
    void decodingCanStartAtAnyKeyFrame(Coder coder) throws FrameException {
        Recording recording = Recording.of(1200, Signal.SLOW_DECIMAL, Signal.IRREGULAR_STEPS, Signal.SIX_DIGITS);
        List<byte[]> frames = recording.encode(options(coder, 100).withSegmentRows(400));
        for (int frame = 0; frame < frames.size(); frame++) {
            assertEquals(frame % 4 == 0, Frames.isKeyFrame(frames.get(frame), 0));
        }
        assertIterableEquals(recording.rows().subList(800, 1200), Recording.decode(frames.subList(8, 12)));
    }

    @ParameterizedTest
    @EnumSource(Coder.class)
    void oneDecoderAndOneBatchServeStreamAfterStream(Coder coder) throws FrameException {
        FrameDecoder decoder = new FrameDecoder(0);
        Rows rows = new Rows();
        for (int seed = 0; seed < 60; seed++) {
            Recording recording = Recording.random(seed, 600);
            Coder used = seed % 7 == 0 ? List.of(Coder.values()).get(seed % 2) : coder;
            byte[] frame = recording.encode(options(used, 600)).get(0);
            decoder.reset(Recording.STREAM_ID);
            decoder.decode(frame, 0, frame.length, rows);
            assertEquals(recording.schema(), rows.schema());
            assertEquals(used, decoder.coder());
            assertIterableEquals(recording.rows(), Recording.rowsOf(rows), "seed " + seed);
        }
    }

    @ParameterizedTest
    @EnumSource(Coder.class)
    void theBitsOfTheColumnsAddUpToTheFrame(Coder coder) throws FrameException {
        List<byte[]> frames =
                Recording.of(1000, Signal.ON_OFF, Signal.FULL_DOUBLES).encode(options(coder, 500));
        FrameDecoder decoder = new FrameDecoder(Recording.STREAM_ID);
        for (byte[] frame : frames) {
            decoder.decode(frame, 0, frame.length, new Rows());
        }
        int bodyBits = 8 * (frames.get(1).length - 5);
        assertEquals(bodyBits, decoder.timeBits() + decoder.channelBits(0) + decoder.channelBits(1), 12);
        assertTrue(decoder.channelBits(1) > 20 * decoder.channelBits(0));
    }

    static EncoderOptions options(Coder coder, int rowsPerFrame) {
        return EncoderOptions.defaults().withCoder(coder).withMaxRowsPerFrame(rowsPerFrame);
    }
}
