package dev.pith.bench.fleet;

import dev.pith.bench.data.Recording;
import dev.pith.bench.data.SimulatedSignals;
import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.EncoderOptions;
import dev.pith.codec.frame.FrameDecoder;
import dev.pith.codec.frame.FrameEncoder;
import dev.pith.codec.frame.FrameException;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.codec.message.Message;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;

/**
 * One run of an agent: a simulated signal, its health, and the frames that the encoder makes of both. They are made
 * beforehand, so that the machine is the gateway's while it is measured. Several devices may play one run.
 */
final class EncodedRun {
    // Even numbers, as for sampled streams.
    static final int READINGS = 0;
    private static final int HEALTH = 2;

    /** That of a Pi with one input. */
    private static final StreamSchema HEALTH_SCHEMA = new StreamSchema(
            "health",
            TimeUnit.MILLISECONDS,
            List.of(
                    Channel.ofInteger("backlog", "B"),
                    Channel.ofInteger("rows_dropped", ""),
                    Channel.ofInteger("bytes_sent", "B"),
                    Channel.ofInteger("weather.state", ""),
                    Channel.ofInteger("weather.errors", ""),
                    Channel.ofInteger("weather.missed", ""),
                    Channel.ofInteger("disk_free", "MB"),
                    Channel.ofInteger("under_voltage", ""),
                    Channel.ofInteger("throttled", "")));

    private static final long HEALTH_MILLIS = TimeUnit.MINUTES.toMillis(1);

    /** An agent starts a spool file, and a segment with it, at least every six hours. */
    private static final int HEALTH_SEGMENT_ROWS = 360;

    private final DeviceLoad traffic;
    private final int seed;
    private final int backlogFlushes;
    private final long startMillis;
    private final long run;
    private final List<Message.Frame> frames = new ArrayList<>();
    private final List<Long> rowsBefore = new ArrayList<>(List.of(0L));
    private final int[] placeAfter;

    /** The rows of the first {@code backlogFlushes} flushes end at {@code nowMillis}, and the others follow. */
    EncodedRun(DeviceLoad traffic, int seed, int backlogFlushes, int laterFlushes, long nowMillis) {
        this.traffic = traffic;
        this.seed = seed;
        this.backlogFlushes = backlogFlushes;
        this.placeAfter = new int[backlogFlushes + laterFlushes + 1];
        this.startMillis = nowMillis - backlogFlushes * traffic.interval().toMillis();
        this.run = new SplittableRandom(seed).nextLong() & Message.MAX_RUN;
        encode(signal());
    }

    long run() {
        return run;
    }

    int backlogFlushes() {
        return backlogFlushes;
    }

    int flushes() {
        return placeAfter.length - 1;
    }

    List<Message.Frame> frames() {
        return frames;
    }

    /** The number of frames that so many flushes seal. */
    int placeAfter(int flushes) {
        return placeAfter[flushes];
    }

    long rowsBefore(int place) {
        return rowsBefore.get(place);
    }

    /** The readings. They are worked out again at each call, since a fleet's signals are too large to keep. */
    Recording signal() {
        Recording signal = SimulatedSignals.weather(traffic.channels(), flushes() * traffic.rowsPerFrame(), seed);
        Arrays.setAll(
                signal.times(), row -> startMillis + row * traffic.interval().toMillis() / traffic.rowsPerFrame());
        return signal;
    }

    /** Decodes every frame, as a gateway must. */
    void decode(Rows scratch) throws IOException {
        FrameDecoder readings = new FrameDecoder(Message.streamId(run, READINGS));
        FrameDecoder health = new FrameDecoder(Message.streamId(run, HEALTH));
        try {
            for (Message.Frame frame : frames) {
                (frame.stream() == HEALTH ? health : readings).decode(frame.bytes(), 0, frame.bytes().length, scratch);
            }
        } catch (FrameException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private void encode(Recording signal) {
        EncoderOptions options = EncoderOptions.defaults().withCoder(traffic.coder());
        int count = traffic.rowsPerFrame();
        int healthRows = (int) (traffic.sendInterval().toMillis() / HEALTH_MILLIS) + 2;
        Sealer readings = new Sealer(READINGS, new Rows(signal.schema(), count), options, count);
        Sealer health = new Sealer(
                HEALTH, new Rows(HEALTH_SCHEMA, healthRows), options.withSegmentRows(HEALTH_SEGMENT_ROWS), healthRows);
        Random random = new Random(seed);
        long healthMillis = startMillis;
        long bytesSent = 0;
        for (int flush = 1; flush <= flushes(); flush++) {
            int first = (flush - 1) * count;
            readings.rows.append(signal.times(), first, count);
            for (int channel = 0; channel < signal.channels(); channel++) {
                readings.rows.setDoubles(0, channel, signal.values(channel), first, count);
            }
            bytesSent += readings.seal();
            for (; healthMillis <= signal.times()[first + count - 1]; healthMillis += HEALTH_MILLIS) {
                int row = health.rows.append(healthMillis);
                long[] values = {random.nextInt(2_000), 0, bytesSent, 0, 0, 0, 27_000, 0, 0};
                for (int channel = 0; channel < values.length; channel++) {
                    health.rows.setLong(row, channel, values[channel]);
                }
            }
            // A send takes the health along.
            if ((flush - backlogFlushes) % traffic.flushesPerMessage() == 0 && health.rows.size() > 0) {
                bytesSent += health.seal();
            }
            placeAfter[flush] = frames.size();
        }
    }

    /** One stream's open frame. */
    private final class Sealer {
        final Rows rows;
        private final int stream;
        private final FrameEncoder encoder;
        private final byte[] out;

        Sealer(int stream, Rows rows, EncoderOptions options, int maxRows) {
            this.stream = stream;
            this.rows = rows;
            this.encoder = new FrameEncoder(
                    rows.schema(), Message.streamId(run, stream), options.withMaxRowsPerFrame(maxRows));
            this.out = new byte[encoder.maxFrameLength(maxRows)];
        }

        /** Adds the frame to the run, and returns its length. */
        int seal() {
            rowsBefore.add(rowsBefore(frames.size()) + rows.size());
            int length = encoder.seal(rows, out, 0);
            frames.add(new Message.Frame(stream, Arrays.copyOf(out, length)));
            rows.clear();
            return length;
        }
    }
}
