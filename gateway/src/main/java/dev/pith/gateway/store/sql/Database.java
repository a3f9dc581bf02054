package dev.pith.gateway.store.sql;

import dev.pith.gateway.query.StoreException;
import java.util.function.Consumer;
import java.util.function.Function;

/** The connections to one database. Readers and writers have their own, so that no query keeps ingest waiting. */
public final class Database implements AutoCloseable {
    private static final int READERS = 6;
    private static final int SHARED_WRITERS = 4;

    private final Dialect dialect;
    private final Pool readers;
    private final Pool writers;

    public Database(Dialect dialect) {
        this.dialect = dialect;
        readers = new Pool(dialect, READERS);
        writers = new Pool(dialect, dialect.isShared() ? SHARED_WRITERS : 1);
    }

    public Dialect dialect() {
        return dialect;
    }

    /** Runs queries outside a transaction, and once more if their connection turns out to have died. */
    public <T> T read(Function<Sql, T> queries) {
        try (Sql sql = readers.borrow(false)) {
            try {
                return queries.apply(sql);
            } catch (StoreException e) {
                if (!sql.hasEnded()) {
                    throw e;
                }
            }
        }
        try (Sql sql = readers.borrow(true)) {
            return queries.apply(sql);
        }
    }

    /** Runs changes in a transaction of their own. */
    public void write(Consumer<Sql> changes) {
        try (Sql sql = begin()) {
            changes.accept(sql);
            sql.commit();
        }
    }

    public Sql begin() {
        return begin(writers, false);
    }

    /** Returns whether there is more to give back. */
    public boolean shrink() {
        try (Sql sql = writers.borrow(false)) {
            return dialect.shrink(sql);
        }
    }

    @Override
    public void close() {
        readers.close();
        writers.close();
    }

    Sql snapshot() {
        return begin(readers, true);
    }

    private static Sql begin(Pool pool, boolean snapshot) {
        Sql sql = pool.borrow(true);
        try {
            sql.begin(snapshot);
            return sql;
        } catch (RuntimeException e) {
            sql.close();
            throw e;
        }
    }
}
