package dev.pith.io.csv.reader;

import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import org.jspecify.annotations.Nullable;

/** Takes rows while their file is still being checked. {@link CsvReader#hasDelivered} tells whether they stand. */
public interface BatchSink {
    /** An empty batch for the first rows, or null to do without them. */
    @Nullable
    Rows begin(StreamSchema schema);

    /** Takes a batch, and returns an empty one for the next rows; or null if it wants no more. */
    @Nullable
    Rows exchange(Rows filled);
}
