package dev.pith.bench.suite;

import java.io.IOException;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Runs every workload in turn until the compiler has come to rest. No fixed time would do: what is ample on a server is
 * too little on a Pi.
 */
final class WarmUp {
    private static final long SLICE_NANOS = TimeUnit.MILLISECONDS.toNanos(2);
    private static final long WINDOW_MILLIS = 500;

    /** At rest means that compiling takes under a twentieth of a window. */
    private static final int REST_DIVISOR = 20;

    /** A compilation is counted only when it ends, so a long one can make a single window look calm. */
    private static final int CALM_WINDOWS = 2;

    private WarmUp() {}

    /** Returns whether the compiler came to rest in time. */
    static boolean run(Workload[] workloads, long maxMillis) throws IOException {
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        long start = System.nanoTime();
        int calmWindows = 0;
        while (calmWindows < CALM_WINDOWS && millisSince(start) < maxMillis) {
            long windowStart = System.nanoTime();
            long compiledBefore = compilingMillis(compiler);
            do {
                round(workloads);
            } while (millisSince(windowStart) < WINDOW_MILLIS);
            boolean calm = (compilingMillis(compiler) - compiledBefore) * REST_DIVISOR < millisSince(windowStart);
            calmWindows = calm ? calmWindows + 1 : 0;
        }
        return calmWindows > 0;
    }

    private static void round(Workload[] workloads) throws IOException {
        for (Workload workload : workloads) {
            long start = System.nanoTime();
            do {
                workload.pass().run();
            } while (System.nanoTime() - start < SLICE_NANOS);
        }
    }

    private static long compilingMillis(@Nullable CompilationMXBean compiler) {
        return compiler != null && compiler.isCompilationTimeMonitoringSupported()
                ? compiler.getTotalCompilationTime()
                : 0;
    }

    private static long millisSince(long startNanos) {
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startNanos);
    }
}
