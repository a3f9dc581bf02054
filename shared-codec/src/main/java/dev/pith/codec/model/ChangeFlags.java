package dev.pith.codec.model;

import dev.pith.codec.arithmetic.RangeCoder;
import dev.pith.codec.bits.Bytes;
import java.util.Arrays;

final class ChangeFlags {
    private static final int WEIGHT_BITS = 11;
    private static final int ODDS_BITS = 5;
    private static final int MAX_ODDS = 16 << ODDS_BITS;
    private static final char[] PROBABILITIES = probabilities();

    private final short[] weights = new short[1024];
    private int dither;
    private int count;

    void reset() {
        Arrays.fill(weights, (short) 0);
        dither = 0;
        count = 0;
    }

    int bit(RangeCoder io, int first, int second, int third, int fourth, int bit) {
        short[] w = weights;
        int a = first & 255;
        int b = 256 + (second & 255);
        int c = 512 + (third & 255);
        int d = 768 + (fourth & 255);
        int odds = (w[d] + w[c] + w[b] + w[a] >> (WEIGHT_BITS - ODDS_BITS)) - (48);
        int probability = PROBABILITIES[Math.max(0, Math.min(2 * MAX_ODDS - 1, odds + MAX_ODDS))];
        int coded = io.bit(bit, probability);
        dither = (dither + 40_503) & 0xFFFF;
        int rate = (168) + ((2200) >> (Bytes.bitLength(++count) >> 1));
        int step = (((coded << RangeCoder.PROBABILITY_BITS) - probability) * rate + dither) >> 16;
        w[a] += (short) (step * (1));
        w[b] += (short) step;
        w[c] += (short) step;
        w[d] += (short) step;
        return coded;
    }

    /** For each step of log odds, the probability at its middle. */
    private static char[] probabilities() {
        char[] table = new char[2 * MAX_ODDS];
        long against = 1_062_175_491; // 2^(-1/64), in 30 bits.
        for (int odds = 0; odds < MAX_ODDS; odds++) {
            int probability = (int) ((1L << 46) / ((1L << 30) + against));
            table[MAX_ODDS + odds] = (char) probability;
            table[MAX_ODDS - 1 - odds] = (char) (RangeCoder.CERTAIN - probability);
            against = against * 1_050_733_751 >> 30; // 2^(-1/32)
        }
        return table;
    }
}
