package dev.pith.codec.body.arithmetic;

import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.Log2;
import dev.pith.codec.bits.MalformedException;
import dev.pith.codec.bits.Snapshot;
import dev.pith.codec.entropy.range.AdaptiveSymbols;
import dev.pith.codec.entropy.range.RangeCoder;
import dev.pith.codec.entropy.range.RangeDecoder;
import dev.pith.codec.entropy.range.RangeEncoder;

/**
 * Codes residuals, and what can happen instead of one. It follows their scale, so that 14 symbols can tell the side
 * and the top bits of nearly any: one step of the range coder, and the low bits plainly.
 *
 * <p>A residual's <em>distance</em> is the residual if that is not negative, and else its complement. So the prediction
 * lies between -1 and 0, and both sides count from 0.
 *
 * <p>A caller codes a {@link #symbol}, and an {@link #escape} if it is that. Unless the value is {@link #SAME} or one of
 * the odd outcomes, this leaves a <em>bucket</em> of residuals, from which {@link #finish} picks one. A symbol under
 * SAME is its own bucket. A far bucket is the widest of those, and above its four bits, how often that is doubled.
 */
final class ResidualCoder {
    // Symbols under SAME are twice a class of distance, plus 1 for the negative side.
    static final int SAME = 14;
    static final int ESCAPE = 15;

    // What can happen. The last three follow an escape, as far residuals do.
    static final int RESIDUAL = 0;
    static final int UNCHANGED = 1;

    /** Among ranks, a value that has none. Among levels, another value at the last one. */
    static final int OTHER = 2;

    static final int RAW = 3;
    static final int ZERO = 4;
    static final int OUTCOMES = 5;

    /** What each context expects of the 16 symbols before it has seen any. */
    static final long[] PRIOR = AdaptiveSymbols.prior(7, 7, 7, 7, 6, 6, 5, 5, 8, 8, 5, 5, 6, 6, 8, 5);

    private static final long[] ESCAPES_PRIOR = AdaptiveSymbols.prior(8, 8, 4, 4, 2, 2, 1, 1, 1, 1, 2, 2, 4, 1, 1, 0);

    /** Distances of fewer bits than these, counted in steps, have classes. */
    private static final int NEAR_BITS = 4;

    /** For each number of steps, the symbol of its class on the side that is not negative. */
    private static final byte[] SYMBOLS = {0, 2, 4, 6, 8, 8, 10, 10, 12, 12, 12, 12, 12, 12, 12, 12};

    private static final int WIDEST = 12;

    // The distances of a symbol are its head, and under that so many bits more than a step has.
    private static final byte[] HEADS = {0, 0, 1, 1, 2, 2, 3, 3, 2, 2, 3, 3, 1, 1, 0, 0};
    private static final byte[] EXTRA_BITS = {0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 3, 3, 0, 0};

    /** Where no narrow context tells of it, the last symbol counts by its side, or as SAME or ESCAPE. */
    private static final byte[] KINDS = {0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 2, 3};

    /** Escapes under this are twice a far distance's length beyond the shortest, up to 5, plus its side. */
    private static final int FAR_SYMBOLS = 12;

    private static final int LONGEST_FAR = FAR_SYMBOLS / 2 - 1;
    private static final int MAX_SHIFT = 62 - NEAR_BITS;
    private static final int BROAD_CONTEXTS = 16;
    private static final int NARROW_BITS = 5;
    private static final int SLOW_RATE = 6;

    /** A step is this many 16ths of a bit under the typical distance, or up to a bit more. */
    private static final int STEP_UNDER_SCALE = 24;

    /** The {@link #scale} for each typical distance, in 16ths of a bit. */
    private static final short[] SCALES = scales();

    /** The last context is that of the escapes. */
    private final AdaptiveSymbols symbols;

    private final int escapes;

    // Running means of the distances' logarithms, in 4,096ths of a bit.
    private int fast;
    private int slow;
    private int count;

    /**
     * What follows from them. A step is 2^shift, and the low six bits are that shift, so this can be the count of one.
     * Bits 8 to 11 are an even context that says how many steps to expect.
     */
    private int scale;

    private int lastKind;

    /** A mixed coder's symbols have a narrow context too. */
    ResidualCoder(boolean mixed) {
        escapes = mixed ? BROAD_CONTEXTS + (1 << NARROW_BITS) : 4 * BROAD_CONTEXTS;
        symbols = new AdaptiveSymbols(escapes + 1, PRIOR);
    }

    /**
     * A change of 0 would have been coded as unchanged, so the residuals beyond it move one towards the prediction and
     * close that gap.
     */
    static long residualOf(long change, long expected) {
        long flip = -expected >> 63;
        long beyond = (flip - (change ^ flip)) >> 63;
        return change - expected + ((beyond ^ flip) - flip);
    }

    static long changeOf(long residual, long expected) {
        long closed = residual + expected + (-expected >> 63);
        return closed + 1 + (closed >> 63);
    }

    void reset() {
        symbols.reset();
        symbols.start(escapes, ESCAPES_PRIOR);
        fast = slow = count = scale = lastKind = 0;
    }

    void transfer(Snapshot snapshot) {
        symbols.transfer(snapshot);
        fast = snapshot.of(fast);
        slow = snapshot.of(slow);
        count = snapshot.of(count);
        scale = snapshot.of(scale);
        lastKind = snapshot.of(lastKind);
    }

    /** Whether it has seen a residual, and so has a scale. */
    boolean hasScale() {
        return count > 0;
    }

    int symbolOf(long residual) {
        long steps = (residual ^ residual >> 63) >>> scale;
        return steps < 1 << NEAR_BITS ? SYMBOLS[(int) steps & 15] + (int) (residual >>> 63) : ESCAPE;
    }

    int symbolOf(int outcome, long residual) {
        return outcome == RESIDUAL ? symbolOf(residual) : outcome == UNCHANGED ? SAME : ESCAPE;
    }

    /** Codes a symbol. {@code notSame} is 1 if the value is known to have changed, and else 0. */
    int symbol(RangeCoder io, int symbol, int notSame) {
        if (io instanceof RangeEncoder encoder) {
            encodeSymbol(encoder, symbol, notSame);
            return symbol;
        }
        return decodeSymbol((RangeDecoder) io, notSame);
    }

    void encodeSymbol(RangeEncoder io, int symbol, int notSame) {
        int context = context(notSame);
        lastKind = KINDS[symbol & 15];
        symbols.encode(io, context, symbol);
    }

    int decodeSymbol(RangeDecoder io, int notSame) {
        int symbol = symbols.decode(io, context(notSame));
        lastKind = KINDS[symbol & 15];
        return symbol;
    }

    /** Does the same for a mixed coder. */
    int symbol(RangeCoder io, int symbol, int notSame, int narrow) {
        int hashed = (narrow * 0x9E37_79B1) >>> -NARROW_BITS;
        return symbols.symbol(io, (scale >> 8) + notSame, BROAD_CONTEXTS + hashed, symbol);
    }

    /** Codes what follows an {@link #ESCAPE}. Returns a bucket, or the complement of an odd outcome. */
    int escape(RangeCoder io, int outcome, long residual) {
        int wantedLength = Bytes.bitLength((residual ^ residual >> 63) >>> scale) - NEAR_BITS - 1;
        int wanted = outcome == RESIDUAL
                ? 2 * Math.min(wantedLength, LONGEST_FAR) + (int) (residual >>> 63)
                : FAR_SYMBOLS + outcome - OTHER;
        int coded = symbols.symbol(io, escapes, wanted);
        if (coded >= FAR_SYMBOLS) {
            if (coded - FAR_SYMBOLS + OTHER == OUTCOMES) {
                throw new MalformedException("an escape has no meaning");
            }
            return ~(coded - FAR_SYMBOLS + OTHER);
        }
        int length = coded >> 1;
        while (length >= LONGEST_FAR && length <= MAX_SHIFT && io.plain(length < wantedLength ? 1 : 0, 1) != 0) {
            length++;
        }
        if ((scale & 63) + length > MAX_SHIFT) {
            throw new MalformedException("a residual has over 64 bits");
        }
        return (length + 1) << 4 | WIDEST | (coded & 1);
    }

    /** Codes a residual's place in its bucket, learns from it, and returns it. */
    long finish(RangeCoder io, int bucket, long residual) {
        int bits = openBits(bucket);
        long distance = residual ^ residual >> 63;
        long low = io.plain(distance, bits);
        distance = io instanceof RangeEncoder ? distance : (long) HEADS[bucket & 15] << bits | low;
        learnDistance(distance);
        return distance ^ -(bucket & 1);
    }

    /** A bucket holds 2 to this power of residuals. */
    int openBits(int bucket) {
        return (scale & 63) + EXTRA_BITS[bucket & 15] + (bucket >> 4);
    }

    /** The lowest residual in a bucket. */
    long lowest(int bucket) {
        return (long) (HEADS[bucket & 15] ^ -(bucket & 1)) << openBits(bucket);
    }

    void learn(long residual) {
        learnDistance(residual ^ residual >> 63);
    }

    private int context(int notSame) {
        return (scale >> 6) + 4 * notSame + lastKind;
    }

    private void learnDistance(long distance) {
        int size = Log2.coarse(distance) << 8;
        if (count < 1 << SLOW_RATE) {
            // Until it has seen its span, a running mean is nearly the plain mean of what it has seen.
            int rate = Bytes.bitLength(++count) - 1;
            fast += (size - fast) >> Math.min(rate, 1);
            slow += (size - slow) >> rate;
        } else {
            fast = (fast + size) >> 1;
            slow = ((slow << SLOW_RATE) - slow + size) >> SLOW_RATE;
        }
        scale = SCALES[((slow + fast) >> 9) & (SCALES.length - 1)];
    }

    private static short[] scales() {
        short[] table = new short[16 * Long.SIZE];
        for (int typical = 0; typical < table.length; typical++) {
            int shift = Math.max(0, Math.min(MAX_SHIFT, (typical - STEP_UNDER_SCALE) >> 4));
            table[typical] = (short) (Math.min(7, ((typical - 16 * shift) * 11) >> 6) << 9 | shift);
        }
        return table;
    }
}
