package dev.pith.bench.fleet;

import dev.pith.io.cli.UserException;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.concurrent.TimeUnit;

/** The gateway's SQLite file, opened beside the gateway for what its API cannot do. */
record StoreFile(Path file) {
    /** Copied blocks come before a stream's own rows by so many places. */
    private static final long EARLIER = 1L << 40;

    private static final String TEMPLATE = """
            FROM device d JOIN origin o ON o.device_id = d.id JOIN stream s ON s.origin_id = o.id
                JOIN block b ON b.stream_id = s.id AND b.packed_ms IS NOT NULL
                JOIN summary m ON m.block_id = b.id AND m.channel = ? AND d.name = ?""";

    /** The closed blocks that wait to be packed. */
    long unpackedBlocks() throws IOException {
        return run("""
                SELECT count(*) FROM job j JOIN block b ON b.id = j.block_id JOIN stream s ON s.id = b.stream_id
                WHERE j.kind = 'PACK' AND b.id <> s.last_block""");
    }

    void awaitPacking() throws IOException, InterruptedException {
        long startNanos = System.nanoTime();
        while (unpackedBlocks() > 0) {
            if (System.nanoTime() - startNanos > TimeUnit.MINUTES.toNanos(5)) {
                throw new UserException("The gateway packs no blocks. This is a fault in Pith: please report it.");
            }
            Thread.sleep(100);
        }
    }

    /**
     * Gives every other device the packed blocks of one, with one channel's summaries and without their rows, as if
     * retention had taken those. Through ingest, a large fleet's day would take half an hour. The copies lie in order
     * of time, so that no device's are next to each other.
     */
    void copySummaries(String device, String channel) throws IOException {
        long lastOwn = run("SELECT max(id) FROM block");
        run(
                """
                INSERT INTO block (stream_id, track_id, first_row, row_count, key_frame, first_frame, min_time,
                    max_time, first_ms, last_ms, reach_ms, opened_ms, packed_ms, has_rows)
                SELECT t.stream_id, t.id, b.first_row - ?, b.row_count, 0, 0, b.min_time, b.max_time,
                    b.first_ms, b.last_ms, b.reach_ms, b.opened_ms, b.packed_ms, 0
                """ + TEMPLATE + " JOIN track t ON t.number = ? AND t.stream_id <> s.id ORDER BY b.first_row, t.id",
                EARLIER,
                channel,
                device,
                EncodedRun.READINGS);
        run(
                "WITH part AS MATERIALIZED (SELECT b.first_row, m.channel, m.parts " + TEMPLATE + ")" + """
                 INSERT INTO summary (block_id, channel, parts) SELECT c.id, p.channel, p.parts
                FROM block c CROSS JOIN part p ON p.first_row = c.first_row + ? WHERE c.id > ?""",
                channel,
                device,
                EARLIER,
                lastOwn);
    }

    /** Returns a query's number, and 0 for a change. */
    private long run(String text, Object... arguments) throws IOException {
        try (Connection connection =
                        DriverManager.getConnection("jdbc:sqlite:" + file.toUri() + "?busy_timeout=60000");
                PreparedStatement statement = connection.prepareStatement(text)) {
            for (int i = 0; i < arguments.length; i++) {
                statement.setObject(i + 1, arguments[i]);
            }
            if (!statement.execute()) {
                return 0;
            }
            try (ResultSet row = statement.getResultSet()) {
                return row.next() ? row.getLong(1) : 0;
            }
        } catch (SQLException e) {
            throw new IOException("Cannot use " + file + ": " + e.getMessage(), e);
        }
    }
}
