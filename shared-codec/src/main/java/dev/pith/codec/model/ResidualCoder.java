package dev.pith.codec.model;

import dev.pith.codec.arithmetic.AdaptiveSymbols;
import dev.pith.codec.arithmetic.RangeCoder;
import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.Log2;
import dev.pith.codec.bits.MalformedException;

final class ResidualCoder {
    // Symbols 0 to 13 are a class of distance and a side.
    static final int SAME = 14;
    static final int ESCAPE = 15;

    // Outcomes
    static final int RESIDUAL = 0;
    static final int UNCHANGED = 1;
    static final int OTHER = 2;
    static final int RAW = 3;
    static final int ZERO = 4;
    static final int OUTCOMES = 5;

    private static final int NEAR_BITS = 4;
    private static final long CLASS_OF = 0x6666_6666_5544_3210L;
    private static final int CLASS_START = 0x0864_3210;
    private static final int CLASS_BITS = 0x0311_0000;
    private static final int BROAD = 64;

    private final AdaptiveSymbols symbols;
    private final AdaptiveSymbols escapes = new AdaptiveSymbols(2, 8, 8, 4, 4, 2, 2, 1, 1, 1, 1, 2, 2, 0, 4, 1, 1);
    private final int narrowBits;

    private int fast;
    private int slow;
    int count;
    int size;

    int symbol;
    long flip;
    long floor;
    int openBits;

    ResidualCoder(int narrowBits) {
        this.narrowBits = narrowBits;
        symbols = new AdaptiveSymbols(BROAD + (1 << narrowBits), 12, 12, 9, 9, 6, 6, 4, 4, 5, 5, 3, 3, 3, 3, 12, 4);
    }

    void reset() {
        symbols.reset();
        escapes.reset();
        fast = slow = count = 0;
    }

    int code(RangeCoder io, int outcome, long residual, int state, int narrow) {
        int scale = (slow * (6) + fast * (8 - (6))) >> 11;
        int shift = Math.max(0, Math.min(59, scale - (16) >> 4));
        int within = Math.min((7), (scale - 16 * shift) / (5));
        int trend = Math.max(0, Math.min(3, (fast - slow >> (11)) + 2));
        int broad = ((within * 2 + state) * 4 + trend) & (BROAD - 1);
        int slot = BROAD + ((narrow * 8 + ((2) == 0 ? 0 : (2) == 1 ? Math.min(shift, 7) : Math.min(shift, 1))) * 0x9E37_79B1 >>> -narrowBits);
        long distance = residual ^ residual >> 63;
        int side = (int) (residual >>> 63);
        long steps = distance >>> shift;
        int wanted = outcome == RESIDUAL && steps < 1 << NEAR_BITS
                ? ((int) (CLASS_OF >>> (4 * steps)) & 7) * 2 + side
                : outcome == UNCHANGED ? SAME : ESCAPE;
        int coded = symbols.symbol(io, broad, slot, wanted);
        symbol = coded;
        if (coded < SAME) {
            flip = -(coded & 1);
            floor = (long) (CLASS_START >> (coded >> 1 << 2) & 15) << shift;
            openBits = shift + (CLASS_BITS >> (coded >> 1 << 2) & 15);
            return RESIDUAL;
        }
        return coded == SAME ? UNCHANGED : escape(io, outcome, side, Bytes.bitLength(steps) - NEAR_BITS - 1, shift);
    }

    long finish(RangeCoder io, long residual) {
        return (floor + io.bits(residual ^ flip, openBits)) ^ flip;
    }

    private int escape(RangeCoder io, int outcome, int side, int excess, int shift) {
        int coded = escapes.symbol(io, 0, 1, outcome == RESIDUAL ? 2 * Math.min(excess, 5) + side : 11 + outcome);
        if (coded >= 12) {
            return coded - 11;
        }
        int length = coded >> 1;
        while (length >= 5 && length < 64 && io.flag(length < excess)) {
            length++;
        }
        flip = -(coded & 1);
        openBits = shift + NEAR_BITS + length;
        if (openBits > 62) {
            throw new MalformedException("a residual has over 64 bits");
        }
        floor = 1L << openBits;
        return RESIDUAL;
    }

    void learn(long residual) {
        size = Log2.coarse((residual ^ residual >> 63) & Long.MAX_VALUE >> 1);
        int fine = size << 8;
        if (count < 32) {
            int warmth = 31 - Integer.numberOfLeadingZeros(++count);
            fast += (fine - fast) >> Math.min(warmth, (1));
            slow += (fine - slow) >> Math.min(warmth, (4));
        } else {
            fast += (fine - fast) >> (1);
            slow += (fine - slow) >> (4);
        }
    }
}
