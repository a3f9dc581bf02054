package dev.pith.gateway.store.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pith.codec.frame.Rows;
import dev.pith.gateway.query.ChannelInfo;
import dev.pith.gateway.query.ChannelPath;
import dev.pith.gateway.query.QueryException;
import dev.pith.gateway.query.QueryException.Fault;
import dev.pith.gateway.query.StreamInfo;
import dev.pith.gateway.query.TimeRange;
import dev.pith.gateway.store.block.ChannelTotals;
import dev.pith.gateway.store.sql.Database;
import dev.pith.gateway.store.sql.Sql;
import dev.pith.io.protocol.FieldTag;
import dev.pith.io.protocol.LatestRows;
import dev.pith.io.protocol.TaggedFields;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The devices' streams. The fleet is read a page at a time, in the order in which it lies on the disk. */
public final class Catalog {
    /** A stream as users see it, and the stored streams that make it up: one for each of the device's origins. */
    public record Stream(StreamInfo info, List<Long> ids) {}

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Share(
            long id,
            String device,
            String name,
            TimeUnit unit,
            long rows,
            long firstMillis,
            long lastMillis,
            long pauseMillis,
            byte[] channels,
            byte @Nullable [] status) {}

    private static final int PAGE = 256;

    private static final String TABLES =
            " FROM device d JOIN origin o ON o.device_id = d.id JOIN stream s ON s.origin_id = o.id";

    private static final String STREAMS = """
            SELECT s.id, d.name AS device, s.name, s.time_unit, s.row_count - s.deleted_rows AS kept_rows, s.first_ms,
                s.last_ms, s.pause_ms, s.channels, d.status""" + TABLES + " WHERE s.row_count > s.deleted_rows";

    private static final String BY_NAME = " AND d.name = ?";
    private static final String BY_ID = " AND d.id BETWEEN ? AND ?";

    private final Database database;
    private final InstantSource clock;

    public Catalog(Database database, InstantSource clock) {
        this.database = database;
        this.clock = clock;
    }

    void streams(Consumer<Stream> consumer) {
        eachPage((first, last) -> load(BY_ID, List.of(first, last), null, null).forEach(consumer));
    }

    /** The streams that have a channel, with that channel alone. */
    void streams(ChannelPath path, Consumer<Stream> consumer) {
        eachPage((first, last) -> load(BY_ID, List.of(first, last), path.stream(), path.channel()).stream()
                .filter(stream -> !stream.info().channels().isEmpty())
                .forEach(consumer));
    }

    List<Stream> streams(String device) {
        List<Stream> found = load(BY_NAME, List.of(Sql.storable(device)), null, null);
        if (found.isEmpty()) {
            requireDevice(device);
        }
        return found;
    }

    public Stream stream(String device, String name) {
        List<Stream> found = load(BY_NAME, List.of(Sql.storable(device)), name, null);
        if (found.isEmpty()) {
            requireDevice(device);
            throw new QueryException(
                    Fault.NOT_FOUND,
                    "Device " + device + " has no stream \"" + name
                            + "\". Check the name against the list of its streams.");
        }
        return found.get(0);
    }

    boolean hasRows(@Nullable String device, @Nullable String stream, TimeRange range) {
        List<Object> arguments = new ArrayList<>(List.of(range.toMillis(), range.toMillis(), range.fromMillis()));
        String query = "SELECT 1" + TABLES + " WHERE s.first_ms < ? AND EXISTS (SELECT 1 FROM block b"
                + " WHERE b.stream_id = s.id AND b.first_ms < ? AND b.last_ms >= ?)"
                + only("d.name", device, arguments) + only("s.name", stream, arguments) + " LIMIT 1";
        return database.read(sql -> sql.number(query, arguments.toArray())) == 1;
    }

    private void requireDevice(String name) {
        new DeviceList(database, clock).named(name);
    }

    /** Passes the first and the last id of each page of devices. */
    private void eachPage(BiConsumer<Long, Long> consumer) {
        List<Long> page = List.of();
        do {
            long after = page.isEmpty() ? 0 : page.get(page.size() - 1);
            page = database.read(sql -> sql.list(
                    "SELECT id FROM device WHERE id > ? ORDER BY id LIMIT " + PAGE, row -> row.getLong("id"), after));
            if (!page.isEmpty()) {
                consumer.accept(page.get(0), page.get(page.size() - 1));
            }
        } while (page.size() == PAGE);
    }

    private List<Stream> load(String which, List<Object> devices, @Nullable String stream, @Nullable String channel) {
        List<Object> arguments = new ArrayList<>(devices);
        String query = STREAMS + which + only("s.name", stream, arguments) + " ORDER BY d.id, s.name, s.last_block";
        List<Share> shares = database.read(sql -> sql.list(
                query,
                row -> new Share(
                        row.getLong("id"),
                        row.getString("device"),
                        row.getString("name"),
                        TimeUnit.valueOf(row.getString("time_unit")),
                        row.getLong("kept_rows"),
                        row.getLong("first_ms"),
                        row.getLong("last_ms"),
                        row.getLong("pause_ms"),
                        row.getBytes("channels"),
                        row.getBytes("status")),
                arguments.toArray()));
        Map<List<String>, List<Share>> byName = new LinkedHashMap<>();
        for (Share share : shares) {
            byName.computeIfAbsent(List.of(share.device(), share.name()), name -> new ArrayList<>())
                    .add(share);
        }
        Map<String, List<Rows>> sentAhead = new HashMap<>();
        return byName.values().stream()
                .map(same -> combine(same, channel, sentAhead))
                .toList();
    }

    private static String only(String column, @Nullable String name, List<Object> arguments) {
        if (name == null) {
            return "";
        }
        arguments.add(Sql.storable(name));
        return " AND " + column + " = ?";
    }

    private Stream combine(List<Share> shares, @Nullable String onlyChannel, Map<String, List<Rows>> sentAhead) {
        Share newest = shares.get(shares.size() - 1);
        ChannelTotals totals = new ChannelTotals();
        long rows = 0;
        long firstMillis = Long.MAX_VALUE;
        long lastMillis = Long.MIN_VALUE;
        for (Share share : shares) {
            totals.add(
                    ChannelTotals.parse(
                            onlyChannel == null
                                    ? new String(share.channels(), UTF_8)
                                    : ChannelTotals.only(onlyChannel, share.channels())),
                    clock.millis());
            rows += share.rows();
            firstMillis = Math.min(firstMillis, share.firstMillis());
            lastMillis = Math.max(lastMillis, share.lastMillis());
        }
        List<ChannelInfo> channels = totals.describe();
        if (lastMillis > clock.millis() + ChannelInfo.Latest.AHEAD_MILLIS) {
            lastMillis = channels.stream()
                    .map(ChannelInfo::latest)
                    .filter(Objects::nonNull)
                    .mapToLong(ChannelInfo.Latest::timeMillis)
                    .max()
                    .orElse(lastMillis);
        }
        if (!channels.isEmpty()) {
            for (Rows row : sentAhead.computeIfAbsent(
                    newest.device(),
                    name -> LatestRows.decode(
                            TaggedFields.stored(newest.status()).bytes(FieldTag.LATEST_ROWS)))) {
                if (row.schema().name().equals(newest.name())) {
                    channels =
                            channels.stream().map(info -> overlaid(info, row)).toList();
                }
            }
        }
        long pauseMillis = newest.pauseMillis() > 0
                ? newest.pauseMillis()
                : Math.max(0, lastMillis / Math.max(2, rows) - firstMillis / Math.max(2, rows));
        return new Stream(
                new StreamInfo(
                        newest.device(),
                        newest.name(),
                        newest.unit(),
                        rows,
                        firstMillis,
                        lastMillis,
                        Math.min(pauseMillis, TimeUnit.DAYS.toMillis(366)),
                        channels),
                shares.stream().map(Share::id).toList());
    }

    /** Takes the value from a row that the device has sent ahead of its backlog, until the backlog has caught up. */
    private ChannelInfo overlaid(ChannelInfo stored, Rows row) {
        int index = row.schema().indexOf(stored.channel().name());
        long millis = TimeRange.millisOf(row.time(0), row.schema().timeUnit());
        ChannelInfo.Latest latest = stored.latest();
        if (index < 0
                || row.isMissing(0, index)
                || millis > clock.millis() + ChannelInfo.Latest.AHEAD_MILLIS
                || (latest != null && latest.timeMillis() >= millis)) {
            return stored;
        }
        return new ChannelInfo(
                stored.channel(),
                stored.values(),
                stored.bits(),
                new ChannelInfo.Latest(millis, ChannelInfo.valueOf(row, 0, index)));
    }
}
