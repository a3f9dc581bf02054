package dev.pith.gateway.query;

import java.util.List;

/**
 * Stored rows, each stream's in the order in which they were stored. Streams take turns, so that one backlog does not
 * hold back the others. Delivery is at least once: rows come again if they were not committed, or if their times were
 * repaired afterwards. For one thread.
 */
public interface Feed extends AutoCloseable {
    /**
     * The rows after the last commit, up to about {@code maxValues} values. It does not wait: the list is empty if
     * there are none, or if another feed owns the cursor. A poll takes or renews the lease on a cursor, which lasts a
     * minute.
     */
    List<RowBatch> poll(int maxValues);

    /** Moves past the rows of the last poll, unless the cursor has gone to another owner meanwhile. */
    void commit();

    /** How many stored rows lie ahead. */
    long backlogRows();

    /** Gives up the lease. */
    @Override
    void close();
}
