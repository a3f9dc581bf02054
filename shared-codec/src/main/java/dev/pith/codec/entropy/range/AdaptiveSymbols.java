package dev.pith.codec.entropy.range;

import dev.pith.codec.bits.Snapshot;
import java.util.Arrays;

/**
 * A set of distributions over 16 symbols that learn from what they code. A symbol takes one step of the range coder.
 *
 * <p>A distribution is four words of four 16-bit lanes, so that all 16 are mixed or updated in a few operations. Lane
 * s is where symbol s starts, out of {@link #TOTAL}. Symbol 0 always starts at 0, so its lane counts the uses instead.
 *
 * <pre>
 *          63      48 47      32 31      16 15       0
 *  word 0 | start 3  | start 2  | start 1  |   uses   |
 *  word 1 | start 7  | start 6  | start 5  | start 4  |   and so on
 * </pre>
 *
 * <p>The coder is given the sum of two distributions, or one doubled, plus s in lane s, so that no symbol's width is 0.
 * No lane overflows into the next, so one addition serves four.
 */
public final class AdaptiveSymbols {
    private static final int SYMBOLS = 16;
    private static final int WORDS = 4;

    /** Twice this, and one more for each symbol so that none is impossible, is still under 65,536. */
    private static final int TOTAL = 32_704;

    private static final long LANE = 0xFFFF;
    private static final long EACH_LANE = 0x0001_0001_0001_0001L;
    private static final long RAMP = 0x0003_0002_0001_0000L;
    private static final long HALF_RAMP = 0x0002_0001_0001_0000L;
    private static final long ODD_LANES = 0x0001_0000_0001_0000L;
    private static final long TOP_BITS = EACH_LANE << 15;

    /** What a distribution starts from weighs as much as this many symbols. */
    private static final int FIRST_USES = 16;

    /** In the end, each symbol moves a distribution 2^-rate of the way. */
    private static final int LAST_RATE = 7;

    /** For each rate and symbol, what the lanes gain: those above the symbol get that part of the total. */
    private static final long[] GAINS = gains();

    private final long[] words;
    private final long[] prior = new long[WORDS];

    /** So many distributions, which start in proportion to 16 weights. */
    public AdaptiveSymbols(int size, int... weights) {
        words = new long[size * WORDS];
        int total = Arrays.stream(weights).sum();
        for (int symbol = 0, sum = 0; symbol < SYMBOLS; sum += weights[symbol++]) {
            prior[symbol >> 2] |= ((long) sum * TOTAL / total) << (symbol << 4);
        }
    }

    public void reset() {
        Arrays.fill(words, 0);
    }

    /** Codes a symbol under one distribution. */
    public int symbol(RangeCoder coder, int context, int symbol) {
        if (coder instanceof RangeEncoder encoder) {
            encode(encoder, context, symbol);
            return symbol;
        }
        return decode((RangeDecoder) coder, context);
    }

    public void encode(RangeEncoder coder, int context, int symbol) {
        long[] w = words;
        int at = opened(context);
        long from = startOf(w, at, symbol);
        coder.take(from, endOf(w, at, symbol) - from);
        learn(w, at, symbol);
    }

    public int decode(RangeDecoder coder, int context) {
        long[] w = words;
        int at = opened(context);
        int symbol;
        if (coder.divides) {
            symbol = symbolAt(w, at, coder.point());
            long from = startOf(w, at, symbol);
            coder.take(from, endOf(w, at, symbol) - from);
        } else {
            symbol = coder.oneOfSixteen(
                    0,
                    2 * (w[at] & ~LANE) + RAMP,
                    2 * w[at + 1] + (RAMP + 4 * EACH_LANE),
                    2 * w[at + 2] + (RAMP + 8 * EACH_LANE),
                    2 * w[at + 3] + (RAMP + 12 * EACH_LANE));
        }
        learn(w, at, symbol);
        return symbol;
    }

    /** Codes a symbol under the mean of two distributions. At its first use, the narrow one starts as the broad. */
    public int symbol(RangeCoder coder, int broad, int narrow, int symbol) {
        long[] w = words;
        int a = broad * WORDS;
        int b = narrow * WORDS;
        if ((w[a] & LANE) == 0) {
            open(a, prior, 0);
        }
        if ((w[b] & LANE) == 0) {
            open(b, w, a);
        }
        int coded = coder.oneOfSixteen(
                symbol,
                ((w[a] + w[b]) & ~LANE) + RAMP,
                w[a + 1] + w[b + 1] + (RAMP + 4 * EACH_LANE),
                w[a + 2] + w[b + 2] + (RAMP + 8 * EACH_LANE),
                w[a + 3] + w[b + 3] + (RAMP + 12 * EACH_LANE));
        learn(w, a, coded);
        learn(w, b, coded);
        return coded;
    }

    /** A distribution that was never used takes one byte. */
    public void transfer(Snapshot snapshot) {
        for (int at = 0; at < words.length; at += WORDS) {
            words[at] = snapshot.of(words[at]);
            for (int word = 1; word < WORDS && words[at] != 0; word++) {
                words[at + word] = snapshot.of(words[at + word]);
            }
        }
    }

    private int opened(int context) {
        int at = context * WORDS;
        if ((words[at] & LANE) == 0) {
            open(at, prior, 0);
        }
        return at;
    }

    /**
     * Symbol s starts at twice its lane plus s. Halving both that and the point frees the top bit of each lane, which
     * then stays set in their difference only if the symbol starts at or below the point.
     */
    private static int symbolAt(long[] w, int at, long point) {
        long bound = ((point >>> 1) | 0x8000) * EACH_LANE - (HALF_RAMP - (point & 1) * ODD_LANES);
        long below = ((bound - (w[at] & ~LANE)) & TOP_BITS) >>> 3
                | ((bound - 2 * EACH_LANE - w[at + 1]) & TOP_BITS) >>> 2
                | ((bound - 4 * EACH_LANE - w[at + 2]) & TOP_BITS) >>> 1
                | ((bound - 6 * EACH_LANE - w[at + 3]) & TOP_BITS);
        return Long.bitCount(below) - 1;
    }

    private static long startOf(long[] w, int at, int symbol) {
        // A shift reads only six bits of its count, which picks the lane. The mask clears the count of uses.
        return 2 * ((w[at + (symbol >> 2)] >>> (symbol << 4)) & (-symbol >>> 16)) + symbol;
    }

    private static long endOf(long[] w, int at, int symbol) {
        return symbol == SYMBOLS - 1 ? RangeCoder.CERTAIN - 1 : startOf(w, at, symbol + 1);
    }

    private void open(int at, long[] source, int from) {
        System.arraycopy(source, from, words, at, WORDS);
        words[at] = (words[at] & ~LANE) | FIRST_USES;
    }

    /** Moves a distribution towards a symbol by about one over its count of uses. */
    private static void learn(long[] w, int at, int symbol) {
        int uses = (int) (w[at] & LANE);
        // Nearly all have reached the last rate, and the compiler makes constants of all that follows from it.
        if (uses == 1 << LAST_RATE) {
            move(w, at, symbol, LAST_RATE);
        } else {
            move(w, at, symbol, 31 - Integer.numberOfLeadingZeros(uses));
            w[at]++;
        }
    }

    private static void move(long[] w, int at, int symbol, int rate) {
        // Shifting a word drags each lane's low bits into the lane below, and the mask clears them out again.
        long mask = (LANE >>> rate) * EACH_LANE;
        // The "&" changes nothing, but shows the compiler that the index is within bounds.
        int gain = ((rate * SYMBOLS + symbol) * WORDS) & (GAINS.length - WORDS);
        w[at + 3] += GAINS[gain + 3] - (w[at + 3] >>> rate & mask);
        w[at + 2] += GAINS[gain + 2] - (w[at + 2] >>> rate & mask);
        w[at + 1] += GAINS[gain + 1] - (w[at + 1] >>> rate & mask);
        // The count loses exactly 1 as the lanes beside it lose their parts.
        w[at] += GAINS[gain] - (w[at] >>> rate & mask) + 1;
    }

    private static long[] gains() {
        long[] gains = new long[Integer.highestOneBit(2 * LAST_RATE) * SYMBOLS * WORDS];
        for (int rate = 1; rate <= LAST_RATE; rate++) {
            for (int symbol = 0; symbol < SYMBOLS; symbol++) {
                for (int lane = symbol + 1; lane < SYMBOLS; lane++) {
                    gains[(rate * SYMBOLS + symbol) * WORDS + (lane >> 2)] |= (long) (TOTAL >> rate) << (lane << 4);
                }
            }
        }
        return gains;
    }
}
