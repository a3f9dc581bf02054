package dev.pith.codec.frame;

import static dev.pith.codec.frame.LosslessTest.options;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.codec.support.Recording;
import dev.pith.codec.support.Signal;
import java.math.BigDecimal;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MaxErrorTest {
    private static final double[] BOUNDS = {
        Double.MIN_VALUE, 1e-30, 1e-9, 0.005, 0.01, 0.05, 0.1, 0.3, 0.5, 1, 2.5, 1000, 1e18, Double.MAX_VALUE
    };

    @Test
    void everyValueStaysWithinItsBoundAndAllElseIsUnchanged() throws FrameException {
        for (int seed = 0; seed < Integer.getInteger("pith.seeds", 200); seed++) {
            Recording recording = Recording.random(seed, 500);
            Random random = new Random(seed);
            recording.channels.replaceAll(channel -> bounded(channel, random));
            List<List<Long>> sent = recording.rows();
            List<List<Long>> got = Recording.decode(
                    recording.encode(options(List.of(Coder.values()).get(seed % 2), 1 + seed)));
            assertEquals(sent.size(), got.size());
            for (int row = 0; row < sent.size(); row++) {
                assertEquals(sent.get(row).get(0), got.get(row).get(0));
                for (int i = 0; i < recording.channels.size(); i++) {
                    check(
                            recording.channels.get(i),
                            sent.get(row).get(i + 1),
                            got.get(row).get(i + 1),
                            seed);
                }
            }
        }
    }

    /** A step of twice the bound saves the log of how many of the signal's own steps it spans. */
    @ParameterizedTest
    @CsvSource({"NOISY_DECIMAL, 0.05, 6.4", "FULL_DOUBLES, 0.01, 35", "COUNTS_OVER_CONSTANT, 1, 2.3", "ADC_COUNTS, 2, 2"
    })
    void aBoundSavesWhatItShould(Signal signal, double bound, double savedBits) {
        Recording recording = Recording.of(4000, signal);
        int exact = Recording.length(recording.encode(EncoderOptions.defaults()));
        recording.channels.replaceAll(channel -> channel.withMaxError(bound));
        double saved = 8.0 * (exact - Recording.length(recording.encode(EncoderOptions.defaults()))) / 4000;
        assertTrue(saved > savedBits, "it saved " + saved + " bits a value");
    }

    @Test
    void aBoundFinerThanTheSensorLeavesItsValuesAlone() throws FrameException {
        Recording recording = Recording.of(2000, Signal.SLOW_DECIMAL);
        recording.channels.replaceAll(channel -> channel.withMaxError(0.002));
        assertIterableEquals(recording.rows(), Recording.decode(recording.encode(EncoderOptions.defaults())));
    }

    @Test
    void theBoundTravelsInTheSchemaAndTheCallersRowsStayExact() throws FrameException {
        Recording recording = Recording.of(50, Signal.FULL_DOUBLES);
        recording.channels.replaceAll(channel -> channel.withMaxError(0.25));
        FrameEncoder encoder = new FrameEncoder(recording.schema(), 7, EncoderOptions.defaults());
        Rows rows = new Rows(recording.schema(), 50);
        recording.fill(rows, 0, 50);
        byte[] out = new byte[encoder.maxFrameLength(50)];
        Rows decoded = new Rows();
        new FrameDecoder(7).decode(out, 0, encoder.seal(rows, out, 0), decoded);
        assertEquals(0.25, decoded.schema().channels().get(0).maxError());
        assertIterableEquals(recording.rows(), Recording.rowsOf(rows));
    }

    private static Channel bounded(Channel channel, Random random) {
        boolean toDecimal = channel.type() == ValueType.INTEGER && random.nextBoolean();
        Channel typed = toDecimal ? Channel.ofDecimal(channel.name(), "", random.nextInt(5)) : channel;
        return typed.withMaxError(random.nextInt(6) == 0 ? 0 : BOUNDS[random.nextInt(BOUNDS.length)]);
    }

    private static void check(Channel channel, Long sent, Long got, int seed) {
        if (sent == null || channel.maxError() == 0 || !Double.isFinite(value(channel, sent))) {
            assertEquals(sent, got, "seed " + seed);
        } else {
            double error = Math.abs(value(channel, got) - value(channel, sent));
            assertTrue(error <= channel.maxError(), () -> "seed " + seed + ": off by " + error + " in " + channel);
        }
    }

    private static double value(Channel channel, long cell) {
        return channel.type() == ValueType.DOUBLE
                ? Double.longBitsToDouble(cell)
                : Double.parseDouble(BigDecimal.valueOf(cell, channel.scale()).toString());
    }
}
