package dev.pith.tool.file;

import dev.pith.io.csv.CsvOptions;
import dev.pith.io.csv.reader.BatchSink;
import dev.pith.io.csv.reader.CsvReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;

/** The options of a command that reads CSV, and the way it opens the file. */
final class CsvInput {
    @Mixin
    private CsvOptions options;

    /** Shows progress while the file is surveyed. The caller must show the reader's summary. */
    CsvReader open(Path file, PrintWriter err, @Nullable BatchSink sink) throws IOException {
        try (ProgressBar progress = new ProgressBar(err, "Reading")) {
            return CsvReader.open(file, options, progress::show, sink);
        }
    }

    /** Likewise, for a command that keeps no times, so that a date which the file leaves open does no harm. */
    CsvReader openForItsPace(Path file, PrintWriter err) throws IOException {
        options.needOnlyThePace();
        return open(file, err, null);
    }
}
