package dev.pith.bench.suite;

import dev.pith.agent.recorder.Recorder;
import dev.pith.agent.recorder.StreamOptions;
import dev.pith.agent.recorder.StreamWriter;
import dev.pith.agent.spool.SpoolLimits;
import dev.pith.bench.data.Recording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The agent's own path from rows to the disk: frames of ten rows are sealed, appended to a spool and synced. */
public final class SpoolSuite {
    private static final int ROWS_PER_FRAME = 10;

    private SpoolSuite() {}

    /**
     * A pass is one flush.
     *
     * @param folder on the disk to be measured. Whoever made it removes it
     * @param framesPerSync 1 shows what a sync costs, and many what appending costs
     */
    public record Flush(String folder, int framesPerSync) implements Task {
        @Override
        public String unit() {
            return "frames";
        }

        @Override
        public boolean waitsForDisk() {
            return true;
        }

        @Override
        public Workload prepare(Fixtures fixtures) throws IOException {
            Path state = Files.createTempDirectory(Path.of(folder), "state-");
            Recorder recorder = fixtures.keep(Recorder.open(state, SpoolLimits.DEFAULT));
            Feed feed = new Feed(recorder, fixtures.recording());
            return new Workload(() -> feed.flush(framesPerSync * ROWS_PER_FRAME), framesPerSync, framesPerSync, 0);
        }
    }

    /** Goes round and round a recording that has no gaps, a row a second. */
    private static final class Feed {
        private final Recorder recorder;
        private final Recording source;
        private final StreamWriter writer;
        private long rows;

        Feed(Recorder recorder, Recording source) {
            this.recorder = recorder;
            this.source = source;
            this.writer =
                    recorder.stream(source.schema(), StreamOptions.ownTimes().withRowsPerFrame(ROWS_PER_FRAME));
        }

        long flush(int count) throws IOException {
            for (long end = rows + count; rows < end; rows++) {
                for (int channel = 0; channel < source.channels(); channel++) {
                    writer.setDouble(channel, source.values(channel)[(int) (rows % source.rows())]);
                }
                writer.append(source.times()[0] + 1000 * rows);
            }
            if (!recorder.flush()) {
                throw new IOException("The spool beside the report cannot be written. Free some space on that disk.");
            }
            return rows;
        }
    }
}
