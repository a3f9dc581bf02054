package dev.pith.bench.store;

import dev.pith.codec.frame.EncoderOptions;
import dev.pith.codec.frame.FrameEncoder;
import dev.pith.codec.frame.FrameException;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.codec.message.Ack;
import dev.pith.codec.message.ClockState;
import dev.pith.codec.message.Message;
import dev.pith.codec.message.Report;
import dev.pith.gateway.ingest.Incoming;
import dev.pith.gateway.ingest.Ingest;
import dev.pith.gateway.ingest.IngestLimits;
import dev.pith.gateway.ingest.Reply;
import dev.pith.gateway.store.Store;
import java.io.IOException;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One run of one stream, from the real encoder through the real ingest into a store, with no network between. */
final class Upload {
    static final String DEVICE = "bench";

    private static final int STREAM = 1;

    private final Ingest ingest;
    private final long run;
    private final FrameEncoder encoder;
    private final byte[] buffer;
    private final List<Message.Frame> waiting = new ArrayList<>();
    private long waitingBytes;
    private long waitingValues;
    private long frames;
    private long rowCount;

    Upload(Store store, long run, StreamSchema schema, EncoderOptions options) {
        ingest = new Ingest(store, IngestLimits.DEFAULT, InstantSource.system());
        this.run = run;
        encoder = new FrameEncoder(schema, Message.streamId(run, STREAM), options);
        buffer = new byte[encoder.maxFrameLength(options.maxRowsPerFrame())];
    }

    /** The most rows of so many channels that are sure to fit a message, as one frame. */
    static int maxRows(StreamSchema schema) {
        return Math.max(1, 4_096 / (schema.channels().size() + 1));
    }

    void add(Rows rows) throws IOException {
        byte[] frame = Arrays.copyOf(buffer, encoder.seal(rows, buffer, 0));
        int bytes = frame.length + Message.Frame.OVERHEAD_BYTES;
        int values = rows.size() * rows.schema().channels().size();
        if (waitingBytes + bytes > Message.MAX_PAYLOAD_BYTES || waitingValues + values > Message.MAX_VALUES / 8) {
            send(0);
        }
        waiting.add(new Message.Frame(STREAM, frame));
        waitingBytes += bytes;
        waitingValues += values;
        rowCount += rows.size();
    }

    /** Sends the rest and ends the run. */
    void finish() throws IOException {
        send(frames + waiting.size());
    }

    private void send(long totalFrames) throws IOException {
        Report report = new Report(1, totalFrames > 0 ? 1 : 0, ClockState.VERIFIED, 0, totalFrames, 0, rowCount, 0, 10);
        Message message = new Message(run, frames, report, waiting);
        List<Reply> replies = ingest.process(List.of(new Incoming(DEVICE, message.toBytes())));
        frames = message.end();
        try {
            if (replies.size() != 1 || Ack.parse(replies.get(0).payload()).next() != frames) {
                throw new IllegalStateException("Ingest did not take every frame");
            }
        } catch (FrameException e) {
            throw new IllegalStateException("Ingest sent a bad ack", e);
        }
        waiting.clear();
        waitingBytes = 0;
        waitingValues = 0;
    }
}
