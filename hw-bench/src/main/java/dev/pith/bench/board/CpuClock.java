package dev.pith.bench.board;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;

/** The calling thread's CPU time, or the elapsed time where the system counts that too coarsely for a short turn. */
public final class CpuClock {
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
    private static final long MAX_STEP_NANOS = 100_000;
    private static final int STEPS_TRIED = 3;
    private static final boolean USABLE = THREADS.isCurrentThreadCpuTimeSupported() && finestStep() <= MAX_STEP_NANOS;

    private CpuClock() {}

    public static long nanos() {
        return USABLE ? THREADS.getCurrentThreadCpuTime() : System.nanoTime();
    }

    private static long finestStep() {
        long finest = Long.MAX_VALUE;
        long last = THREADS.getCurrentThreadCpuTime();
        for (int steps = 0; last >= 0 && steps < STEPS_TRIED; ) {
            long now = THREADS.getCurrentThreadCpuTime();
            if (now != last) {
                finest = Math.min(finest, now - last);
                last = now;
                steps++;
            }
        }
        return finest;
    }
}
