package dev.pith.tool.file;

import dev.pith.codec.file.PithFileWriter;
import dev.pith.codec.frame.EncoderOptions;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Codes batches into a {@code .pith} file on a thread of its own, while the caller fills the next. */
final class WriteBehind implements AutoCloseable {
    private static final int MAX_BATCHES = 4;

    private final ExecutorService thread = Executors.newSingleThreadExecutor();
    private final Deque<Future<Rows>> coding = new ArrayDeque<>();
    private final PithFileWriter<IOException> writer;
    private final StreamSchema schema;
    private final int batchRows;

    WriteBehind(OutputStream out, StreamSchema schema, EncoderOptions options) throws IOException {
        this.schema = schema;
        writer = new PithFileWriter<>(out::write, schema, options);
        batchRows = options.maxRowsPerFrame();
    }

    Rows newBatch() {
        return new Rows(schema, batchRows);
    }

    /** Takes a batch, and returns an empty one. */
    Rows exchange(Rows filled) throws IOException {
        coding.add(thread.submit(() -> {
            writer.write(filled);
            filled.clear();
            return filled;
        }));
        return coding.size() < MAX_BATCHES ? newBatch() : awaitOldest();
    }

    /** Ends the file, and returns its size in bytes. */
    long finish() throws IOException {
        while (!coding.isEmpty()) {
            awaitOldest();
        }
        return writer.finish();
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }

    private Rows awaitOldest() throws IOException {
        try {
            return coding.remove().get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof IOException cause) {
                throw cause;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        }
    }
}
