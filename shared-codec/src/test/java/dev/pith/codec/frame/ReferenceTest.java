package dev.pith.codec.frame;

import static dev.pith.codec.frame.LosslessTest.options;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.codec.support.Agreement;
import dev.pith.codec.support.Forgery;
import dev.pith.codec.support.Recording;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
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
