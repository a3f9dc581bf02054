package dev.pith.bench.suite;

import java.io.IOException;
import java.io.Serializable;

/** Something to time. It is only a description, so that it can be sent to a forked JVM and prepared there. */
public interface Task extends Serializable {
    /** What its speed counts, in the plural. */
    String unit();

    /** Whether its time is mostly spent waiting, and so cannot be counted in CPU time. */
    default boolean waitsForDisk() {
        return false;
    }

    /** Does all that is not to be timed, which includes checking that the work gives the right result. */
    Workload prepare(Fixtures fixtures) throws IOException;
}
