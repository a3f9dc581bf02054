package dev.pith.gateway.store.settings;

import dev.pith.gateway.store.sql.Database;
import dev.pith.gateway.store.sql.Sql;
import dev.pith.io.protocol.FieldTag;
import dev.pith.io.protocol.RemoteSetting;
import dev.pith.io.protocol.SettingAnswer;
import dev.pith.io.protocol.TaggedFields;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The link's side of the settings. A device is offered one at a time, oldest first, until it has answered that one. So
 * each fits in the smallest packet, and a message that is lost or repeated changes nothing.
 */
public final class SettingQueue {
    /** The name in the topic on which a device listens, and what to send there. */
    public record Announcement(String sender, TaggedFields fields) {}

    /** Of a large fleet, so that not all answer in one second. */
    private static final int DEVICES_AT_ONCE = 200;

    private final Database database;

    public SettingQueue(Database database) {
        this.database = database;
    }

    /** The fields that offer a device its next setting; none if it has none, or has not said that it takes any. */
    public static TaggedFields offer(Sql sql, String device) {
        return sql.first(
                        """
                        SELECT s.serial, s.name, s.value, d.status FROM device d JOIN setting s ON s.device_id = d.id
                        WHERE d.name = ? AND s.answer IS NULL ORDER BY s.serial LIMIT 1""",
                        row -> TaggedFields.stored(row.getBytes("status")).has(FieldTag.SETTING_ANSWER)
                                ? TaggedFields.NONE
                                        .with(FieldTag.SETTING_SERIAL, row.getLong("serial"))
                                        .with(FieldTag.SETTING, row.getString("name") + "=" + row.getString("value"))
                                : TaggedFields.NONE,
                        device)
                .orElse(TaggedFields.NONE);
    }

    /** Notes an answer. The device has seen none of the later settings, or has lost them, so those are offered again. */
    public static void hear(Sql sql, String device, SettingAnswer answer) {
        long id = sql.number(
                "SELECT d.id FROM device d JOIN setting s ON s.device_id = d.id WHERE d.name = ? LIMIT 1", device);
        if (id == 0) {
            return;
        }
        // A setting that is not here was made after the backup that this store came from, and may have undone any.
        long known = sql.number("SELECT serial FROM setting WHERE device_id = ? AND serial = ?", id, answer.serial());
        sql.update(
                "UPDATE setting SET answer = NULL WHERE device_id = ? AND serial > ? AND name <> ?",
                id,
                known,
                RemoteSetting.PASSWORD_KEY);
        Optional<String> key = sql.first(
                """
                UPDATE setting SET answer = ?, value = CASE WHEN name = ? THEN '' ELSE value END
                WHERE device_id = ? AND serial = ? AND answer IS NULL RETURNING name""", row -> row.getString("name"), answer.refusal(), RemoteSetting.PASSWORD_KEY, id, answer.serial());
        if (key.isPresent() && answer.refusal().isEmpty()) {
            sql.update(
                    "DELETE FROM setting WHERE device_id = ? AND name = ? AND serial < ?",
                    id,
                    key.get(),
                    answer.serial());
        }
    }

    /**
     * Takes the offers for some devices that have a new setting. Of several gateways, one gets each. A device that has a
     * clone is left to its acks, since both would hear.
     */
    public List<Announcement> takeAnnouncements() {
        String waiting = "SELECT DISTINCT device_id FROM setting WHERE announced = 0 LIMIT " + DEVICES_AT_ONCE;
        List<Long> ids = database.read(sql -> sql.list(waiting, row -> row.getLong("device_id")));
        List<Announcement> announcements = new ArrayList<>();
        if (!ids.isEmpty()) {
            database.write(
                    sql -> ids.stream().sorted().forEach(id -> take(sql, id).ifPresent(announcements::add)));
        }
        return announcements;
    }

    private static Optional<Announcement> take(Sql sql, long id) {
        // A device's row is locked before its settings, as ingest does. One that is busy has its turn next time.
        if (sql.number("SELECT id FROM device WHERE id = ?" + sql.dialect().claimClause(), id) == 0
                || sql.update("UPDATE setting SET announced = 1 WHERE device_id = ? AND announced = 0", id) == 0) {
            return Optional.empty();
        }
        return sql.first("""
                        SELECT d.name, r.sender FROM device d JOIN origin o ON o.device_id = d.id
                            JOIN run r ON r.origin_id = o.id
                        WHERE d.id = ? AND d.name_clash = 0 AND r.sender = o.sender ORDER BY r.id DESC LIMIT 1""", row -> Map.entry(row.getString("name"), row.getString("sender")), id)
                .map(device -> new Announcement(device.getValue(), offer(sql, device.getKey())))
                .filter(announcement -> !announcement.fields().isEmpty());
    }
}
