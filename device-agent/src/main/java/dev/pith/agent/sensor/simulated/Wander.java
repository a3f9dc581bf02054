package dev.pith.agent.sensor.simulated;

import java.util.SplittableRandom;

/** A value that strays at random and is drawn back to zero, at the same pace whatever the sample rate. */
final class Wander {
    private final SplittableRandom random;
    private final double kept;
    private final double kick;
    private double value;

    /** Takes its standard deviation, and about how long it remembers where it was. */
    Wander(SplittableRandom random, double periodSeconds, double deviation, double memorySeconds) {
        this.random = random;
        this.kept = Math.exp(-periodSeconds / memorySeconds);
        this.kick = deviation * Math.sqrt(1 - kept * kept);
        this.value = deviation * random.nextGaussian();
    }

    double next() {
        value = kept * value + kick * random.nextGaussian();
        return value;
    }
}
