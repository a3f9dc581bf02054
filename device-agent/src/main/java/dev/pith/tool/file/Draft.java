package dev.pith.tool.file;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.io.csv.reader.BatchSink;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ParameterException;

/**
 * A temporary {@code .pith} file, coded while the input is still being checked. A draft that fails is just dropped: the
 * caller then reads the input again, and reports whatever goes wrong that time.
 */
final class Draft implements BatchSink, Closeable {
    /** Starts a file for rows of a schema. */
    interface Format {
        WriteBehind open(OutputStream out, StreamSchema schema) throws IOException;
    }

    private final Format format;
    private @Nullable FileChannel file;
    private @Nullable WriteBehind writer;

    Draft(Format format) {
        this.format = format;
    }

    @Override
    public @Nullable Rows begin(StreamSchema schema) {
        try {
            file = FileChannel.open(Files.createTempFile("pith-", ".pith"), READ, WRITE, DELETE_ON_CLOSE);
            writer = format.open(Channels.newOutputStream(file), schema);
            return writer.newBatch();
        } catch (IOException | ParameterException e) {
            return null;
        }
    }

    @Override
    public @Nullable Rows exchange(Rows filled) {
        try {
            return Objects.requireNonNull(writer).exchange(filled);
        } catch (IOException e) {
            return null;
        }
    }

    /** Once it has had every row: the whole file, or null if that could not be written. */
    @Nullable
    InputStream finish() {
        try {
            Objects.requireNonNull(writer).finish();
            return Channels.newInputStream(Objects.requireNonNull(file).position(0));
        } catch (IOException e) {
            return null;
        }
    }

    @Override
    public void close() throws IOException {
        if (writer != null) {
            writer.close();
        }
        if (file != null) {
            file.close();
        }
    }
}
