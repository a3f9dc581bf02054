package dev.pith.codec.reference;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Adaptive bits and distributions, by name. */
final class Learnt {
    /** A probability and a count. */
    private final Map<List<?>, long[]> bits = new HashMap<>();

    /** Sixteen starts and a count. */
    private final Map<List<?>, long[]> distributions = new HashMap<>();

    boolean bit(Range in, Object... name) {
        long[] state = bits.computeIfAbsent(List.of(name), unused -> new long[] {1 << 21, 0});
        int bit = in.bit((state[0] >> 6) | 1);
        long target = bit == 1 ? (1 << 22) - 1 : 0;
        state[0] += ((target - state[0]) * (65_536 / (state[1] + 2))) >> 16;
        state[1] = Math.min(state[1] + 1, 127);
        return bit == 1;
    }

    int tree(Range in, String name, int depth) {
        int value = 0;
        for (int i = 0; i < depth; i++) {
            value = 2 * value + (bit(in, name, i, value) ? 1 : 0);
        }
        return value;
    }

    int symbol(Range in, int[] weights, List<?> first, List<?> second) {
        long[] a = distributions.computeIfAbsent(first, unused -> start(weights));
        long[] b = distributions.computeIfAbsent(second, unused -> withFirstCount(a.clone()));
        long[] starts = new long[17];
        Arrays.setAll(starts, s -> s == 16 ? 65_535 : a[s] + b[s] + s);
        int symbol = in.symbol(starts);
        learn(a, symbol);
        if (!first.equals(second)) {
            learn(b, symbol);
        }
        return symbol;
    }

    private static long[] start(int[] weights) {
        long[] c = new long[17];
        Arrays.setAll(
                c,
                s -> 32_704L
                        * Arrays.stream(weights, 0, s).sum()
                        / Arrays.stream(weights).sum());
        return withFirstCount(c);
    }

    private static long[] withFirstCount(long[] c) {
        c[16] = 16;
        return c;
    }

    private static void learn(long[] c, int symbol) {
        int rate = Fields.len(c[16]) - 1;
        for (int s = 0; s < 16; s++) {
            c[s] += (s > symbol ? 32_704 >> rate : 0) - (c[s] >> rate);
        }
        c[16] = Math.min(c[16] + 1, 128);
    }
}
