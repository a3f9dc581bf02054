package dev.pith.codec.arithmetic;

import java.util.Arrays;

/**
 * Distributions over 16 symbols that learn from what they code. A symbol is coded in one step under the mean of two of
 * them, a broad context's and a narrow one's.
 *
 * <p>A distribution is four words of four 16-bit lanes, so that all 16 are mixed or updated in a few operations. Lane
 * s is where symbol s starts, out of {@link #TOTAL}. Symbol 0 always starts at 0, so its lane counts the uses instead.
 */
public final class AdaptiveSymbols {
    public static final int SYMBOLS = 16;

    /** Two of these, and one more for each symbol so that none is impossible, make 65,535 or less. */
    private static final int TOTAL = 32_759;

    private static final int WORDS = 4;
    private static final long EACH_LANE = 0x0001_0001_0001_0001L;
    private static final long LANE = 0xFFFF;
    private static final long RAMP = 0x0003_0002_0001_0000L;
    private static final int MAX_RATE = 8;

    /** For each rate and symbol, what the lanes gain: the part of the total that they lose, for those above it. */
    private static final long[] GAINS = gains();

    private final long[] words;
    private final long[] prior = new long[WORDS];

    /** So many distributions, which start in proportion to 16 weights. */
    public AdaptiveSymbols(int size, int... weights) {
        words = new long[size * WORDS];
        int total = Arrays.stream(weights).sum();
        for (int symbol = 0, sum = 0; symbol < SYMBOLS; sum += weights[symbol++]) {
            prior[symbol >> 2] |= (long) sum * TOTAL / total << (symbol << 4);
        }
    }

    public void reset() {
        Arrays.fill(words, 0);
    }

    /** Codes a symbol. At its first use, a broad context starts as the weights say, and a narrow one as the broad. */
    public int symbol(RangeCoder coder, int broad, int narrow, int symbol) {
        long[] w = words;
        int a = broad * WORDS;
        int b = narrow * WORDS;
        if ((w[a] & LANE) == 0 | (w[b] & LANE) == 0) {
            open(a, b);
        }
        int coded = coder.oneOfSixteen(
                symbol,
                ((w[a] + w[b]) & ~LANE) + RAMP,
                w[a + 1] + w[b + 1] + (RAMP + 4 * EACH_LANE),
                w[a + 2] + w[b + 2] + (RAMP + 8 * EACH_LANE),
                w[a + 3] + w[b + 3] + (RAMP + 12 * EACH_LANE));
        learn(w, a, coded, (7));
        learn(w, b, coded, (6));
        return coded;
    }

    private void open(int a, int b) {
        if ((words[a] & LANE) == 0) {
            System.arraycopy(prior, 0, words, a, WORDS);
            words[a] |= (8);
        }
        if ((words[b] & LANE) == 0) {
            System.arraycopy(words, a, words, b, WORDS);
            words[b] = (words[b] & ~LANE) | (8);
        }
    }

    /** Moves a distribution towards a symbol by about one over its count of uses, which stops at 2^maxRate. */
    private static void learn(long[] w, int at, int symbol, int maxRate) {
        long first = w[at];
        int uses = (int) (first & LANE);
        int rate = 31 - Integer.numberOfLeadingZeros(uses);
        long mask = (LANE >>> rate) * EACH_LANE;
        int gain = ((rate * SYMBOLS + symbol) * WORDS) & (GAINS.length - WORDS);
        w[at + 3] += GAINS[gain + 3] - (w[at + 3] >>> rate & mask);
        w[at + 2] += GAINS[gain + 2] - (w[at + 2] >>> rate & mask);
        w[at + 1] += GAINS[gain + 1] - (w[at + 1] >>> rate & mask);
        // The count's own lane loses exactly 1 with the others.
        w[at] = first + GAINS[gain] - (first >>> rate & mask) + 2 - (uses >>> maxRate);
    }

    private static long[] gains() {
        long[] gains = new long[2 * MAX_RATE * SYMBOLS * WORDS];
        for (int rate = 1; rate <= MAX_RATE; rate++) {
            for (int symbol = 0; symbol < SYMBOLS; symbol++) {
                for (int lane = symbol + 1; lane < SYMBOLS; lane++) {
                    gains[(rate * SYMBOLS + symbol) * WORDS + (lane >> 2)] |= (long) (TOTAL >> rate) << (lane << 4);
                }
            }
        }
        return gains;
    }
}
