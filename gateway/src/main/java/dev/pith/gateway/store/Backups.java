package dev.pith.gateway.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pith.gateway.query.StoreException;
import dev.pith.gateway.store.sql.Database;
import dev.pith.gateway.store.sql.Schema;
import dev.pith.gateway.store.sql.Sql;
import dev.pith.gateway.store.sql.Sqlite;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** A backup is a SQLite store that also holds some files, so one that is put in place by hand works too. */
public final class Backups {
    private static final byte[] SQLITE_MAGIC = "SQLite format 3\0".getBytes(UTF_8);

    /** A backup that has been checked and brought up to date, in a draft beside the place that it is meant for. */
    public static final class Unpacked implements AutoCloseable {
        private final DatabaseDraft draft;
        private final Map<String, String> files;
        private final Copies.Contents contents;

        private Unpacked(DatabaseDraft draft, Map<String, String> files, Copies.Contents contents) {
            this.draft = draft;
            this.files = files;
            this.contents = contents;
        }

        /** By their paths in the data folder. */
        public Map<String, String> files() {
            return files;
        }

        public Copies.Contents contents() {
            return contents;
        }

        /** Makes it this store, which must not exist, or must be a PostgreSQL database without devices. */
        public void install(StoreSettings target) throws IOException {
            if (target.file().isPresent()) {
                draft.moveTo(target.file().get());
            } else {
                try (Database source = new Database(new Sqlite(draft.file()))) {
                    Copies.copy(source, target.dialect(), sql -> {});
                }
            }
        }

        @Override
        public void close() throws IOException {
            draft.close();
        }
    }

    private Backups() {}

    /**
     * Writes a file that only its owner may read, whichever kind the source is. It appears, or is replaced, only when it
     * is whole.
     */
    public static Copies.Contents write(Store source, Map<String, String> files, Path file) throws IOException {
        if (source.isIn(file) || hasLog(file)) {
            throw new StoreException(file + " is a database in use. Give the backup another name.");
        }
        try (DatabaseDraft draft =
                DatabaseDraft.in(Objects.requireNonNull(file.toAbsolutePath().getParent()))) {
            Copies.Contents contents = Copies.copy(
                    source.database(),
                    new Sqlite(draft.file()),
                    sql -> files.forEach((path, content) -> sql.update(
                            "INSERT INTO backup_file (path, content) VALUES (?, ?)"
                                    + " ON CONFLICT (path) DO UPDATE SET content = excluded.content",
                            path,
                            content)));
            draft.moveTo(file);
            return contents;
        }
    }

    /** Reads a backup of any release, which is left as it is. */
    public static Unpacked unpack(Path file, Path folder) throws IOException {
        checkIsWholeDatabase(file);
        DatabaseDraft draft = DatabaseDraft.in(folder);
        try {
            try (OutputStream out = Files.newOutputStream(draft.file(), StandardOpenOption.SYNC)) {
                Files.copy(file, out);
            }
            try (Database database = new Database(new Sqlite(draft.file()))) {
                verifyAndMigrate(database, file, draft);
                Map<String, String> files = database.read(Backups::files);
                database.write(Backups::dropFiles);
                return new Unpacked(draft, files, database.read(Copies::contentsOf));
            }
        } catch (IOException | RuntimeException e) {
            draft.close();
            throw e;
        }
    }

    /** The files of a backup that was put in place by hand. Any other store has none. */
    public static Map<String, String> filesIn(Store store) {
        return store.database().read(Backups::files);
    }

    public static void dropFilesIn(Store store) {
        store.database().write(Backups::dropFiles);
    }

    private static void checkIsWholeDatabase(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new StoreException(file + " is a folder. Name the file that 'pith gateway backup' wrote.");
        }
        try (InputStream in = Files.newInputStream(file)) {
            if (!Files.isRegularFile(file) || !Arrays.equals(in.readNBytes(SQLITE_MAGIC.length), SQLITE_MAGIC)) {
                throw new StoreException(file + " is not a backup. Name the file that 'pith gateway backup' wrote,"
                        + " and unpack it first if it was compressed.");
            }
        }
        if (Path.of(file + "-wal").toFile().length() > 0) {
            throw new StoreException(file + " is a database in use, and its newest rows are in " + file
                    + "-wal. Make a backup of it with 'pith gateway backup', and restore that.");
        }
    }

    private static void verifyAndMigrate(Database database, Path file, DatabaseDraft draft) {
        boolean isSound;
        try {
            isSound = database.read(
                            sql -> sql.list("PRAGMA integrity_check(1)", row -> row.getString("integrity_check")))
                    .equals(List.of("ok"));
        } catch (StoreException e) {
            isSound = false;
        }
        if (!isSound) {
            throw new StoreException(file + " is damaged or cut short. Copy it again, or restore another backup.");
        }
        try {
            Schema.versionOf(database);
            Schema.migrate(database);
        } catch (StoreException e) {
            throw new StoreException(
                    String.valueOf(e.getMessage()).replace(draft.file().toString(), file.toString()), e);
        }
    }

    private static boolean hasLog(Path file) {
        return Files.exists(Path.of(file + "-wal"));
    }

    private static Map<String, String> files(Sql sql) {
        Map<String, String> files = new TreeMap<>();
        sql.list(
                        "SELECT path, content FROM backup_file",
                        row -> Map.entry(row.getString("path"), row.getString("content")))
                .forEach(file -> files.put(file.getKey(), file.getValue()));
        return files;
    }

    private static void dropFiles(Sql sql) {
        sql.update("DELETE FROM backup_file");
    }
}
