package dev.pith.bench.store;

import dev.pith.codec.frame.Rows;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The peer: SQLite with one row a reading. It is stored in order of hour, which is the best case for a GROUP BY. */
final class PlainTable implements AutoCloseable {
    static final int ROWS_PER_INSERT = 1_800;

    private static final long HOUR_MILLIS = 3_600_000;

    /** What both sides work out for an hour. */
    record Hour(long startMillis, long count, double min, double max, double sum) {}

    private final Connection connection;
    private final PreparedStatement insert;

    PlainTable(Path file) throws SQLException {
        connection = DriverManager.getConnection("jdbc:sqlite:" + file.toUri());
        try (Statement statement = connection.createStatement()) {
            statement.executeUpdate("""
                    PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -65536;
                    CREATE TABLE reading (hour INTEGER, time INTEGER, value REAL, PRIMARY KEY (hour, time)) WITHOUT ROWID""");
        }
        insert = connection.prepareStatement("INSERT INTO reading SELECT column1 / " + HOUR_MILLIS
                + ", column1, column2 FROM (VALUES " + String.join(",", Collections.nCopies(ROWS_PER_INSERT, "(?,?)"))
                + ")");
    }

    /** Takes {@link #ROWS_PER_INSERT} rows. */
    void add(Rows rows) throws SQLException {
        for (int row = 0; row < rows.size(); row++) {
            insert.setLong(2 * row + 1, rows.time(row));
            insert.setDouble(2 * row + 2, rows.getDouble(row, 0));
        }
        insert.executeUpdate();
    }

    /** @param byKey whether to group by the stored hour, which needs no sorting, and not by an expression of the time */
    List<Hour> hours(boolean byKey) throws SQLException {
        List<Hour> hours = new ArrayList<>();
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery("SELECT " + (byKey ? "hour" : "time / " + HOUR_MILLIS)
                        + ", count(value), min(value), max(value), sum(value) FROM reading GROUP BY 1")) {
            while (rows.next()) {
                hours.add(new Hour(
                        rows.getLong(1) * HOUR_MILLIS,
                        rows.getLong(2),
                        rows.getDouble(3),
                        rows.getDouble(4),
                        rows.getDouble(5)));
            }
        }
        return hours;
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
