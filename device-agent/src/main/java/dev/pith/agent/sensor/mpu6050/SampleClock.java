package dev.pith.agent.sensor.mpu6050;

/**
 * Dates the samples of a chip that keeps its own pace. They are spaced by the nominal period for as long as that agrees
 * with when the chip was seen to hold them, and are drawn together or apart just enough when it does not. So a chip
 * whose oscillator is a percent off gives times that always rise and never drift.
 */
final class SampleClock {
    private final long periodNanos;
    private long lastNanos;
    private long spacingNanos;

    SampleClock(long periodNanos) {
        this.periodNanos = periodNanos;
    }

    /** Notes that the FIFO was emptied at this moment. */
    void restart(long nowNanos) {
        lastNanos = nowNanos;
    }

    long periodsSinceLast(long nowNanos) {
        return (nowNanos - lastNanos) / periodNanos;
    }

    /** Notes that the FIFO held so many samples at some moment between two times. */
    void saw(int samples, long fromNanos, long toNanos) {
        long earliest = fromNanos - periodNanos - lastNanos;
        long latest = toNanos - lastNanos;
        spacingNanos = Math.max(earliest, Math.min(latest, samples * periodNanos)) / samples;
    }

    /** The time of the next of the samples that were seen. */
    long next() {
        lastNanos += spacingNanos;
        return lastNanos;
    }
}
