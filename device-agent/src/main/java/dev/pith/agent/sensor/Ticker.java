package dev.pith.agent.sensor;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** The monotonic clock, which no setting of the date can move. */
public interface Ticker {
    Ticker SYSTEM = new Ticker() {
        @Override
        public long nanos() {
            return System.nanoTime();
        }

        @Override
        public void sleepUntil(long deadlineNanos) throws InterruptedException {
            // Thread.sleep would round up to whole milliseconds.
            for (long left = deadlineNanos - nanos(); left > 0; left = deadlineNanos - nanos()) {
                LockSupport.parkNanos(left);
                if (Thread.interrupted()) {
                    throw new InterruptedException();
                }
            }
        }
    };

    long nanos();

    void sleepUntil(long deadlineNanos) throws InterruptedException;

    default void sleepMicros(long micros) throws InterruptedException {
        sleepUntil(nanos() + TimeUnit.MICROSECONDS.toNanos(micros));
    }
}
