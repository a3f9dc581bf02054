package dev.pith.tool.file;

import dev.pith.codec.frame.Coder;
import dev.pith.codec.frame.EncoderOptions;
import dev.pith.codec.frame.Limits;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.io.cli.OutputFile;
import dev.pith.io.csv.reader.CsvReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "compress",
        description = "Compress a log of readings: CSV, JSON, line protocol, NMEA or name:value.",
        sortOptions = false,
        abbreviateSynopsis = true)
final class CompressCommand implements Callable<Integer> {
    private static final int DEFAULT_ROWS_PER_FRAME = 4096;

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "IN.csv", description = "The readings, or - for standard input.")
    private Path input;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT.pith",
            required = true,
            description = "The file to write (required), or - for standard output.")
    private Path output;

    @Option(
            names = "--coder",
            paramLabel = "CODER",
            description = "arithmetic (the default) for the fewest bytes, or huffman for speed.")
    private Coder coder = Coder.ARITHMETIC;

    @Option(
            names = "--rows-per-frame",
            paramLabel = "N",
            description =
                    "The rows in each frame, as an agent would send them. Default: " + DEFAULT_ROWS_PER_FRAME + ".")
    private @Nullable Integer rowsPerFrame;

    @Option(names = "--independent", description = "Make every frame decode on its own, at a cost in bytes.")
    private boolean independent;

    @Mixin
    private MaxErrors maxErrors;

    @Mixin
    private CsvInput csvInput;

    @Override
    public Integer call() throws IOException {
        checkRowsPerFrame(1);
        OutputFile.check(output, input);
        PrintWriter err = spec.commandLine().getErr();
        try (Draft draft = new Draft(this::startFile);
                CsvReader csv = csvInput.open(input, err, draft)) {
            err.println(csv.summary());
            err.flush();
            AtomicLong bytes = new AtomicLong();
            OutputFile.write(output, out -> {
                InputStream coded = csv.hasDelivered() ? draft.finish() : null;
                if (coded == null) {
                    draft.close();
                }
                bytes.set(coded != null ? coded.transferTo(out) : compress(csv, out, err));
            });
            if (bytes.get() > 0) {
                err.println(String.format(Locale.ROOT, "%,d rows in %,d bytes.", csv.rowCount(), bytes.get()));
            }
        }
        return 0;
    }

    private long compress(CsvReader csv, OutputStream out, PrintWriter err) throws IOException {
        long rowCount = 0;
        try (WriteBehind writer = startFile(out, csv.schema());
                ProgressBar progress = new ProgressBar(err, "Compressing")) {
            for (Rows rows = writer.newBatch(); csv.read(rows); rows = writer.exchange(rows)) {
                rowCount += rows.size();
                progress.show((double) rowCount / csv.rowCount());
            }
            return writer.finish();
        }
    }

    private WriteBehind startFile(OutputStream out, StreamSchema schema) throws IOException {
        return new WriteBehind(
                out,
                maxErrors.applyTo(schema, spec.commandLine()),
                encoderOptions(schema.channels().size()));
    }

    static EncoderOptions defaultOptions(int channels) {
        return EncoderOptions.defaults()
                .withCoder(Coder.ARITHMETIC)
                .withMaxRowsPerFrame(Math.min(DEFAULT_ROWS_PER_FRAME, Limits.maxRowsPerFrame(channels)));
    }

    private EncoderOptions encoderOptions(int channels) {
        checkRowsPerFrame(channels);
        EncoderOptions options = defaultOptions(channels).withCoder(coder);
        options = rowsPerFrame != null ? options.withMaxRowsPerFrame(rowsPerFrame) : options;
        return independent ? options.withIndependentFrames() : options;
    }

    private void checkRowsPerFrame(int channels) {
        int most = Limits.maxRowsPerFrame(channels);
        if (rowsPerFrame != null && (rowsPerFrame < 1 || rowsPerFrame > most)) {
            throw new ParameterException(
                    spec.commandLine(),
                    "A frame of this file cannot hold " + rowsPerFrame + " rows. Give --rows-per-frame 1 to " + most
                            + ".");
        }
    }
}
