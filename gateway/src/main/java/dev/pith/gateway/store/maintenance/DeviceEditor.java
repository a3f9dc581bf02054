package dev.pith.gateway.store.maintenance;

import dev.pith.gateway.query.TimeRange;
import dev.pith.gateway.store.block.DeviceLock;
import dev.pith.gateway.store.block.StoredBlock;
import dev.pith.gateway.store.sql.Database;
import dev.pith.gateway.store.sql.Sql;
import dev.pith.io.protocol.RemoteSetting;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Renames, retires and deletes devices, beside any gateways that are storing their rows. */
public final class DeviceEditor {
    private static final String ORIGINS = "(SELECT id FROM origin WHERE device_id = ?)";
    private static final String STREAMS = "(SELECT id FROM stream WHERE origin_id IN " + ORIGINS + ")";
    private static final String RUNS = "(SELECT id FROM run WHERE origin_id IN " + ORIGINS + ")";
    private static final String TRACKS = "(SELECT id FROM track WHERE run_id IN " + RUNS + ")";

    /** Each before those through which it is found. */
    private static final List<String> BELONGINGS = List.of(
            "feed_position WHERE stream_id IN " + STREAMS,
            "frame WHERE track_id IN " + TRACKS,
            "track WHERE run_id IN " + RUNS,
            "stream WHERE origin_id IN " + ORIGINS,
            "run WHERE origin_id IN " + ORIGINS,
            "origin WHERE device_id = ?",
            "setting WHERE device_id = ?",
            "device WHERE id = ?");

    /** As long as an agent may go between sends. */
    private static final Duration REMEMBERED = Duration.ofDays(7);

    private final Database database;
    private final InstantSource clock;

    public DeviceEditor(Database database, InstantSource clock) {
        this.database = database;
        this.clock = clock;
    }

    public boolean exists(String device) {
        return database.read(sql ->
                        sql.number("SELECT id FROM device WHERE name = ? AND deleted_ms = 0", Sql.storable(device)))
                != 0;
    }

    /** Lets devices that have not sent yet be given settings. Like a deleted one, each stays unseen until it sends. */
    public void expect(List<String> devices) {
        database.write(sql -> devices.stream()
                .sorted()
                .forEach(device -> sql.update(
                        "INSERT INTO device (name, deleted_ms) VALUES (?, ?) ON CONFLICT (name) DO NOTHING",
                        device,
                        Math.max(1, clock.millis()))));
    }

    /** By device, the names in the topics on which it has sent, the newest last. */
    public Map<String, List<String>> senders() {
        Map<String, List<String>> senders = new HashMap<>();
        for (Map.Entry<String, String> origin : database.read(sql -> sql.list(
                "SELECT d.name, o.sender FROM origin o JOIN device d ON d.id = o.device_id"
                        + " WHERE d.deleted_ms = 0 ORDER BY o.id",
                row -> Map.entry(row.getString("name"), row.getString("sender"))))) {
            List<String> names = senders.computeIfAbsent(origin.getKey(), device -> new ArrayList<>());
            names.remove(origin.getValue());
            names.add(origin.getValue());
        }
        return senders;
    }

    /** Whether one machine and state folder has sent as both, as after an agent was given another name. */
    public boolean shareAnAgent(String one, String other) {
        return database.read(sql -> sql.number(
                        "SELECT count(*) FROM origin a JOIN origin b ON b.mark = a.mark"
                                + " WHERE a.device_id = ? AND b.device_id = ?",
                        idOf(sql, one),
                        idOf(sql, other)))
                > 0;
    }

    /** Whether both have stored frames of one run, which a gateway that did not recognise renamed agents allowed. */
    public boolean shareRows(String one, String other) {
        return database.read(sql -> sql.number("""
                        SELECT count(*) FROM origin a JOIN origin b ON b.mark = a.mark
                            JOIN run r ON r.origin_id = a.id
                            JOIN run s ON s.origin_id = b.id AND s.mark = r.mark
                        WHERE a.device_id = ? AND b.device_id = ?""", idOf(sql, one), idOf(sql, other))) > 0;
    }

    /**
     * Gives a device another name, and joins it with any that has this name. Rows hang from origins, which keep the
     * name that they send under, so an agent need not be told.
     */
    public void rename(String device, String name) {
        database.write(sql -> {
            lock(sql, device, name);
            forgetIfDeleted(sql, name);
            // Of two, the one that was heard last knows the present state.
            List<Long> ids = sql.list(
                    "SELECT id FROM device WHERE name IN (?, ?) ORDER BY last_seen_ms DESC, id DESC",
                    row -> row.getLong("id"),
                    device,
                    name);
            if (ids.size() == 2) {
                merge(sql, ids.get(1), ids.get(0));
            }
            ids.stream().limit(1).forEach(id -> sql.update("UPDATE device SET name = ? WHERE id = ?", name, id));
            // Its open alerts go on. Where both devices have the same one, the other's stands for the two.
            sql.update("""
                    UPDATE alert SET device = ? WHERE device = ? AND NOT EXISTS (SELECT 1 FROM alert other
                        WHERE other.device = ? AND other.rule = alert.rule AND other.subject = alert.subject)""", name, device, name);
        });
    }

    public void setRetired(String device, boolean retired) {
        database.write(sql -> sql.update("UPDATE device SET retired = ? WHERE name = ?", retired ? 1 : 0, device));
    }

    /** For one stream of a device, or with null for all. */
    public Eraser eraser(String device, @Nullable String stream, TimeRange range) {
        return new Eraser(database, clock, device, stream, range);
    }

    /**
     * Returns how many rows went. How far its agent has come is remembered for a while, or it would take the gateway for
     * a restored one, and send the deleted rows again.
     */
    public long delete(String device) {
        long rows = eraser(device, null, TimeRange.ALL).erase();
        database.write(sql -> {
            lock(sql, device);
            long id = idOf(sql, device);
            dropBlocks(sql, id); // These have arrived since.
            sql.update("DELETE FROM set_aside WHERE sender IN (SELECT sender FROM origin WHERE device_id = ?)", id);
            sql.update("DELETE FROM setting WHERE device_id = ?", id);
            sql.update(
                    "UPDATE stream SET deleted_rows = row_count, json_bytes = 0, channels = '[]', failing = NULL"
                            + " WHERE origin_id IN " + ORIGINS,
                    id);
            sql.update("UPDATE origin SET gaps = 0, lost_rows = 0, lost_ms = 0 WHERE device_id = ?", id);
            sql.update(
                    "UPDATE device SET deleted_ms = ?, bytes = 0, retired = 0, name_clash = 0 WHERE id = ?",
                    Math.max(1, clock.millis()),
                    id);
        });
        database.shrink();
        return rows;
    }

    /** Deletes what is left of one device that has stayed away since it was deleted. Returns false if there is none. */
    boolean forgetOne() {
        Optional<String> device = database.read(sql -> sql.first(
                "SELECT name FROM device WHERE deleted_ms > 0 AND deleted_ms < ?"
                        + " AND NOT EXISTS (SELECT 1 FROM setting WHERE device_id = device.id) LIMIT 1",
                row -> row.getString("name"),
                clock.millis() - REMEMBERED.toMillis()));
        device.ifPresent(name -> database.write(sql -> {
            lock(sql, name);
            forgetIfDeleted(sql, name);
        }));
        return device.isPresent();
    }

    private static void forgetIfDeleted(Sql sql, String device) {
        long id = sql.number("SELECT id FROM device WHERE name = ? AND deleted_ms > 0", device);
        if (id != 0) {
            BELONGINGS.forEach(rowsOfIt -> sql.update("DELETE FROM " + rowsOfIt, id));
        }
    }

    private static void dropBlocks(Sql sql, long deviceId) {
        for (long id :
                sql.list("SELECT id FROM block WHERE stream_id IN " + STREAMS, row -> row.getLong("id"), deviceId)) {
            StoredBlock.find(sql, id).ifPresent(block -> BlockEraser.drop(sql, block));
        }
    }

    private static void merge(Sql sql, long from, long into) {
        sql.update("UPDATE origin SET device_id = ? WHERE device_id = ?", into, from);
        sql.update("""
                UPDATE device SET messages = messages + (SELECT messages FROM device WHERE id = ?),
                    bytes = bytes + (SELECT bytes FROM device WHERE id = ?) WHERE id = ?""", from, from, into);
        // The device that goes on is offered the other's settings, unless it has some of its own.
        if (sql.number("SELECT count(*) FROM setting WHERE device_id = ?", into) == 0) {
            sql.update(
                    "UPDATE setting SET device_id = ?, answer = NULL, announced = 0 WHERE device_id = ? AND name <> ?",
                    into,
                    from,
                    RemoteSetting.PASSWORD_KEY);
        }
        sql.update("DELETE FROM setting WHERE device_id = ?", from);
        sql.update("DELETE FROM device WHERE id = ?", from);
    }

    /** Keeps ingest away from these names and all that send for them, in the order in which ingest takes its locks. */
    private static void lock(Sql sql, String... devices) {
        Set<String> names = new TreeSet<>(List.of(devices));
        for (String device : devices) {
            names.addAll(sql.list(
                    "SELECT sender FROM origin WHERE device_id = ?",
                    row -> row.getString("sender"),
                    idOf(sql, device)));
        }
        names.forEach(name -> DeviceLock.hold(sql, name));
    }

    private static long idOf(Sql sql, String device) {
        return sql.number("SELECT id FROM device WHERE name = ?", Sql.storable(device));
    }
}
