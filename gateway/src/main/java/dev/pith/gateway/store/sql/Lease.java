package dev.pith.gateway.store.sql;

/** Rows that one gateway holds at a time, in a table with the columns {@code name} and {@code holder}. */
public record Lease(String table, String untilColumn, long millis) {
    /** Takes or renews a row, unless another holder has it. An empty holder has let go. */
    public boolean take(Database database, String name, String holder, long nowMillis) {
        // A lease that ends far ahead was taken by a clock that has since been set back.
        String statement = """
                INSERT INTO %1$s (name, holder, %2$s) VALUES (?, ?, ?) ON CONFLICT (name)
                DO UPDATE SET holder = excluded.holder, %2$s = excluded.%2$s
                WHERE %1$s.holder IN ('', excluded.holder) OR %1$s.%2$s NOT BETWEEN ? AND ?""".formatted(table, untilColumn);
        try (Sql sql = database.begin()) {
            int taken = sql.update(statement, name, holder, nowMillis + millis, nowMillis, nowMillis + 2 * millis);
            sql.commit();
            return taken > 0;
        }
    }
}
