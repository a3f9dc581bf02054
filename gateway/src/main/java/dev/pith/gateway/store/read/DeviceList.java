package dev.pith.gateway.store.read;

import dev.pith.codec.message.ClockState;
import dev.pith.gateway.query.DataUse;
import dev.pith.gateway.query.DeviceStatus;
import dev.pith.gateway.query.DeviceStatus.Presence;
import dev.pith.gateway.query.QueryException;
import dev.pith.gateway.query.QueryException.Fault;
import dev.pith.gateway.query.StreamInfo;
import dev.pith.gateway.store.sql.Database;
import dev.pith.gateway.store.sql.Sql;
import dev.pith.io.protocol.FailingInput;
import dev.pith.io.protocol.FieldTag;
import dev.pith.io.protocol.TaggedFields;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** How the devices are doing. The fleet is read a page at a time, and without the streams' lists of channels. */
final class DeviceList {
    private static final int PAGE = 256;
    private static final long REPAIR_SHOWN_MILLIS = TimeUnit.DAYS.toMillis(1);

    /** A stream counts as going on if its last row lies no further than this, and its own pauses, behind a message. */
    private static final long RECENT_MILLIS = TimeUnit.MINUTES.toMillis(2);

    // Each call into the driver costs about as much as finding the row did, so columns are few.
    private static final String DEVICES = """
            SELECT id, name, last_seen_ms, interval_seconds, bytes, backlog_bytes, clock, repaired_ms, name_clash,
                status, retired
            FROM device WHERE deleted_ms = 0""";

    private static final String STREAMS = """
            SELECT o.device_id, o.id, o.gaps, o.lost_rows, o.lost_ms, s.row_count - s.deleted_rows AS kept_rows,
                s.json_bytes, s.last_ms, s.pause_ms, s.failing, s.name
            FROM origin o LEFT JOIN stream s ON s.origin_id = o.id""";

    private final Database database;
    private final InstantSource clock;

    DeviceList(Database database, InstantSource clock) {
        this.database = database;
        this.clock = clock;
    }

    void eachByName(Consumer<DeviceStatus> consumer) {
        each(Key.NAME, "", consumer);
    }

    /** Origins and streams lie on the disk in about this order too. */
    void eachById(Consumer<DeviceStatus> consumer) {
        each(Key.ID, 0L, consumer);
    }

    DeviceStatus named(String name) {
        return load(DEVICES + " AND name = ?", Key.ID, Sql.storable(name)).stream()
                .findFirst()
                .orElseThrow(() -> new QueryException(
                        Fault.NOT_FOUND,
                        "There is no device \"" + name + "\". Check the name against the list of devices."))
                .status(clock.millis());
    }

    private void each(Key key, Object beforeAll, Consumer<DeviceStatus> consumer) {
        String query = DEVICES + " AND " + key.column + " > ? ORDER BY " + key.column + " LIMIT " + PAGE;
        List<Device> page = List.of();
        do {
            page = load(query, key, page.isEmpty() ? beforeAll : key.of(page.get(page.size() - 1)));
            long nowMillis = clock.millis();
            page.forEach(device -> consumer.accept(device.status(nowMillis)));
        } while (page.size() == PAGE);
    }

    /** The query must find consecutive devices, in the order of the key. */
    private List<Device> load(String query, Key key, Object argument) {
        return database.read(sql -> {
            List<Device> found = sql.list(query, Device::new, argument);
            Map<Long, Device> byId = new HashMap<>();
            found.forEach(device -> byId.put(device.id, device));
            if (!found.isEmpty()) {
                sql.list(
                        STREAMS + key.between,
                        row -> {
                            Device device = byId.get(row.getLong("device_id"));
                            if (device != null) {
                                device.addStream(row);
                            }
                            return row;
                        },
                        key.of(found.get(0)),
                        key.of(found.get(found.size() - 1)));
            }
            return found;
        });
    }

    private enum Key {
        ID("id", " WHERE o.device_id BETWEEN ? AND ?"),
        NAME("name", " JOIN device d ON d.id = o.device_id WHERE d.name BETWEEN ? AND ?");

        final String column;
        final String between;

        Key(String column, String between) {
            this.column = column;
            this.between = between;
        }

        Object of(Device device) {
            return this == ID ? device.id : device.name;
        }
    }

    /** A device's row, and what its origins and streams add to it. */
    private static final class Device {
        final long id;
        final String name;
        final long lastSeenMillis;
        final long intervalSeconds;
        final long bytes;
        final long backlogBytes;
        final ClockState clock;
        final long repairedMillis;
        final boolean nameClash;
        final TaggedFields told;
        final boolean retired;

        final List<Long> origins = new ArrayList<>(1);
        final List<Silence.StreamPace> recent = new ArrayList<>(0);
        long gaps;
        long lostRows;
        long lostMillis;
        long rows;
        long jsonBytes;
        byte[] failingByHealth = {};
        long healthOrigin;

        Device(ResultSet row) throws SQLException {
            id = row.getLong("id");
            name = row.getString("name");
            lastSeenMillis = row.getLong("last_seen_ms");
            intervalSeconds = row.getLong("interval_seconds");
            bytes = row.getLong("bytes");
            backlogBytes = row.getLong("backlog_bytes");
            clock = ClockState.ofCode(row.getInt("clock"));
            repairedMillis = row.getLong("repaired_ms");
            nameClash = row.getInt("name_clash") != 0;
            told = TaggedFields.stored(row.getBytes("status"));
            retired = row.getInt("retired") != 0;
        }

        void addStream(ResultSet row) throws SQLException {
            long origin = row.getLong("id");
            if (!origins.contains(origin)) {
                origins.add(origin);
                gaps += row.getLong("gaps");
                lostRows += row.getLong("lost_rows");
                lostMillis = Math.max(lostMillis, row.getLong("lost_ms"));
            }
            rows += row.getLong("kept_rows");
            jsonBytes += row.getLong("json_bytes");
            long lastMillis = row.getLong("last_ms");
            long pauseMillis = row.getLong("pause_ms");
            if (clock == ClockState.WRONG || (lastSeenMillis - RECENT_MILLIS - lastMillis) / 2 <= pauseMillis) {
                byte[] failing = row.getBytes("failing");
                if (failing != null && origin > healthOrigin) {
                    failingByHealth = failing;
                    healthOrigin = origin;
                } else if (failing == null && !tellsItsPace()) {
                    // By a wrong clock a stream may have ended long ago, so it is no reason to expect messages sooner.
                    boolean misleads = clock == ClockState.WRONG && pauseMillis / 1000 < intervalSeconds;
                    recent.add(
                            new Silence.StreamPace(String.valueOf(row.getString("name")), misleads ? 0 : pauseMillis));
                }
            }
        }

        DeviceStatus status(long nowMillis) {
            List<FailingInput> failing = retired ? List.of() : failing();
            recent.removeIf(
                    stream -> failing.stream().anyMatch(input -> StreamInfo.isOfInput(stream.name(), input.name())));
            long dueSeconds = tellsItsPace()
                    ? Silence.announced(intervalSeconds)
                    : Silence.inferred(intervalSeconds, recent, !failing.isEmpty());
            return new DeviceStatus(
                    name,
                    retired ? Presence.RETIRED : Silence.presence(nowMillis - lastSeenMillis, dueSeconds),
                    lastSeenMillis,
                    rows,
                    bytes,
                    jsonBytes,
                    backlogBytes,
                    gaps,
                    lostRows,
                    clockState(nowMillis),
                    nameClash,
                    lostMillis,
                    dueSeconds,
                    failing,
                    DataUse.of(told, lastSeenMillis, nowMillis),
                    told,
                    nowMillis);
        }

        private boolean tellsItsPace() {
            return told.has(FieldTag.SEND_MODE);
        }

        /** An agent rations its news of failures, and an older one sends none, so its health stream counts as well. */
        private List<FailingInput> failing() {
            List<FailingInput> withCauses = FailingInput.decode(told.bytes(FieldTag.FAILING_INPUTS));
            if (failingByHealth.length == 0) {
                return withCauses;
            }
            Map<String, FailingInput> byName = new LinkedHashMap<>();
            withCauses.forEach(input -> byName.put(input.name(), input));
            FailingInput.decode(failingByHealth).forEach(input -> byName.putIfAbsent(input.name(), input));
            return List.copyOf(byName.values());
        }

        private DeviceStatus.ClockState clockState(long nowMillis) {
            if (clock == ClockState.WRONG) {
                return DeviceStatus.ClockState.SUSPECT;
            }
            return clock == ClockState.REPAIRED
                            || (repairedMillis != 0 && nowMillis - repairedMillis < REPAIR_SHOWN_MILLIS)
                    ? DeviceStatus.ClockState.REPAIRED
                    : DeviceStatus.ClockState.GOOD;
        }
    }
}
