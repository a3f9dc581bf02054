package dev.pith.gateway.store.block;

import dev.pith.gateway.store.sql.Database;
import dev.pith.gateway.store.sql.Sql;
import java.util.ArrayList;
import java.util.List;

/**
 * Work that waits on a block. Taking a job only puts it off for a while, so another gateway takes it if this one dies.
 * Doing one twice does no harm.
 */
public enum Job {
    /** Recodes a closed block's frames, and adds its summaries. */
    PACK,
    /** Writes a block's hours for the view {@code summaries}. */
    HOURS,
    /** Replaces a packed block's summaries of an older version. */
    SUMMARIZE;

    private static final long CLAIM_MILLIS = 60_000;
    private static final int JOBS_PER_CLAIM = 16;

    /** Makes the job due at this time, unless it is due sooner already. The change is deferred. */
    public void schedule(Sql sql, long blockId, long dueMillis) {
        sql.defer("""
                INSERT INTO job (block_id, kind, due_ms) VALUES (?, ?, ?) ON CONFLICT (block_id, kind)
                DO UPDATE SET due_ms = excluded.due_ms WHERE job.due_ms > excluded.due_ms""", blockId, name(), dueMillis);
    }

    public void postpone(Sql sql, long blockId, long dueMillis) {
        sql.update("UPDATE job SET due_ms = ? WHERE block_id = ? AND kind = ?", dueMillis, blockId, name());
    }

    public void finish(Sql sql, long blockId) {
        sql.update("DELETE FROM job WHERE block_id = ? AND kind = ?", blockId, name());
    }

    public boolean isWaiting(Database database, long blockId) {
        return database.read(sql -> sql.number("SELECT 1 FROM job WHERE block_id = ? AND kind = ?", blockId, name()))
                == 1;
    }

    /** Takes some of the jobs that are due, and returns their blocks. */
    public List<Long> claim(Database database, long nowMillis) {
        String due = "SELECT block_id FROM job WHERE kind = ? AND due_ms <= ? ORDER BY due_ms LIMIT " + JOBS_PER_CLAIM;
        List<Long> blockIds = new ArrayList<>();
        if (database.read(sql -> sql.number(due, name(), nowMillis)) != 0) {
            database.write(sql -> {
                blockIds.addAll(
                        sql.list(due + sql.dialect().claimClause(), row -> row.getLong("block_id"), name(), nowMillis));
                blockIds.forEach(id -> postpone(sql, id, nowMillis + CLAIM_MILLIS));
            });
        }
        return blockIds;
    }
}
