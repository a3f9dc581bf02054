package dev.pith.codec.frame;

import static dev.pith.codec.frame.LosslessTest.options;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.codec.support.Recording;
import dev.pith.codec.support.Signal;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SizeTest {
    private static final int ROWS = 8000;

    /** A normal deviate with deviation s, rounded to integers, has an entropy of about log2(s) + 2.05 bits. */
    @ParameterizedTest
    @CsvSource({
        "NOISY_DECIMAL, 1000",
        "HALF_DEGREES, 1.08",
        "COUNTS_TIMES_CONSTANT, 30",
        "CALIBRATED_COUNTS, 30",
        "COUNTS_OVER_CONSTANT, 30",
        "WIDENED_DECIMAL, 10",
        "SCALED_COUNTS, 20",
        "IRREGULAR_STEPS, 8",
        "FLOATS_AROUND_ZERO, 30e6"
    })
    void theArithmeticCoderFindsTheNoiseThatASignalWasMadeFrom(Signal signal, double deviation) {
        double entropy = Math.log(deviation) / Math.log(2) + 2.05;
        for (int size : new int[] {60, 1000}) {
            double bits = bitsPerValue(Recording.of(ROWS, signal), Coder.ARITHMETIC, size);
            assertTrue(bits < 1.03 * entropy + 0.45, bits + " bits against an entropy of " + entropy);
        }
    }

    @ParameterizedTest
    @EnumSource(Coder.class)
    void statesAndCountersCostWellUnderABit(Coder coder) {
        for (Signal signal : List.of(Signal.ON_OFF, Signal.COUNTER, Signal.HUGE_COUNTER)) {
            double bits = bitsPerValue(Recording.of(ROWS, signal), coder, 1000);
            assertTrue(bits < 0.3, signal + " took " + bits);
        }
    }

    @ParameterizedTest
    @EnumSource(Coder.class)
    void aSparseColumnCostsLittleMoreThanItsValues(Coder coder) {
        Recording recording = Recording.of(ROWS, Signal.ON_OFF);
        Arrays.fill(recording.missing.get(0), true);
        for (int row = 0; row < ROWS; row += 25) {
            recording.missing.get(0)[row] = false;
        }
        assertTrue(bitsPerValue(recording, coder, 1000) < 0.35);
    }

    @Test
    void aWaveIsPredictedDownToNearItsNoise() {
        double bits = bitsPerValue(Recording.of(ROWS, Signal.WAVE), Coder.ARITHMETIC, 1000);
        assertTrue(bits < 5.5, bits + " bits, and its changes alone need 11");
    }

    @Test
    void aChannelThatFollowsAnotherCostsUnderHalfAsMuch() {
        Recording pair = Recording.of(ROWS, Signal.ADC_COUNTS);
        double alone = bitsPerValue(pair, Coder.ARITHMETIC, 1000);
        pair.add(
                Channel.ofInteger("follower", ""),
                Arrays.stream(pair.cells.get(0)).map(x -> 5000 - x).toArray());
        double follower = 2 * bitsPerValue(pair, Coder.ARITHMETIC, 1000) - alone;
        assertTrue(follower < alone / 2, follower + " bits beside " + alone);
    }

    @ParameterizedTest
    @EnumSource(Coder.class)
    void aChainedFrameSpendsFiveBytesBesideItsRows(Coder coder) {
        Recording steady = new Recording(100).add(Channel.ofInteger("c", ""), new long[100]);
        byte[] last = steady.encode(options(coder, 1)).get(99);
        assertEquals(5, last.length, coder == Coder.ARITHMETIC ? 1 : 2);
    }

    @ParameterizedTest
    @EnumSource(Coder.class)
    void randomDataGrowsByAtMostTwoPercentAndTheHeader(Coder coder) {
        Recording recording = Recording.of(3000, Signal.RANDOM_DOUBLES, Signal.RANDOM_INTEGERS, Signal.RANDOM_DOUBLES);
        recording.disturbClock(new Random(0), 4);
        int schemaBytes = 4 + SchemaBytes.write(recording.schema()).length;
        for (int size : new int[] {1, 10, 60, 1000}) {
            double allowed = 1.02 * 8 * 4 * size + 9;
            List<byte[]> chained = recording.encode(options(coder, size));
            assertTrue(Recording.length(chained) <= chained.size() * allowed + schemaBytes + 96, size + " rows");
            for (byte[] frame : recording.encode(options(coder, size).withIndependentFrames())) {
                assertTrue(frame.length <= allowed + schemaBytes, size + " rows took " + frame.length);
            }
        }
    }

    /** Leaves out the five bytes of each frame, and half a byte for rounding it up. */
    private static double bitsPerValue(Recording recording, Coder coder, int rowsPerFrame) {
        List<byte[]> frames = recording.encode(options(coder, rowsPerFrame));
        return 8 * (Recording.length(frames) - 5.5 * frames.size()) / ROWS / recording.channels.size();
    }
}
