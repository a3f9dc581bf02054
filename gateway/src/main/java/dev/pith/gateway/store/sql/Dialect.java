package dev.pith.gateway.store.sql;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;

/** One database, and all that differs between the two kinds. Its {@code toString} names it, without any password. */
public sealed interface Dialect permits Sqlite, Postgresql {
    /** Whether several gateways may use it at once. */
    boolean isShared();

    /** What follows a SELECT to lock the rows that it finds. Nothing is needed where there is one writer at a time. */
    default String lockClause() {
        return isShared() ? " FOR NO KEY UPDATE" : "";
    }

    /** Likewise, passing over rows that others have locked. */
    default String claimClause() {
        return isShared() ? " FOR UPDATE SKIP LOCKED" : "";
    }

    /** Opens a connection whose commits are safe from a power cut. */
    Connection connect() throws SQLException;

    /** The words for the placeholders in the schema's scripts. */
    Map<String, String> types();

    /** Lists the names of the tables. */
    String tablesQuery();

    /** Runs first in the transaction that makes or migrates the schema, and keeps others from doing so too. */
    void prepareForSchema(Sql sql);

    /** Gives free space back to the file system, outside a transaction. Returns whether there is more. */
    boolean shrink(Sql sql);

    /** What the user can do about a failure. */
    String remedy(SQLException failure);
}
