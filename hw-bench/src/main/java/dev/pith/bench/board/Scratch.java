package dev.pith.bench.board;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A temporary folder for child processes to work in. Ctrl-C ends those processes, and removes the folder too. */
public final class Scratch implements Closeable {
    private final Path folder;
    private final Thread onSignal = new Thread(this::abandon);

    private Scratch(Path folder) {
        this.folder = folder;
    }

    public static Scratch in(Path parent) throws IOException {
        Scratch scratch = new Scratch(Files.createTempDirectory(parent, "pith-bench-"));
        Runtime.getRuntime().addShutdownHook(scratch.onSignal);
        return scratch;
    }

    public static Scratch inTemporaryFolder() throws IOException {
        return in(Path.of(System.getProperty("java.io.tmpdir")));
    }

    public Path folder() {
        return folder;
    }

    /** After a signal this never returns, since a child that the signal ended is no failure to report. */
    @Override
    public void close() {
        delete(folder.toFile());
        try {
            Runtime.getRuntime().removeShutdownHook(onSignal);
        } catch (IllegalStateException shuttingDown) {
            try {
                Thread.currentThread().join();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private void abandon() {
        List<ProcessHandle> children = ProcessHandle.current().children().toList();
        children.forEach(ProcessHandle::destroyForcibly);
        children.forEach(child -> child.onExit().join());
        delete(folder.toFile());
    }

    /** Two threads may be at this at once, so a file that has gone is no error. */
    private static void delete(File file) {
        File[] inside = Files.isSymbolicLink(file.toPath()) ? null : file.listFiles();
        for (File each : inside == null ? new File[0] : inside) {
            delete(each);
        }
        file.delete();
    }
}
