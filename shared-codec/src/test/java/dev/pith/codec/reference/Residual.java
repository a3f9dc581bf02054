package dev.pith.codec.reference;

import java.util.List;

/** "Residuals". */
final class Residual {
    enum Outcome {
        RESIDUAL,
        UNCHANGED,
        OTHER,
        RAW,
        ZERO
    }

    private static final int[] WEIGHTS = {7, 7, 7, 7, 6, 6, 5, 5, 8, 8, 5, 5, 6, 6, 8, 5};
    private static final int[] ESCAPE_WEIGHTS = {8, 8, 4, 4, 2, 2, 1, 1, 1, 1, 2, 2, 4, 1, 1, 0};

    private final Learnt learnt = new Learnt();
    private long fast;
    private long slow;
    int seen;
    int last;
    boolean negative;
    long floor;
    int width;

    /** Ranks have a narrow context, and levels null. */
    Outcome read(Range in, boolean known, Long narrow) {
        long scale = (fast + slow) >> 9;
        int shift = (int) Fields.clamp((scale - 24) >> 4, 0, 58);
        long k = Math.min(7, ((scale - 16L * shift) * 11) >> 6);
        List<?> first = narrow == null ? List.of(k, known, last < 14 ? last & 1 : last) : List.of(k, known);
        last = learnt.symbol(
                in, WEIGHTS, first, narrow == null ? first : List.of(((narrow * 0x9E3779B1L) >>> 27) & 31));
        if (last < 14) {
            negative = last % 2 == 1;
            floor = new long[] {0, 1, 2, 3, 4, 6, 8}[last / 2] << shift;
            width = shift + new int[] {0, 0, 0, 0, 1, 1, 3}[last / 2];
            return Outcome.RESIDUAL;
        }
        if (last == 14) {
            return Outcome.UNCHANGED;
        }
        int y = learnt.symbol(in, ESCAPE_WEIGHTS, List.of("escape"), List.of("escape"));
        Refused.unless(y < 15, "escape");
        if (y >= 12) {
            return List.of(Outcome.values()).get(y - 10);
        }
        negative = y % 2 == 1;
        width = shift + 4 + y / 2;
        while (y / 2 == 5 && in.flag()) {
            width++;
        }
        Refused.unless(width <= 62, "width");
        floor = 1L << width;
        return Outcome.RESIDUAL;
    }

    /** Finishes a residual and learns it, and gives it stepped over the last value. */
    long finish(Range in, long t) {
        long r = floor + in.bits(width);
        r = negative ? ~r : r;
        learn(r);
        return t >= 0 && r - t >= 0 ? r + 1 : t < 0 && t - r >= 0 ? r - 1 : r;
    }

    void learn(long r) {
        long size = Fields.lg(r < 0 ? ~r : r) << 8;
        seen = Math.min(seen + 1, 64);
        int n = Fields.len(seen) - 1;
        fast += (size - fast) >> Math.min(n, 1);
        slow += (size - slow) >> n;
    }
}
