package dev.pith.bench.run;

/**
 * How long a run looks.
 *
 * @param goals for the trials behind the five ratios
 * @param others for the rest
 * @param maxSmallFrames how many frames of each file are used where frames have under 1,000 rows
 * @param maxWarmUpMillis the longest that a fork waits for the compiler to come to rest
 */
public record Effort(Sampling goals, Sampling others, int maxSmallFrames, long maxWarmUpMillis) {
    public static final Effort QUICK = new Effort(new Sampling(2, 5, 5), new Sampling(1, 3, 2), 300, 8_000);
    public static final Effort FULL = new Effort(new Sampling(3, 10, 15), new Sampling(2, 5, 8), 2000, 30_000);

    /** Each fork gives each cell one turn a round. A turn ends with the first pass that ends after its time. */
    public record Sampling(int forks, int rounds, int turnMillis) {}
}
