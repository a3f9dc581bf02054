package dev.pith.bench.result;

import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A figure from repeated samples on several files.
 *
 * @param value the geometric mean of the files' figures
 * @param noise how far another run might put it, as a share of the value
 * @param files the median of each file's samples, which sets aside the turns that something else interrupted
 */
public record Estimate(double value, double noise, Map<String, Double> files) {
    /** The standard error of a median, for each unit of median absolute deviation, before the root of the count. */
    private static final double ERROR_PER_DEVIATION = 1.4826 * 1.2533;

    /** Each JVM compiles the same code a little differently, which the rounds within one fork cannot show. */
    private static final double MIN_NOISE_IN_ONE_FORK = 0.08;

    private static final double MIN_NOISE = 0.03;

    /**
     * Sums up samples.
     *
     * @param samples for each file a sample from each round, the first fork's rounds first
     */
    public static Estimate of(Map<String, double[]> samples, int forks) {
        Map<String, Double> files = new LinkedHashMap<>();
        samples.forEach((file, values) -> files.put(file, median(values)));
        int rounds = samples.values().iterator().next().length;
        double[] logs = IntStream.range(0, rounds)
                .mapToDouble(round -> samples.values().stream()
                        .mapToDouble(values -> Math.log(values[round]))
                        .average()
                        .orElseThrow())
                .toArray();
        return new Estimate(geometricMean(files.values()), noise(logs, forks), files);
    }

    public static double geometricMean(Collection<Double> values) {
        return Math.exp(values.stream().mapToDouble(Math::log).average().orElseThrow());
    }

    public static double median(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
    }

    /** Whether the two are further apart than the noise of both explains. */
    public boolean differsFrom(Estimate other) {
        return Math.abs(Math.log(value / other.value)) > Math.hypot(Math.log1p(noise), Math.log1p(other.noise));
    }

    /** Three standard errors over the rounds, or half the spread between the forks if that is more. */
    private static double noise(double[] logs, int forks) {
        double middle = median(logs);
        double deviation =
                median(Arrays.stream(logs).map(log -> Math.abs(log - middle)).toArray());
        double overRounds = 3 * ERROR_PER_DEVIATION * deviation / Math.sqrt(logs.length);
        int perFork = logs.length / forks;
        var byFork = IntStream.range(0, forks)
                .mapToDouble(fork -> median(Arrays.copyOfRange(logs, fork * perFork, (fork + 1) * perFork)))
                .summaryStatistics();
        double overForks = (byFork.getMax() - byFork.getMin()) / 2;
        return Math.max(forks == 1 ? MIN_NOISE_IN_ONE_FORK : MIN_NOISE, Math.expm1(Math.max(overRounds, overForks)));
    }
}
