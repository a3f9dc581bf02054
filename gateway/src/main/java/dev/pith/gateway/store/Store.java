package dev.pith.gateway.store;

import dev.pith.gateway.query.QueryStore;
import dev.pith.gateway.query.StoreException;
import dev.pith.gateway.store.alert.AlertTables;
import dev.pith.gateway.store.feed.Cursor;
import dev.pith.gateway.store.maintenance.DeviceEditor;
import dev.pith.gateway.store.maintenance.Maintenance;
import dev.pith.gateway.store.read.SqlQueryStore;
import dev.pith.gateway.store.settings.DeviceSettings;
import dev.pith.gateway.store.settings.SettingQueue;
import dev.pith.gateway.store.sql.Database;
import dev.pith.gateway.store.sql.Dialect;
import dev.pith.gateway.store.sql.Schema;
import dev.pith.gateway.store.sql.Sqlite;
import dev.pith.gateway.store.write.IngestStore;
import dev.pith.gateway.store.write.IngestStore.Transaction;
import dev.pith.gateway.store.write.IngestTransaction;
import dev.pith.gateway.store.write.Watches;
import dev.pith.io.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.InstantSource;
import java.util.concurrent.atomic.AtomicInteger;

/** The gateway's database, for any number of threads. When it fails, its methods throw {@link StoreException}. */
public final class Store implements IngestStore, AutoCloseable {
    private static final long MIN_FREE_BYTES = 256 << 10;

    private final StoreSettings settings;
    private final Database database;
    private final InstantSource clock;
    private final AtomicInteger ingesting = new AtomicInteger();
    private final Maintenance maintenance;

    private Store(StoreSettings settings, Dialect dialect, InstantSource clock) {
        this.settings = settings;
        this.clock = clock;
        database = new Database(dialect);
        maintenance = new Maintenance(database, settings.retention(), clock, () -> ingesting.get() > 0);
    }

    /** Opens the store for a gateway. It is made if need be, and brought up to this release's schema. */
    public static Store open(StoreSettings settings) {
        return open(settings, InstantSource.system());
    }

    static Store open(StoreSettings settings, InstantSource clock) {
        if (settings.file().isPresent()) {
            try {
                Files.createDirectories(settings.file().get().toAbsolutePath().getParent());
            } catch (IOException e) {
                throw new StoreException("Cannot make the folder for " + settings + ". " + Cli.explain(e), e);
            }
        }
        Store store = new Store(settings, settings.dialect(), clock);
        return store.after(() -> {
            Schema.migrate(store.database);
            if (!settings.isPostgres()) {
                store.database.write(Cursor::releaseAll); // Whoever held them was this gateway, before a crash.
            }
        });
    }

    /**
     * Opens a store that is already there for reading, beside any gateway that is using it. An earlier release's SQLite
     * file is left as it is, and an upgraded copy of it is read.
     */
    public static Store visit(StoreSettings settings) {
        Store store = existing(settings);
        store.after(() -> Schema.versionOf(store.database));
        if (settings.isPostgres() || Schema.versionOf(store.database) == Schema.VERSION) {
            return store.after(() -> Schema.require(store.database));
        }
        try (store) {
            DatabaseDraft draft = DatabaseDraft.in(Path.of(System.getProperty("java.io.tmpdir")));
            store.database.read(sql -> sql.update("VACUUM INTO ?", draft.file().toString()));
            Store copy = new Store(settings, new Sqlite(draft.file()), InstantSource.system());
            return copy.after(() -> Schema.migrate(copy.database));
        } catch (IOException e) {
            throw new StoreException("Cannot make an upgraded copy of " + settings + ". " + Cli.explain(e), e);
        }
    }

    /** Opens a store that is already there for changes, beside any gateway that is using it. */
    public static Store edit(StoreSettings settings) {
        Store store = existing(settings);
        return store.after(() -> Schema.require(store.database));
    }

    private static Store existing(StoreSettings settings) {
        if (!settings.file().map(Files::isRegularFile).orElse(true)) {
            throw new StoreException(
                    "There is no " + settings + " that this user may read. Give --data the gateway's data folder.");
        }
        return new Store(settings, settings.dialect(), InstantSource.system());
    }

    @Override
    public Transaction begin() {
        Transaction transaction = new IngestTransaction(database.begin(), clock.millis(), ingesting::decrementAndGet);
        ingesting.incrementAndGet();
        return transaction;
    }

    public QueryStore readings() {
        return new SqlQueryStore(database, clock);
    }

    public AlertTables alerts() {
        return new AlertTables(database);
    }

    public Watches watches() {
        return new Watches(database);
    }

    public DeviceSettings settings() {
        return new DeviceSettings(database, clock);
    }

    public SettingQueue settingQueue() {
        return new SettingQueue(database);
    }

    public DeviceEditor devices() {
        return new DeviceEditor(database, clock);
    }

    /** Starts the thread that packs blocks and applies retention. Gateways that share a store share that work. */
    public void startMaintenance() {
        maintenance.start();
    }

    /** Does on the caller's thread all the maintenance that is due. */
    public void catchUp() {
        maintenance.catchUp();
    }

    /** False if a SQLite file's disk is as good as full. A server's disk shows only in a failure. */
    public boolean hasSpace() {
        return settings.file()
                .map(Path::toFile)
                .filter(file -> file.getUsableSpace() < MIN_FREE_BYTES && file.getTotalSpace() > 0)
                .isEmpty();
    }

    public static boolean isForWantOfSpace(Exception failure) {
        return failure.getCause() instanceof SQLException cause && Dialect.isDiskFull(cause);
    }

    public boolean isReachable() {
        try {
            return database.read(sql -> sql.number("SELECT version FROM schema_version")) > 0;
        } catch (StoreException e) {
            return false;
        }
    }

    @Override
    public void close() {
        maintenance.stop();
        database.close();
    }

    boolean isIn(Path file) throws IOException {
        return settings.file().isPresent()
                && Files.exists(file)
                && Files.isSameFile(settings.file().get(), file);
    }

    Database database() {
        return database;
    }

    private Store after(Runnable check) {
        try {
            check.run();
            return this;
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }
}
