package dev.pith.gateway.store;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import dev.pith.gateway.query.StoreException;
import dev.pith.io.disk.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** A SQLite file in the making, which only its owner may read. Closing deletes it, unless it has been moved. */
record DatabaseDraft(Path file) implements AutoCloseable {
    static DatabaseDraft in(Path folder) throws IOException {
        DatabaseDraft draft = new DatabaseDraft(Files.createTempFile(folder, ".pith-", ".part"));
        draft.parts().forEach(path -> path.toFile().deleteOnExit()); // Ctrl-C runs no finally block.
        return draft;
    }

    /** No connection to it may be open. */
    void moveTo(Path target) throws IOException {
        Path folder = Objects.requireNonNull(target.toAbsolutePath().getParent());
        // Closing the last connection moves the log into the file, and says nothing if the disk has no room.
        if (Files.exists(Path.of(file + "-wal"))) {
            throw new StoreException(target + " could not be finished. Free some space in " + folder + ".");
        }
        Files.move(file, target, ATOMIC_MOVE);
        Folders.sync(folder);
    }

    @Override
    public void close() throws IOException {
        for (Path path : parts()) {
            Files.deleteIfExists(path);
        }
    }

    private List<Path> parts() {
        return List.of(file, Path.of(file + "-wal"), Path.of(file + "-shm"));
    }
}
