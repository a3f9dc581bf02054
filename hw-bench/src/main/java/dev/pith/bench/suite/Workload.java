package dev.pith.bench.suite;

import java.io.IOException;

/**
 * A task that is ready to run on one recording.
 *
 * @param pass goes once through the whole recording, so that every sample covers the same data
 * @param items the values or symbols in a pass; 0 if the recording gives the task nothing to do
 * @param operations the frames or blocks in a pass
 * @param codedBytes what the items take when coded, or 0 if that does not apply
 */
public record Workload(Pass pass, long items, long operations, long codedBytes) {
    /** The timed code. It returns something that depends on its work, so that the compiler must do that work. */
    public interface Pass {
        long run() throws IOException;
    }
}
