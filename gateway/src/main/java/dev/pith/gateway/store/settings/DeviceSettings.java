package dev.pith.gateway.store.settings;

import dev.pith.gateway.query.SettingStatus;
import dev.pith.gateway.query.SettingStatus.State;
import dev.pith.gateway.store.sql.Database;
import dev.pith.gateway.store.sql.Sql;
import dev.pith.io.cli.UserException;
import dev.pith.io.protocol.FieldTag;
import dev.pith.io.protocol.RemoteSetting;
import dev.pith.io.protocol.TaggedFields;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The user's side of the settings: asking for them, and seeing what became of each. */
public final class DeviceSettings {
    private static final String UNSUPPORTED =
            "Its agent takes no settings, since it is of an earlier release or replays"
                    + " a file. The setting waits for one that does.";

    /** An agent says that it takes settings within its first few messages. */
    private static final long OPENING_MESSAGES = 3;

    private static final long OPENING_MILLIS = 30_000;

    private record Row(String key, String value, @Nullable String answer, long setMillis, boolean isSupported) {}

    private final Database database;
    private final InstantSource clock;

    public DeviceSettings(Database database, InstantSource clock) {
        this.database = database;
        this.clock = clock;
    }

    /** Asks all these devices for all these settings, or fails and asks for none. */
    public void set(List<String> devices, List<RemoteSetting> settings) {
        database.write(sql -> devices.stream().sorted().forEach(device -> set(sql, device, settings)));
    }

    /** The newest of each key, in order of key. One that has gone back to the device's own is left out. */
    public List<SettingStatus> of(String device) {
        long nowMillis = clock.millis();
        Map<String, SettingStatus> byKey = new TreeMap<>();
        for (Row row : database.read(sql -> sql.list(
                """
                SELECT s.name, s.value, s.answer, s.set_ms, d.status, d.messages, d.last_seen_ms, d.deleted_ms
                FROM device d JOIN setting s ON s.device_id = d.id WHERE d.name = ? ORDER BY s.serial""",
                found -> new Row(
                        found.getString("name"),
                        found.getString("name").equals(RemoteSetting.PASSWORD_KEY) ? "" : found.getString("value"),
                        found.getString("answer"),
                        found.getLong("set_ms"),
                        TaggedFields.stored(found.getBytes("status")).has(FieldTag.SETTING_ANSWER)
                                || found.getLong("deleted_ms") != 0
                                || (found.getLong("messages") <= OPENING_MESSAGES
                                        && nowMillis - found.getLong("last_seen_ms") < OPENING_MILLIS)),
                Sql.storable(device)))) {
            byKey.put(row.key(), status(row, byKey.get(row.key())));
        }
        return byKey.values().stream()
                .filter(setting -> setting.state() != State.APPLIED
                        || !setting.value().isEmpty()
                        || setting.key().equals(RemoteSetting.PASSWORD_KEY))
                .toList();
    }

    private static SettingStatus status(Row row, @Nullable SettingStatus earlier) {
        String inForce = earlier != null && earlier.state() == State.APPLIED ? earlier.value() : "";
        if (row.answer() == null) {
            return row.isSupported()
                    ? new SettingStatus(row.key(), row.value(), State.PENDING, "", inForce, row.setMillis())
                    : new SettingStatus(row.key(), row.value(), State.UNSUPPORTED, UNSUPPORTED, "", row.setMillis());
        }
        if (!row.answer().isEmpty()) {
            return new SettingStatus(row.key(), row.value(), State.REFUSED, row.answer(), inForce, row.setMillis());
        }
        return row.isSupported()
                ? new SettingStatus(row.key(), row.value(), State.APPLIED, "", "", row.setMillis())
                : new SettingStatus(row.key(), row.value(), State.UNSUPPORTED, UNSUPPORTED, "", row.setMillis());
    }

    private void set(Sql sql, String device, List<RemoteSetting> settings) {
        long id = sql.number(
                "SELECT id FROM device WHERE name = ?" + sql.dialect().lockClause(), device);
        if (id == 0) {
            throw new UserException(device + " has just been renamed or deleted, so nothing was set. Try again.");
        }
        // From the clock, so that a database that was restored or made anew repeats none that the device has seen.
        long serial =
                Math.max(clock.millis() / 1000, sql.number("SELECT max(serial) FROM setting WHERE device_id = ?", id));
        for (RemoteSetting setting : settings) {
            // The one in force stays until this one is, for a device that loses its settings meanwhile.
            sql.update(
                    "DELETE FROM setting WHERE device_id = ? AND name = ? AND (answer IS NULL OR answer <> '')",
                    id,
                    setting.key());
            sql.update(
                    "INSERT INTO setting (device_id, serial, name, value, set_ms) VALUES (?, ?, ?, ?, ?)",
                    id,
                    ++serial,
                    setting.key(),
                    setting.value(),
                    clock.millis());
        }
        if (sql.number("SELECT count(DISTINCT name) FROM setting WHERE device_id = ? AND value <> ''", id)
                > RemoteSetting.MAX_COUNT) {
            throw new UserException(device + " would have more than " + RemoteSetting.MAX_COUNT
                    + " settings, so nothing was set. Take some back with KEY= and no value.");
        }
    }
}
