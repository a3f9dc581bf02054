package dev.pith.agent.sampling;

import dev.pith.agent.sensor.Ticker;
import java.time.Duration;

/** Ticks that lie a whole number of periods after the first, however long each read takes, so that none drifts. */
final class Schedule {
    private final Ticker ticker;
    private final long periodNanos;
    private boolean started;
    private long tickNanos;

    Schedule(Ticker ticker, Duration period) {
        this.ticker = ticker;
        this.periodNanos = period.toNanos();
    }

    /** The time of the current tick. */
    long tickNanos() {
        return tickNanos;
    }

    /** Waits until the next tick is due. The first is due at once. */
    void awaitNext() throws InterruptedException {
        if (started) {
            ticker.sleepUntil(tickNanos + periodNanos);
        }
    }

    /** Moves to the latest tick that is due, and returns how many went by before it. Those are not made up for. */
    long advance() {
        long now = ticker.nanos();
        if (!started) {
            started = true;
            tickNanos = now;
            return 0;
        }
        long ticks = (now - tickNanos) / periodNanos;
        tickNanos += ticks * periodNanos;
        return ticks - 1;
    }
}
