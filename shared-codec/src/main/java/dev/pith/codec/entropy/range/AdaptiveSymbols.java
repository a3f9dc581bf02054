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

    private static final int LAST_END = RangeCoder.CERTAIN - 1;

    private static final long LANE = 0xFFFF;
    private static final long EACH_LANE = 0x0001_0001_0001_0001L;
    private static final long TOP_BITS = EACH_LANE << 15;

    /** What a distribution starts from weighs as much as this many symbols. */
    private static final int FIRST_USES = 16;

    /** In the end, each symbol moves a distribution 2^-rate of the way. */
    private static final int LAST_RATE = 7;

    /** For each rate and symbol, what the lanes gain: those above the symbol get that part of the total. */
    private static final long[] GAINS = gains();

    private final long[] words;
    private final long[] prior;

    /** So many distributions, which start as a {@link #prior}. */
    public AdaptiveSymbols(int size, long[] prior) {
        words = new long[size * WORDS];
        this.prior = prior;
    }

    /** A distribution in proportion to 16 weights, for any number of others to start from. */
    public static long[] prior(int... weights) {
        long[] prior = new long[WORDS];
        int total = Arrays.stream(weights).sum();
        for (int symbol = 0, sum = 0; symbol < SYMBOLS; sum += weights[symbol++]) {
            prior[symbol >> 2] |= ((long) sum * TOTAL / total) << (symbol << 4);
        }
        return prior;
    }

    public void reset() {
        Arrays.fill(words, 0);
    }

    /** Starts a distribution that has not been used from a {@link #prior} of its own. */
    public void start(int context, long[] ownPrior) {
        opened(context * WORDS, ownPrior, 0);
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
        int at = opened(context * WORDS, prior, 0);
        long from = startOf(w, at, symbol);
        coder.take(from, endOf(w, at, symbol) - from);
        learn(w, at, symbol);
    }

    public int decode(RangeDecoder coder, int context) {
        long[] w = words;
        int at = opened(context * WORDS, prior, 0);
        int symbol = guess(coder, w[at], w[at + 1], w[at + 2], w[at + 3]);
        while (true) {
            long from = startOf(w, at, symbol);
            if (coder.tryToTake(from, endOf(w, at, symbol) - from)) {
                break;
            }
            symbol = coder.towardsPoint(symbol, from, SYMBOLS);
        }
        learn(w, at, symbol);
        return symbol;
    }

    /** Codes a symbol under the mean of two distributions. At its first use, the narrow one starts as the broad. */
    public int symbol(RangeCoder coder, int broad, int narrow, int symbol) {
        long[] w = words;
        int a = opened(broad * WORDS, prior, 0);
        int b = opened(narrow * WORDS, w, a);
        int coded = symbol;
        if (coder instanceof RangeDecoder decoder) {
            coded = guess(decoder, mean(w, a, b), mean(w, a + 1, b + 1), mean(w, a + 2, b + 2), mean(w, a + 3, b + 3));
            while (true) {
                long from = startOf(w, a, b, coded);
                if (decoder.tryToTake(from, endOf(w, a, b, coded) - from)) {
                    break;
                }
                coded = decoder.towardsPoint(coded, from, SYMBOLS);
            }
        } else {
            long from = startOf(w, a, b, symbol);
            ((RangeEncoder) coder).take(from, endOf(w, a, b, symbol) - from);
        }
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

    /** Starts the distribution at a place as a copy of another, unless it is in use. */
    private int opened(int at, long[] source, int from) {
        long[] w = words;
        if ((char) w[at] == 0) {
            w[at + 3] = source[from + 3];
            w[at + 2] = source[from + 2];
            w[at + 1] = source[from + 1];
            w[at] = (source[from] & ~LANE) | FIRST_USES;
        }
        return at;
    }

    /**
     * The symbol in whose part the message's point lies, unless that is very near the part's edge. It counts the starts
     * at or below the point. A lane's top bit is free, so where the point has it set, it survives a subtraction in just
     * those lanes. The s that the coder is given on top of lane s is taken as its mean.
     */
    private static int guess(RangeDecoder coder, long first, long second, long third, long fourth) {
        long point = coder.roughPoint() * EACH_LANE + (0x8000 - SYMBOLS / 4) * EACH_LANE;
        long low = ((point - first) & (TOP_BITS << 16)) >>> 1 | ((point - second) & TOP_BITS);
        long high = ((point - third) & TOP_BITS) >>> 1 | ((point - fourth) & TOP_BITS);
        return Long.bitCount(low >>> 2 | high);
    }

    private static long mean(long[] w, int a, int b) {
        return (w[a] + w[b]) >>> 1 & ~TOP_BITS;
    }

    // A shift reads only six bits of its count, which picks the lane. The mask of a start clears the count of uses.

    private static long startOf(long[] w, int at, int symbol) {
        return 2 * (w[at + (symbol >> 2)] >>> (symbol << 4) & -symbol >>> 16) + symbol;
    }

    private static long endOf(long[] w, int at, int symbol) {
        int next = symbol + 1;
        return next == SYMBOLS ? LAST_END : 2 * (w[at + (next >> 2)] >>> (next << 4) & LANE) + next;
    }

    private static long startOf(long[] w, int a, int b, int symbol) {
        return ((w[a + (symbol >> 2)] + w[b + (symbol >> 2)]) >>> (symbol << 4) & -symbol >>> 16) + symbol;
    }

    private static long endOf(long[] w, int a, int b, int symbol) {
        return symbol == SYMBOLS - 1 ? LAST_END : startOf(w, a, b, symbol + 1);
    }

    /** Moves a distribution towards a symbol by about one over its count of uses. */
    private static void learn(long[] w, int at, int symbol) {
        int uses = (char) w[at];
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
