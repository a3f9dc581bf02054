package dev.pith.gateway.store.alert;

import dev.pith.gateway.query.Alert;
import dev.pith.gateway.query.AlertReport;
import dev.pith.gateway.query.Notice;
import dev.pith.gateway.store.sql.Database;
import dev.pith.gateway.store.sql.Lease;
import dev.pith.gateway.store.sql.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The tables of alerts. Any gateway reads them, and the one that holds the lease writes. */
public final class AlertTables {
    public static final long LEASE_MILLIS = 60_000;
    private static final int NOTICES_KEPT = 1_000;
    private static final int NOTICES_REPORTED = 20;

    private static final String ALERTS = "SELECT rule, device, subject, since_ms, clear_ms, told, detail FROM alert";
    private static final String NOTICES = "SELECT id, at_ms, rule, event, alert_count, title, body, alerts FROM notice";

    private final Database database;
    private final String holder;

    public AlertTables(Database database) {
        this.database = database;
        // A file has one gateway, which after a crash need not wait for its own lease to run out.
        holder = database.dialect().isShared() ? UUID.randomUUID().toString() : "the gateway";
    }

    /** Takes or renews the lease, unless another gateway has it. */
    public boolean lease(long nowMillis) {
        return new Lease("lease", "until_ms", LEASE_MILLIS).take(database, "alerts", holder, nowMillis);
    }

    public void release() {
        database.write(sql -> sql.update("DELETE FROM lease WHERE name = 'alerts' AND holder = ?", holder));
    }

    /** Forgets all other receivers. A new one starts with the next notice. */
    public void setReceivers(Set<String> names) {
        database.write(sql -> {
            sql.list("SELECT name FROM receiver", row -> row.getString("name")).stream()
                    .filter(name -> !names.contains(name))
                    .forEach(name -> sql.update("DELETE FROM receiver WHERE name = ?", name));
            long last = sql.number("SELECT max(id) FROM notice");
            names.forEach(name ->
                    sql.update("INSERT INTO receiver VALUES (?, ?, '') ON CONFLICT (name) DO NOTHING", name, last));
        });
    }

    /** All of them, also those that have not been told yet. */
    public List<Alert> alerts() {
        return database.read(sql -> sql.list(ALERTS, AlertTables::readAlert));
    }

    /** Makes all the changes or, if the lease has gone to another gateway, none. Returns which. */
    public boolean save(List<Alert> changed, List<Alert> gone, List<Notice> notices) {
        try (Sql sql = database.begin()) {
            String mine = "SELECT 1 FROM lease WHERE name = 'alerts' AND holder = ?";
            if (sql.number(mine + sql.dialect().lockClause(), holder) == 0) {
                return false;
            }
            for (Alert alert : changed) {
                sql.defer(
                        """
                        INSERT INTO alert VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT (rule, device, subject) DO UPDATE
                        SET clear_ms = excluded.clear_ms, told = excluded.told, detail = excluded.detail""",
                        alert.rule(),
                        alert.device(),
                        alert.subject(),
                        alert.sinceMillis(),
                        alert.clearMillis(),
                        alert.told() ? 1 : 0,
                        alert.detail());
            }
            gone.forEach(alert -> sql.defer(
                    "DELETE FROM alert WHERE rule = ? AND device = ? AND subject = ?",
                    alert.rule(),
                    alert.device(),
                    alert.subject()));
            for (Notice notice : notices) {
                long id = sql.number(
                        "INSERT INTO notice (at_ms, rule, event, alert_count, title, body, alerts)"
                                + " VALUES (?, ?, ?, ?, ?, ?, ?) RETURNING id",
                        notice.atMillis(),
                        notice.rule(),
                        notice.event(),
                        notice.count(),
                        notice.title(),
                        notice.text(),
                        notice.alertsJson());
                sql.update("DELETE FROM notice WHERE id <= ?", id - NOTICES_KEPT);
            }
            sql.commit();
            return true;
        }
    }

    /** The oldest notice that the receiver has not had. */
    public Optional<Notice> nextFor(String receiver) {
        return database.read(sql -> sql.first(
                NOTICES + " WHERE id > (SELECT last_notice FROM receiver WHERE name = ?) ORDER BY id LIMIT 1",
                AlertTables::readNotice,
                receiver));
    }

    /** Notes that the receiver has had all notices up to this one, and what was wrong with the last attempt. */
    public void setProgress(String receiver, long lastNotice, String problem) {
        database.write(sql -> sql.update(
                "UPDATE receiver SET last_notice = ?, problem = ? WHERE name = ? AND last_notice <= ?",
                lastNotice,
                problem,
                receiver,
                lastNotice));
    }

    public AlertReport report(@Nullable String device, long limit) {
        String told = " WHERE told = 1 AND (? = 1 OR device = ?)";
        int all = device == null ? 1 : 0;
        String name = Sql.storable(Objects.requireNonNullElse(device, ""));
        return database.read(sql -> new AlertReport(
                sql.number("SELECT count(*) FROM alert" + told, all, name),
                sql.list(
                        ALERTS + told + " ORDER BY since_ms DESC, device, rule, subject LIMIT ?",
                        AlertTables::readAlert,
                        all,
                        name,
                        limit),
                sql.list(NOTICES + " ORDER BY id DESC LIMIT " + NOTICES_REPORTED, AlertTables::readNotice),
                sql.list(
                        "SELECT name, (SELECT count(*) FROM notice WHERE id > last_notice) AS waiting, problem"
                                + " FROM receiver ORDER BY name",
                        row -> new AlertReport.Delivery(
                                row.getString("name"), row.getLong("waiting"), row.getString("problem")))));
    }

    private static Alert readAlert(ResultSet row) throws SQLException {
        return new Alert(
                row.getString("rule"),
                row.getString("device"),
                row.getString("subject"),
                row.getLong("since_ms"),
                row.getLong("clear_ms"),
                row.getInt("told") != 0,
                row.getString("detail"));
    }

    private static Notice readNotice(ResultSet row) throws SQLException {
        return new Notice(
                row.getLong("id"),
                row.getLong("at_ms"),
                row.getString("rule"),
                row.getString("event"),
                row.getLong("alert_count"),
                row.getString("title"),
                row.getString("body"),
                row.getString("alerts"));
    }
}
