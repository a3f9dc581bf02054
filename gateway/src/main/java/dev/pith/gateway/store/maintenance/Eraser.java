package dev.pith.gateway.store.maintenance;

import dev.pith.codec.frame.Rows;
import dev.pith.gateway.query.TimeRange;
import dev.pith.gateway.store.block.BlockList;
import dev.pith.gateway.store.block.ChannelTotals;
import dev.pith.gateway.store.block.DamagedBlockException;
import dev.pith.gateway.store.block.DeviceLock;
import dev.pith.gateway.store.block.StoredBlock;
import dev.pith.gateway.store.block.Summaries;
import dev.pith.gateway.store.sql.Database;
import dev.pith.gateway.store.sql.Sql;
import dev.pith.gateway.store.summary.Part;
import dev.pith.io.protocol.FieldTag;
import dev.pith.io.protocol.LatestRows;
import dev.pith.io.protocol.TaggedFields;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Deletes the rows that a user names, beside a gateway that may be adding to the same streams. It works in short
 * transactions, each of which leaves the store whole, so an erasure that was cut off can simply be run again.
 */
public final class Eraser {
    /** The rows that a stream has in the range, and the times of the earliest and the latest. */
    public record Finding(String stream, long rows, long firstMillis, long lastMillis) {}

    private record Target(long streamId, String name, String sender) {}

    /** How long ingest is kept waiting at a time, beyond the work on one block. */
    private static final long TURN_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

    /** A SQLite writer that waits looks for its turn every 100 ms. */
    private static final long REST_NANOS = TimeUnit.MILLISECONDS.toNanos(110);

    /** Beyond the time of any row, and yet safe to subtract from one. */
    private static final long NEVER_MILLIS = 1L << 62;

    private final Database database;
    private final InstantSource clock;
    private final TimeRange range;
    private final BlockEraser blocks;
    private final List<Target> targets;

    /** @param stream null for all of the device's */
    public Eraser(Database database, InstantSource clock, String device, @Nullable String stream, TimeRange range) {
        this.database = database;
        this.clock = clock;
        this.range = range;
        blocks = new BlockEraser(database, range);
        targets = database
                .read(sql -> sql.list(
                        """
                        SELECT s.id, s.name, o.sender FROM device d JOIN origin o ON o.device_id = d.id
                            JOIN stream s ON s.origin_id = o.id WHERE d.name = ? ORDER BY s.name""",
                        row -> new Target(row.getLong("id"), row.getString("name"), row.getString("sender")),
                        device))
                .stream()
                .filter(target -> stream == null || target.name().equals(stream))
                .toList();
    }

    /** What {@link #erase} would delete now, by stream. */
    public List<Finding> survey() {
        Map<String, BlockEraser.Portion> byStream = new LinkedHashMap<>();
        try {
            for (Target target : targets) {
                for (long id : blocksInRange(target)) {
                    Optional<StoredBlock> block = database.read(sql -> StoredBlock.find(sql, id));
                    BlockEraser.Portion portion =
                            block.isEmpty() ? BlockEraser.Portion.NONE : blocks.measure(block.get());
                    if (portion.rows() > 0) {
                        byStream.merge(target.name(), portion, BlockEraser.Portion::plus);
                    }
                }
            }
        } catch (DamagedBlockException e) {
            throw e.unchecked();
        }
        List<Finding> findings = new ArrayList<>();
        byStream.forEach(
                (name, all) -> findings.add(new Finding(name, all.rows(), all.firstMillis(), all.lastMillis())));
        return findings;
    }

    /** Returns how many rows went. */
    public long erase() {
        long rows = 0;
        try {
            for (Target target : targets) {
                rows += erase(target);
            }
        } catch (DamagedBlockException e) {
            throw e.unchecked();
        }
        while (database.shrink()) {
            LockSupport.parkNanos(REST_NANOS);
        }
        return rows;
    }

    private long erase(Target target) throws DamagedBlockException {
        Set<Long> ids = new TreeSet<>(blocksInRange(target));
        if (!ids.isEmpty()) {
            // These are packed on the way, so that summaries can tell each channel's latest value afterwards.
            ids.addAll(database.read(sql -> sql.list(
                    "SELECT id FROM block WHERE stream_id = ? AND reach_ms = ?",
                    row -> row.getLong("id"),
                    target.streamId(),
                    Long.MAX_VALUE)));
        }
        Deque<Long> left = new ArrayDeque<>(ids);
        long rows = takeTurn(target, left);
        while (!left.isEmpty()) {
            LockSupport.parkNanos(REST_NANOS);
            rows += takeTurn(target, left);
        }
        return rows;
    }

    private long takeTurn(Target target, Deque<Long> left) throws DamagedBlockException {
        try (Sql sql = database.begin()) {
            DeviceLock.hold(sql, target.sender());
            long startNanos = System.nanoTime();
            ChannelTotals totals = ChannelTotals.parse(sql.first(
                            "SELECT channels FROM stream WHERE id = ?",
                            row -> row.getString("channels"),
                            target.streamId())
                    .orElse("[]"));
            long rows = 0;
            while (!left.isEmpty() && System.nanoTime() - startNanos < TURN_NANOS) {
                Optional<StoredBlock> block =
                        StoredBlock.find(sql, left.remove()).flatMap(seen -> seen.lock(sql));
                rows += block.isEmpty() ? 0 : blocks.erase(sql, block.get(), totals, clock.millis());
            }
            if (left.isEmpty()) {
                findLatest(sql, target, totals);
                dropRowSentAhead(sql, target);
            }
            saveTotals(sql, target, totals, rows);
            sql.commit();
            return rows;
        }
    }

    /** It would go on showing as the latest. */
    private void dropRowSentAhead(Sql sql, Target target) {
        long deviceId = sql.number(
                "SELECT o.device_id FROM origin o JOIN stream s ON s.origin_id = o.id WHERE s.id = ?",
                target.streamId());
        TaggedFields status = sql.first(
                        "SELECT status FROM device WHERE id = ?" + sql.dialect().lockClause(),
                        row -> TaggedFields.stored(row.getBytes("status")),
                        deviceId)
                .orElse(TaggedFields.NONE);
        List<Rows> ahead = new ArrayList<>(LatestRows.decode(status.bytes(FieldTag.LATEST_ROWS)));
        if (ahead.removeIf(row -> {
            long millis = TimeRange.millisOf(row.time(0), row.schema().timeUnit());
            return row.schema().name().equals(target.name())
                    && millis >= range.fromMillis()
                    && millis < range.toMillis();
        })) {
            byte[] rest = LatestRows.encode(ahead, TaggedFields.MAX_FIELD_BYTES);
            sql.update(
                    "UPDATE device SET status = ? WHERE id = ?",
                    status.with(FieldTag.LATEST_ROWS, rest).toBytes(),
                    deviceId);
        }
    }

    private List<Long> blocksInRange(Target target) {
        return database.read(sql -> sql.list(
                "SELECT id FROM block WHERE stream_id = ? AND reach_ms >= ? AND last_ms >= ? AND first_ms < ?",
                row -> row.getLong("id"),
                target.streamId(),
                range.fromMillis(),
                range.fromMillis(),
                range.toMillis()));
    }

    private static void findLatest(Sql sql, Target target, ChannelTotals totals) throws DamagedBlockException {
        for (String channel : totals.withoutLatest()) {
            BlockList.Entry last = sql.first(
                            BlockList.ENTRIES + " WHERE b.stream_id = ? AND m.block_id IS NOT NULL"
                                    + " ORDER BY b.last_ms DESC, b.first_row DESC LIMIT 1",
                            BlockList.reader(),
                            channel,
                            target.streamId())
                    .orElse(null);
            if (last != null && last.summary() != null) {
                StoredBlock block = last.block();
                for (Part part : Summaries.read(block, block.schema().indexOf(channel), last.summary())) {
                    totals.setLatest(channel, part, block);
                }
            }
        }
    }

    /** A stream with no block left stays as an empty shell, since its run and the outputs' cursors count on from it. */
    private static void saveTotals(Sql sql, Target target, ChannelTotals totals, long deletedRows) {
        boolean isEmpty = sql.number("SELECT id FROM block WHERE stream_id = ? LIMIT 1", target.streamId()) == 0;
        sql.update(
                """
                UPDATE stream SET channels = ?, deleted_rows = CASE WHEN ? = 1 THEN row_count ELSE deleted_rows + ? END,
                    first_ms = coalesce((SELECT min(first_ms) FROM block WHERE stream_id = stream.id), ?),
                    last_ms = coalesce((SELECT max(last_ms) FROM block WHERE stream_id = stream.id), ?)
                WHERE id = ?""",
                isEmpty ? "[]" : totals.toJson(),
                isEmpty ? 1 : 0,
                deletedRows,
                NEVER_MILLIS,
                -NEVER_MILLIS,
                target.streamId());
    }
}
