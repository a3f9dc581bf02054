package dev.pith.gateway.query;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A stream's rows, read a batch at a time in bounded memory. It holds nothing that needs closing. For one thread. */
public interface RowScan {
    /** The names of the channels of all the batches, in order of first appearance. A batch may lack some. */
    List<String> channels();

    /** The finest unit in which any of the batches counts time. */
    TimeUnit timeUnit();

    /** The next batch, or null after the last. */
    @Nullable
    RowBatch next();
}
