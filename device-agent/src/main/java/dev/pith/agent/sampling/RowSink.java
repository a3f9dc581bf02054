package dev.pith.agent.sampling;

import dev.pith.codec.frame.Rows;

/** Takes the rows of one input, one thread at a time. */
@FunctionalInterface
public interface RowSink {
    /**
     * Takes a batch of one row, which the caller reuses. Its schema is the same object until the channels change.
     *
     * @param dated whether its time counts from the epoch in the schema's unit, and not nanoseconds on the ticker
     */
    void accept(Rows row, boolean dated);
}
