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
    static final int[] FIRST_WEIGHTS = {7, 7, 7, 7, 6, 6, 5, 5, 8, 8, 5, 5, 6, 6, 8, 5};

    /** Distances of fewer bits than these, counted in steps, have classes. */
    private static final int NEAR_BITS = 4;

    // Tables with an entry in each hexadecimal digit, lowest first.
    private static final long CLASS_OF_STEPS = 0x6666_6666_5544_3210L;
    private static final int FIRST_STEP_OF_CLASS = 0x0864_3210;
    private static final int BITS_OF_CLASS = 0x0311_0000;

    /** Escapes under this are twice a far distance's length beyond the shortest, up to 5, plus its side. */
    private static final int FAR_SYMBOLS = 12;

    private static final int LONGEST_FAR = FAR_SYMBOLS / 2 - 1;
    private static final int MAX_SHIFT = 62 - NEAR_BITS;
    private static final int BROAD_CONTEXTS = 16;
    private static final int NARROW_BITS = 5;
    private static final int SLOW_RATE = 6;

    /** A step is this many 16ths of a bit under the typical distance, or up to a bit more. */
    private static final int STEP_UNDER_SCALE = 24;

    /** For each scale, in 16ths of a bit: the shift, above four bits of context. */
    private static final short[] BY_SCALE = byScale();

    private final AdaptiveSymbols symbols;
    private final AdaptiveSymbols escapes = new AdaptiveSymbols(1, 8, 8, 4, 4, 2, 2, 1, 1, 1, 1, 2, 2, 4, 1, 1, 0);
    private final boolean mixed;

    // Running means of the distances' logarithms, in 4,096ths of a bit.
    private int fast;
    private int slow;
    private int count;

    // What follows from them: a step is 2^shift, and the context says how many steps to expect.
    private int shift;
    private int scaleContext;

    private int symbol;
    private long flip;
    private long floor;
    private int openBits;

    /** A mixed coder also heeds the narrow context that it is given. */
    ResidualCoder(boolean mixed) {
        this.mixed = mixed;
        int contexts = mixed ? BROAD_CONTEXTS + (1 << NARROW_BITS) : 4 * BROAD_CONTEXTS;
        symbols = new AdaptiveSymbols(contexts, FIRST_WEIGHTS);
    }

    void reset() {
        symbols.reset();
        escapes.reset();
        fast = slow = count = shift = scaleContext = symbol = 0;
    }

    void transfer(Snapshot snapshot) {
        symbols.transfer(snapshot);
        escapes.transfer(snapshot);
        fast = snapshot.of(fast);
        slow = snapshot.of(slow);
        count = snapshot.of(count);
        shift = snapshot.of(shift);
        scaleContext = snapshot.of(scaleContext);
        symbol = snapshot.of(symbol);
    }

    /** Whether it has seen a residual, and so has a scale. */
    boolean hasScale() {
        return count > 0;
    }

    /** The last symbol coded. */
    int symbol() {
        return symbol;
    }

    /**
     * Codes an outcome. For a {@link #RESIDUAL} that leaves a range of them, in which {@link #finish} or the caller
     * then picks one.
     *
     * @param notSame 1 if the value is known to have changed, and else 0
     */
    int code(RangeCoder io, int outcome, long residual, int notSame, int narrow) {
        long steps = (residual ^ residual >> 63) >>> shift;
        int wanted = outcome == RESIDUAL ? symbolOf(steps, residual) : outcome == UNCHANGED ? SAME : ESCAPE;
        symbol = mixed
                ? symbols.symbol(
                        io, scaleContext + notSame, BROAD_CONTEXTS + ((narrow * 0x9E37_79B1) >>> -NARROW_BITS), wanted)
                : symbols.symbol(io, context(notSame), wanted);
        return open(io, outcome, residual, steps);
    }

    // These three do the same for one direction of a coder that is not mixed. The first also finishes and learns.

    void encode(RangeEncoder io, long residual, int notSame) {
        long distance = residual ^ residual >> 63;
        int coded = symbolOf(distance >>> shift, residual);
        symbols.encode(io, context(notSame), coded);
        symbol = coded;
        if (coded == ESCAPE) {
            escape(io, RESIDUAL, residual, distance >>> shift);
        } else {
            openBits = shift + (BITS_OF_CLASS >> (2 * (coded & -2)) & 15);
        }
        if (openBits > 0) {
            io.bits(distance, openBits);
        }
        learn(residual);
    }

    int encodeSame(RangeEncoder io, int notSame) {
        symbols.encode(io, context(notSame), SAME);
        symbol = SAME;
        return SAME;
    }

    int decode(RangeDecoder io, int notSame) {
        symbol = symbols.decode(io, context(notSame));
        return open(io, UNCHANGED, 0, 0);
    }

    long finish(RangeCoder io, long residual) {
        return (openBits == 0 ? floor : floor + io.bits(residual ^ flip, openBits)) ^ flip;
    }

    /** The lowest residual that {@link #code} left open. */
    long lowest() {
        return (floor + (flip & (width() - 1))) ^ flip;
    }

    /** How many it left open. */
    long width() {
        return 1L << openBits;
    }

    void learn(long residual) {
        int size = Log2.coarse(residual ^ residual >> 63) << 8;
        if (count < 1 << SLOW_RATE) {
            // Until it has seen its span, a running mean is nearly the plain mean of what it has seen.
            int rate = Bytes.bitLength(++count) - 1;
            fast += (size - fast) >> Math.min(rate, 1);
            slow += (size - slow) >> rate;
        } else {
            fast += (size - fast) >> 1;
            slow += (size - slow) >> SLOW_RATE;
        }
        int choice = BY_SCALE[((slow + fast) >> 9) & (BY_SCALE.length - 1)];
        shift = choice >> 4;
        scaleContext = choice & 15;
    }

    private static short[] byScale() {
        short[] table = new short[16 * Long.SIZE];
        for (int scale = 0; scale < table.length; scale++) {
            int shift = Math.max(0, Math.min(MAX_SHIFT, (scale - STEP_UNDER_SCALE) >> 4));
            table[scale] = (short) (shift << 4 | Math.min(7, ((scale - 16 * shift) * 11) >> 6) * 2);
        }
        return table;
    }

    private static int symbolOf(long steps, long residual) {
        return steps < 1 << NEAR_BITS
                ? 2 * ((int) (CLASS_OF_STEPS >>> (4 * steps)) & 7) + (int) (residual >>> 63)
                : ESCAPE;
    }

    /** Where no narrow context tells of it, the last symbol counts by its side, or as SAME or ESCAPE. */
    private int context(int notSame) {
        return 4 * (scaleContext + notSame) + ((symbol + 2) >> 3 & 2) + (symbol & 1);
    }

    /** Finds the range of residuals that the last symbol leaves, and returns the outcome. */
    private int open(RangeCoder io, int outcome, long residual, long steps) {
        if (symbol >= SAME) {
            return symbol == SAME ? UNCHANGED : escape(io, outcome, residual, steps);
        }
        int digit = 2 * (symbol & -2);
        flip = -(symbol & 1);
        floor = (long) (FIRST_STEP_OF_CLASS >> digit & 15) << shift;
        openBits = shift + (BITS_OF_CLASS >> digit & 15);
        return RESIDUAL;
    }

    private int escape(RangeCoder io, int outcome, long residual, long steps) {
        int wantedLength = Bytes.bitLength(steps) - NEAR_BITS - 1;
        int wanted = outcome == RESIDUAL
                ? 2 * Math.min(wantedLength, LONGEST_FAR) + (int) (residual >>> 63)
                : FAR_SYMBOLS + outcome - OTHER;
        int coded = escapes.symbol(io, 0, wanted);
        if (coded >= FAR_SYMBOLS) {
            if (coded - FAR_SYMBOLS + OTHER == OUTCOMES) {
                throw new MalformedException("an escape has no meaning");
            }
            return coded - FAR_SYMBOLS + OTHER;
        }
        int length = coded >> 1;
        while (length >= LONGEST_FAR && length <= MAX_SHIFT && io.flag(length < wantedLength)) {
            length++;
        }
        if (shift + length > MAX_SHIFT) {
            throw new MalformedException("a residual has over 64 bits");
        }
        flip = -(coded & 1);
        openBits = shift + NEAR_BITS + length;
        floor = 1L << openBits;
        return RESIDUAL;
    }
}
