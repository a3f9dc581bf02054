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

    /** At rest means that compiling takes under a fiftieth of a window. */
    private static final int REST_DIVISOR = 50;

    private WarmUp() {}

    static void run(Workload[] workloads, long maxMillis) throws IOException {
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        long start = System.nanoTime();
        while (millisSince(start) < maxMillis) {
            long windowStart = System.nanoTime();
            long compiledBefore = compilingMillis(compiler);
            do {
                round(workloads);
            } while (millisSince(windowStart) < WINDOW_MILLIS);
            if ((compilingMillis(compiler) - compiledBefore) * REST_DIVISOR < millisSince(windowStart)) {
                return;
            }
        }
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
