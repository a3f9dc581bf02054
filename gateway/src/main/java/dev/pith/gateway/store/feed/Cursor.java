package dev.pith.gateway.store.feed;

import dev.pith.gateway.query.StoreException;
import dev.pith.gateway.store.sql.Database;
import dev.pith.gateway.store.sql.Lease;
import dev.pith.gateway.store.sql.Sql;
import java.time.InstantSource;
import java.util.List;
import java.util.UUID;

/**
 * Positions in the database, which one holder at a time may move. The lease only decides who sends. Moving checks the
 * holder in the same transaction, so one that has lost the lease unawares cannot move anything.
 */
public final class Cursor implements Positions {
    private static final long LEASE_MILLIS = 60_000;

    /** A renewal is a synced write, so an idle feed does not make one at each poll. */
    private static final long RENEWAL_MILLIS = 10_000;

    private static final String STREAMS =
            " FROM stream s LEFT JOIN feed_position p ON p.stream_id = s.id AND p.feed = ?";

    private final Database database;
    private final String name;
    private final InstantSource clock;
    private final String holder = UUID.randomUUID().toString();
    private boolean held;
    private long renewedMillis;

    Cursor(Database database, String name, InstantSource clock) {
        this.database = database;
        this.name = name;
        this.clock = clock;
    }

    public static void releaseAll(Sql sql) {
        sql.update("UPDATE feed SET holder = '' WHERE holder <> ''");
    }

    @Override
    public boolean hold() {
        long nowMillis = clock.millis();
        if (!held || Math.abs(nowMillis - renewedMillis) >= RENEWAL_MILLIS) {
            held = false; // In case the database fails.
            held = new Lease("feed", "leased_until_ms", LEASE_MILLIS).take(database, name, holder, nowMillis);
            renewedMillis = nowMillis;
        }
        return held;
    }

    @Override
    public List<Behind> behind(long afterStreamId, int wanted) {
        return database.read(sql -> sql.list(
                "SELECT d.name, s.name AS stream, s.id, s.row_count, s.retimings, p.next_row,"
                        + " coalesce(p.retimings, s.retimings) AS retimings_followed"
                        + STREAMS
                        + " JOIN origin o ON o.id = s.origin_id JOIN device d ON d.id = o.device_id WHERE s.id > ?"
                        + " AND (s.row_count > coalesce(p.next_row, 0) OR s.retimings > p.retimings)"
                        + " ORDER BY s.id LIMIT ?",
                row -> new Behind(
                        row.getString("name"),
                        row.getString("stream"),
                        new Position(row.getLong("id"), row.getLong("next_row"), row.getLong("retimings_followed")),
                        new Position(row.getLong("id"), row.getLong("row_count"), row.getLong("retimings"))),
                name,
                afterStreamId,
                wanted));
    }

    @Override
    public void moveTo(List<Position> positions) {
        database.write(sql -> {
            String mine = "SELECT 1 FROM feed WHERE name = ? AND holder = ?";
            held = sql.number(mine + sql.dialect().lockClause(), name, holder) == 1;
            for (int i = 0; held && i < positions.size(); i++) {
                Position position = positions.get(i);
                sql.defer("""
                        INSERT INTO feed_position (feed, stream_id, next_row, retimings) VALUES (?, ?, ?, ?)
                        ON CONFLICT (feed, stream_id)
                        DO UPDATE SET next_row = excluded.next_row, retimings = excluded.retimings""", name, position.streamId(), position.nextRow(), position.retimings());
            }
        });
    }

    @Override
    public long backlogRows() {
        return database.read(sql -> sql.number("SELECT sum(s.row_count - coalesce(p.next_row, 0))" + STREAMS, name));
    }

    @Override
    public String notes() {
        return database.read(
                        sql -> sql.first("SELECT notes FROM feed WHERE name = ?", row -> row.getString("notes"), name))
                .orElse("");
    }

    @Override
    public void keepNotes(String notes) {
        database.write(
                sql -> sql.update("UPDATE feed SET notes = ? WHERE name = ? AND holder = ?", notes, name, holder));
    }

    @Override
    public void release() {
        try {
            if (held) {
                held = false;
                database.write(
                        sql -> sql.update("UPDATE feed SET holder = '' WHERE name = ? AND holder = ?", name, holder));
            }
        } catch (StoreException e) {
            // The lease runs out by itself.
        }
    }
}
