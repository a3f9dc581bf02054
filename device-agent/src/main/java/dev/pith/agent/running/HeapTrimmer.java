package dev.pith.agent.running;

/**
 * Collects the heap when it has grown. Java 17's serial collector does so before it takes more memory, but Java 25's
 * lets old garbage pile up until the heap's limit.
 */
final class HeapTrimmer {
    private final Runtime runtime = Runtime.getRuntime();
    private long trimmedBytes = runtime.totalMemory();

    void trimIfGrown() {
        if (runtime.totalMemory() > trimmedBytes + trimmedBytes / 8) {
            trim();
        }
    }

    void trim() {
        System.gc();
        trimmedBytes = runtime.totalMemory();
    }
}
