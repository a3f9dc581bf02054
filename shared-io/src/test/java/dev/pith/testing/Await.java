package dev.pith.testing;

import java.time.Duration;
import java.util.concurrent.Callable;

/** Waits for something to come true. The deadline only ends a hang, so it is generous. */
public final class Await {
    private static final Duration DEADLINE = Duration.ofMinutes(2);

    private Await() {}

    /** Polls until the condition holds. An exception from it counts as "not yet". */
    public static void until(String what, Callable<Boolean> condition) throws InterruptedException {
        long start = System.nanoTime();
        Exception last = null;
        while (System.nanoTime() - start < DEADLINE.toNanos()) {
            try {
                if (condition.call()) {
                    return;
                }
            } catch (Exception e) {
                last = e;
            }
            Thread.sleep(25);
        }
        throw new AssertionError("Gave up waiting until " + what, last);
    }
}
