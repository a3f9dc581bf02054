package dev.pith.codec.reference;

import java.util.Arrays;
import java.util.stream.IntStream;

/** "Prediction", from an anchor on. */
final class Prediction {
    final long[] changes = new long[6];
    long level;

    private final long[] weights = new long[9];
    private final long[] costs = new long[4];
    private int[] shifts;
    private long p1;
    private long p2;
    private long s1;
    private long mean;
    private long usual;
    private long error;
    private int chosen;
    private int trained;
    private int wait;

    Prediction(long level) {
        this.level = level;
    }

    void setPartners(long p, long s, int[] newShifts) {
        p1 = p;
        p2 = p;
        s1 = s;
        shifts = newShifts;
        Arrays.fill(weights, 6, 9, 0);
        trained = Math.min(trained, 128);
    }

    long predict(long p, long s) {
        return level + guesses(inputs(p, s))[chosen];
    }

    void update(long value, long p, long s) {
        long change = value - level;
        if (--wait <= 0) {
            train(change, inputs(p, s));
        }
        mean -= change << 5;
        mean -= mean >> 5;
        System.arraycopy(changes, 0, changes, 1, 5);
        changes[0] = change;
        p2 = p1;
        p1 = p;
        s1 = s;
        level = value;
    }

    private void train(long change, long[] inputs) {
        trained = Math.min(trained + 1, 1184);
        wait = Math.min(37, 1 + trained / 32);
        long[] guesses = guesses(inputs);
        chosen = 0;
        for (int g = 0; g < 4; g++) {
            costs[g] += Fields.lg(Math.abs(change - guesses[g])) - (costs[g] >> 8);
            chosen = costs[g] < costs[chosen] ? g : chosen;
        }
        long sum = Arrays.stream(inputs).map(Math::abs).sum();
        usual += sum - (usual >> 5);
        int z = Fields.len((sum + (usual >> 5)) | 1);
        long e = (change << 20) - filter(inputs);
        long limit = 2 * error;
        error += (Math.min(Math.abs(e), 2 * limit + (1L << 14 << z)) - error) >> 3;
        long gain = Math.max(-limit, Math.min(limit, e)) >> z;
        for (int j = 0; j < 9; j++) {
            weights[j] += round(gain * inputs[j] * (j == 6 || j == 7 ? 6 : 1), z);
        }
    }

    private long[] inputs(long p, long s) {
        long[] inputs = Arrays.copyOf(changes, 9);
        inputs[6] = up(p - p1, shifts[0]);
        inputs[7] = up(s - s1, shifts[1]);
        inputs[8] = up(p1 - p2, shifts[0]);
        return inputs;
    }

    private long[] guesses(long[] inputs) {
        return new long[] {0, changes[0], round(mean, 5), round(filter(inputs), 20)};
    }

    private long filter(long[] inputs) {
        return IntStream.range(0, 9).mapToLong(j -> weights[j] * inputs[j]).sum();
    }

    private static long up(long x, int shift) {
        return shift >= 0 ? x << shift : x >> -shift;
    }

    private static long round(long x, int bits) {
        return (x + (1L << (bits - 1))) >> bits;
    }
}
