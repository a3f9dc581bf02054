package dev.pith.codec.reference;

import java.util.List;
import java.util.stream.LongStream;

/** The fits and the raw cells of "Values". */
final class Fits {
    private static final int[] WEIGHTS = {8, 8, 4, 4, 2, 2, 2, 2, 2, 2, 1, 1, 1, 1, 3, 3};
    private static final long[] DENOMINATORS = LongStream.concat(
                    LongStream.concat(
                            LongStream.rangeClosed(2, 16),
                            LongStream.of(20, 24, 30, 40, 50, 60, 100, 120, 200, 300, 600)),
                    LongStream.iterate(1000, m -> 10 * m).limit(6))
            .toArray();

    private final Learnt learnt = new Learnt();
    private long raw = Fields.NAN;
    private int last;
    private long places;

    long raw(Range in) {
        raw = learnt.bit(in, "sameRaw") ? raw : in.bits(64);
        return raw;
    }

    long read(Range in, Points points, long index, boolean exact) {
        long ordinal = points.ordinal(index);
        if (exact) {
            return points.cell(ordinal);
        }
        int fit = 0;
        while (fit < 3 && learnt.bit(in, "fit", last, fit)) {
            fit++;
        }
        last = fit;
        return switch (fit) {
            case 0 -> points.cell(ordinal);
            case 1 -> Fields.moved(points.cell(ordinal), difference(in, "ulps"));
            case 2 -> points.cell(ordinal + difference(in, "offset"));
            default -> fraction(in, points, ordinal);
        };
    }

    private long fraction(Range in, Points points, long ordinal) {
        Refused.unless(points.hasFractions(), "fraction");
        long m = DENOMINATORS[learnt.tree(in, "denominator", 5)];
        long n = 1 + in.below(m - 1);
        n -= 2 * n > m ? m : 0;
        boolean endless = 100_000_000 % m != 0;
        double x = ((double) ordinal * (double) m + (double) n * (double) points.step) / (points.scale * (double) m);
        if (learnt.bit(in, "rounded", endless)) {
            places = learnt.bit(in, "sameRounding") ? places : 1 + in.below(22);
            x = places == 0 ? x : Math.rint(x * Points.tenTo(places)) / Points.tenTo(places);
        }
        return Fields.moved(
                Double.doubleToRawLongBits(x), learnt.bit(in, "noisy", endless) ? difference(in, "ulps") : 0);
    }

    private long difference(Range in, String name) {
        int x = learnt.symbol(in, WEIGHTS, List.of(name, 0), List.of(name, 1));
        int n = x / 2 + (x / 2 == 7 ? learnt.tree(in, name, 6) : 0);
        Refused.unless(n <= 63, "difference");
        return (x % 2 == 1 ? -1 : 1) * in.numberOfLength(n + 1);
    }
}
