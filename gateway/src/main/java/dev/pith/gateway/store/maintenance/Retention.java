package dev.pith.gateway.store.maintenance;

import dev.pith.gateway.query.TimeRange;
import dev.pith.gateway.query.Window;
import dev.pith.gateway.store.block.BlockReader;
import dev.pith.gateway.store.block.Chunks;
import dev.pith.gateway.store.block.DamagedBlockException;
import dev.pith.gateway.store.block.DeviceLock;
import dev.pith.gateway.store.block.Job;
import dev.pith.gateway.store.block.StoredBlock;
import dev.pith.gateway.store.block.Summaries;
import dev.pith.gateway.store.sql.Database;
import dev.pith.gateway.store.summary.Cuts;
import dev.pith.gateway.store.summary.DecimalForm;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Deletes rows, and later their summaries. Age counts from when a block was packed and not from its rows' own times,
 * so neither a wrong clock nor a late backlog has anything deleted early.
 */
public final class Retention {
    /** How long rows and summaries are kept; empty for ever. */
    public record Policy(Optional<Duration> keepRows, Optional<Duration> keepSummaries) {}

    /** A length of summaries, whether doubles are taken as decimals, and the share of the rows' bytes that it is worth. */
    private record Span(Window window, boolean asDecimals, double share) {}

    /** Every time zone's hours and days are made of quarters of an hour of UTC, and most charts of whole hours. */
    private static final List<Span> SPANS = List.of(
            new Span(Window.parse("15m", null), false, 0.25),
            new Span(Window.parse("1h", null), false, 0.5),
            new Span(Window.parse("1h", null), true, 0.75),
            new Span(Window.parse("1d", null), true, 0.75),
            new Span(Window.parse("1mo", null), true, 0.75));

    private static final Logger LOG = LoggerFactory.getLogger(Retention.class);

    /** An output that no gateway has run for this long has been removed, and holds nothing back. */
    private static final Duration FEED_TIMEOUT = Duration.ofDays(7);

    /** A gateway whose clock showed less had not had it set yet. What it packed then ages from when it was. */
    private static final long EARLIEST_TRUE_MILLIS =
            Instant.parse("2026-01-01T00:00:00Z").toEpochMilli();

    private static final String EXPIRED = StoredBlock.COLUMNS + StoredBlock.TABLES + """
             WHERE b.has_rows = ? AND b.packed_ms < ? AND NOT EXISTS (
                SELECT 1 FROM feed f LEFT JOIN feed_position p ON p.feed = f.name AND p.stream_id = b.stream_id
                WHERE b.has_rows = 1 AND f.leased_until_ms > ?
                AND (coalesce(p.next_row, 0) < b.first_row + b.row_count OR p.retimings < b.retiming))
            ORDER BY b.packed_ms LIMIT 64""";

    private final Database database;
    private final Policy policy;
    private final BlockReader reader;

    Retention(Database database, Policy policy) {
        this.database = database;
        this.policy = policy;
        reader = new BlockReader(database);
    }

    /** Deletes some of what has expired, and returns false if there was nothing. */
    boolean step(long nowMillis) {
        if (nowMillis >= EARLIEST_TRUE_MILLIS) {
            database.write(sql -> sql.update(
                    "UPDATE block SET packed_ms = ? WHERE has_rows = 1 AND packed_ms < ?",
                    nowMillis,
                    EARLIEST_TRUE_MILLIS));
        }
        List<StoredBlock> withRows = expired(true, policy.keepRows(), nowMillis);
        withRows.forEach(this::dropRows);
        List<StoredBlock> withoutRows = expired(false, policy.keepSummaries(), nowMillis);
        withoutRows.forEach(this::dropBlock);
        return !withRows.isEmpty() || !withoutRows.isEmpty();
    }

    private List<StoredBlock> expired(boolean hasRows, Optional<Duration> keep, long nowMillis) {
        return keep.map(age -> database.read(sql -> sql.list(
                        EXPIRED,
                        new StoredBlock.Reader(),
                        hasRows ? 1 : 0,
                        nowMillis - age.toMillis(),
                        nowMillis - FEED_TIMEOUT.toMillis())))
                .orElse(List.of());
    }

    /** The summaries are made again first, since from now on they must answer alone. */
    private void dropRows(StoredBlock block) {
        Optional<Summaries> finer = summarize(block);
        database.write(sql -> {
            if (block.lock(sql).filter(block::equals).isPresent()) {
                finer.ifPresent(summaries -> summaries.save(sql));
                sql.update("DELETE FROM packed WHERE block_id = ?", block.id());
                sql.update("UPDATE block SET has_rows = 0 WHERE id = ?", block.id());
            }
        });
    }

    /** The finest summaries that free enough space, unless none do or those that the block has are as fine. */
    private Optional<Summaries> summarize(StoredBlock block) {
        try {
            if (Job.SUMMARIZE.isWaiting(database, block.id())) {
                new Resummarizer(database).summarize(block);
            }
            Summaries stored = Summaries.load(database, block);
            long rowBytes =
                    database.read(sql -> sql.number("SELECT length(bytes) FROM packed WHERE block_id = ?", block.id()));
            DecimalForm decimals = new DecimalForm(block.schema());
            Chunks.each(reader, block, block.schema(), decimals::see);
            for (Span span : SPANS) {
                Summaries summaries = new Summaries(block);
                Chunks.each(reader, block, block.schema(), rows -> {
                    summaries.add(
                            span.asDecimals() ? decimals.convert(rows) : rows,
                            Cuts.forQuery(rows, block.timeShift(), span.window(), TimeRange.ALL));
                });
                if (summaries.bytes() - stored.bytes() <= span.share() * rowBytes) {
                    return Optional.of(summaries).filter(finer -> finer.partCount() > stored.partCount());
                }
            }
        } catch (DamagedBlockException e) {
            LOG.warn("Damaged rows of {} have expired. The summaries made from them earlier are kept.", block.sender());
        }
        return Optional.empty();
    }

    private void dropBlock(StoredBlock block) {
        database.write(sql -> {
            DeviceLock.hold(sql, block.sender());
            BlockEraser.drop(sql, block);
            sql.update("""
                    UPDATE stream SET first_ms = coalesce((SELECT first_ms FROM block WHERE stream_id = stream.id
                        ORDER BY reach_ms LIMIT 1), last_ms) WHERE id = ?""", block.streamId());
        });
    }
}
