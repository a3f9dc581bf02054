package dev.pith.codec.frame;

import static dev.pith.codec.frame.LosslessTest.options;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.codec.bits.BitWriter;
import dev.pith.codec.support.Agreement;
import dev.pith.codec.support.Forgery;
import dev.pith.codec.support.Recording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The reference takes only Huffman tables that are prefix-free and complete, so this checks each that is sent. */
class ReferenceTest {
    private static final int SEEDS = Integer.getInteger("pith.seeds", 80);

    @ParameterizedTest
    @EnumSource(Coder.class)
    void theReferenceReadsWhatTheEncoderWrites(Coder coder) {
        for (int seed = 0; seed < SEEDS; seed++) {
            List<byte[]> frames = Recording.random(seed, 1500).encode(options(coder, new int[] {1, 40, 700}[seed % 3]));
            assertEquals(frames.size(), assertDoesNotThrow(() -> Agreement.check(frames), "seed " + seed));
        }
    }

    /** An encoder expects a frame to be like the last few, and spares itself work. Here it keeps being wrong. */
    @ParameterizedTest
    @EnumSource(Coder.class)
    void soItDoesWhenSignalsSettleAndThenChange(Coder coder) throws FrameException {
        for (int seed = 0; seed < 12; seed++) {
            Random random = new Random(seed);
            long[] counts = new long[12_000];
            int spread = 1;
            double moving = 1;
            for (int row = 1; row < counts.length; row++) {
                if (random.nextInt(1500) == 0) {
                    spread = 1 << random.nextInt(14);
                    moving = new double[] {0, 0.02, 0.15, 1, 1}[random.nextInt(5)];
                }
                long change = random.nextDouble() < moving ? Math.round(random.nextGaussian() * spread) : 0;
                counts[row] = counts[row - 1] + (random.nextInt(2000) == 0 ? random.nextInt() >> (2 * seed) : change);
            }
            long[] decimals = Arrays.stream(counts)
                    .map(count -> Double.doubleToRawLongBits(count % 997 == 1 ? count * 0.01 : count / 100.0))
                    .toArray();
            Recording recording = new Recording(counts.length)
                    .add(Channel.ofInteger("counts", ""), counts)
                    .add(Channel.ofDouble("decimals", ""), decimals);
            List<byte[]> frames = recording.encode(LosslessTest.options(coder, 300));
            assertEquals(frames.size(), Agreement.check(frames), "seed " + seed);
            assertIterableEquals(recording.rows(), Recording.decode(frames), "seed " + seed);
        }
    }

    /** No encoder of ours ends a run of zeros with a 0, but the format allows it. */
    @Test
    void aMarkOfZeroAtTheEndOfARunLeavesItsCell() throws FrameException {
        long[] ones = new long[16];
        Arrays.fill(ones, Double.doubleToRawLongBits(1));
        byte[] key = new Recording(16)
                .add(Channel.ofDouble("c", ""), ones)
                .encode(LosslessTest.options(Coder.HUFFMAN, 16))
                .get(0);
        String unchanged = "01 1 11 1";
        String oneZero = "00 1 1";
        // The same size, the times, a channel with marks, and those as one run.
        String body = "1 0" + unchanged + "0 1001" + unchanged + "11 010" + oneZero + oneZero;
        byte[] content = new byte[16];
        BitWriter bits = new BitWriter();
        bits.wrap(content, 0);
        bits.write(1, Byte.SIZE);
        body.replace(" ", "").chars().forEach(bit -> bits.write(bit - '0', 1));
        List<byte[]> frames = List.of(key, Forgery.seal(Arrays.copyOf(content, bits.end()), 1));
        assertEquals(2, Agreement.check(frames));
        assertEquals(ones[0], Recording.decode(frames).get(16).get(1));
    }

    @ParameterizedTest
    @EnumSource(Coder.class)
    void bothDecodersMakeTheSameOfAForgery(Coder coder) {
        int taken = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            List<byte[]> frames = Recording.random(seed, 200).encode(options(coder, 20 + seed % 150));
            Random random = new Random(seed);
            for (int attempt = 0; attempt < 20; attempt++) {
                List<byte[]> forged = new ArrayList<>(frames);
                int number = random.nextInt(frames.size());
                forged.set(number, Forgery.of(frames.get(number), number, random));
                taken += assertDoesNotThrow(() -> Agreement.check(forged), "seed " + seed) > number ? 1 : 0;
            }
        }
        assertTrue(taken > SEEDS && taken < 19 * SEEDS, taken + " forgeries were well-formed");
    }
}
