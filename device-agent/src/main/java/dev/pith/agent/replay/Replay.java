package dev.pith.agent.replay;

import dev.pith.agent.recorder.Delivery;
import dev.pith.agent.recorder.Recorder;
import dev.pith.agent.recorder.StreamOptions;
import dev.pith.agent.recorder.StreamWriter;
import dev.pith.agent.spool.ResumePoint;
import dev.pith.codec.frame.Rows;
import dev.pith.io.cli.UserException;
import dev.pith.io.csv.CsvOptions;
import dev.pith.io.csv.reader.CsvReader;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends CSV files, each as the stream that is named after it. The spool stores with each frame how many of the file's
 * rows it has taken, and a hash of them. So a replay that was killed, or whose file has grown, goes on at the first row
 * that the spool never had.
 */
public final class Replay implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(Replay.class);
    private static final int BATCH_ROWS = 256;

    private final List<CsvReader> files = new ArrayList<>();

    private Replay() {}

    static Replay open(List<Path> paths, CsvOptions options) throws IOException {
        Replay replay = new Replay();
        try {
            for (Path path : paths) {
                replay.add(CsvReader.open(path, options, share -> {}));
            }
            return replay;
        } catch (IOException | RuntimeException e) {
            replay.close();
            throw e;
        }
    }

    List<String> streamNames() {
        return files.stream().map(file -> file.schema().name()).toList();
    }

    /**
     * Records the rows that are new to the spool, and returns once the gateway has acknowledged every row.
     *
     * @param recorder with a spool that waits when it is full, since any other would drop rows
     */
    public void send(Recorder recorder, Delivery delivery, StreamOptions options)
            throws IOException, InterruptedException {
        record(recorder, options);
        delivery.awaitAcknowledged();
        LOG.info(
                "The gateway has acknowledged all {} rows. This run sent {} bytes.",
                files.stream().mapToLong(CsvReader::rowCount).sum(),
                delivery.status().bytesSent());
    }

    void record(Recorder recorder, StreamOptions options) throws IOException {
        for (CsvReader file : files) {
            ResumePoint point = recorder.resumePoint(file.schema().name());
            passRecorded(file, point);
            try (StreamWriter writer = recorder.stream(file.schema(), options.resumingAt(point))) {
                Rows rows = new Rows(file.schema(), BATCH_ROWS);
                while (file.read(rows)) {
                    writer.append(rows);
                }
            }
        }
    }

    @Override
    public void close() throws IOException {
        for (CsvReader file : files) {
            file.close();
        }
    }

    private void add(CsvReader file) {
        String stream = file.schema().name();
        boolean taken = streamNames().contains(stream);
        files.add(file);
        if (taken) {
            throw new UserException("Two files would both be sent as the stream " + stream + ". Rename one.");
        }
        LOG.info("{}", file.summary());
    }

    /** Reads up to the point, and checks that these are the rows that were recorded. */
    private static void passRecorded(CsvReader file, ResumePoint point) throws IOException {
        Rows rows = new Rows(file.schema(), BATCH_ROWS);
        ResumePoint passed = ResumePoint.START;
        while (passed.rows() < point.rows() && file.read(rows, point.rows() - passed.rows())) {
            passed = passed.plus(rows, 0, rows.size());
        }
        String stream = file.schema().name();
        if (!passed.equals(point)) {
            throw new UserException("This state folder has sent " + point.rows() + " rows as the stream " + stream
                    + ", and the file does not begin with them: it was changed, or is read with other options."
                    + " To send it whole, rename it for a new stream, or give a new --state folder to add it to"
                    + " this stream. A table with a line for each sensor that was sent line by line goes on with"
                    + " --no-pivot.");
        }
        if (point.rows() > 0) {
            LOG.info("Stream {} goes on after row {} of {}.", stream, point.rows(), file.rowCount());
        }
    }
}
