package dev.pith.agent.sensor;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** A clock that moves only when somebody sleeps on it. It starts near the end of its range, as a real one may. */
public final class FakeTicker implements Ticker {
    private final AtomicLong nanos = new AtomicLong(Long.MAX_VALUE - TimeUnit.SECONDS.toNanos(1));

    @Override
    public long nanos() {
        return nanos.get();
    }

    @Override
    public void sleepUntil(long deadlineNanos) {
        nanos.addAndGet(Math.max(0, deadlineNanos - nanos.get()));
    }

    public void pass(Duration time) {
        nanos.addAndGet(time.toNanos());
    }
}
