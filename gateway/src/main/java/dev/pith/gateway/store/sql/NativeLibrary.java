package dev.pith.gateway.store.sql;

import dev.pith.gateway.query.StoreException;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.sqlite.SQLiteJDBCLoader;

/**
 * Loads SQLite. Its driver unpacks a library of a megabyte and deletes it only at an orderly exit, so each crash would
 * leave one behind. Here it goes as soon as it is loaded.
 */
final class NativeLibrary {
    private static final String FOLDER_PROPERTY = "org.sqlite.tmpdir";

    private static boolean loaded;

    private NativeLibrary() {}

    static synchronized void load() {
        if (loaded) {
            return;
        }
        String parent = System.getProperty(FOLDER_PROPERTY, System.getProperty("java.io.tmpdir"));
        try {
            File folder =
                    Files.createTempDirectory(Path.of(parent), "pith-sqlite-").toFile();
            try {
                System.setProperty(FOLDER_PROPERTY, folder.toString());
                loaded = SQLiteJDBCLoader.initialize();
            } finally {
                System.setProperty(FOLDER_PROPERTY, parent);
                for (File file : Objects.requireNonNullElse(folder.listFiles(), new File[0])) {
                    file.delete();
                }
                folder.delete();
            }
        } catch (Exception e) {
            throw new StoreException(
                    "Cannot load SQLite by way of " + parent + ", which may be full, read-only or mounted noexec."
                            + " Name another folder with JAVA_TOOL_OPTIONS=-D" + FOLDER_PROPERTY + "=DIR.",
                    e);
        }
    }
}
