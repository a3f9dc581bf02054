package dev.pith.gateway.ingest;

import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.EncoderOptions;
import dev.pith.codec.frame.FrameEncoder;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.codec.message.ClockState;
import dev.pith.codec.message.Message;
import dev.pith.codec.message.Message.Frame;
import dev.pith.codec.message.Report;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** The least that a device must do, so that a test can then do it wrong. */
final class Agent {
    static final long RUN = 77;

    final String name;

    private final Map<Integer, FrameEncoder> encoders = new HashMap<>();
    private long frames;
    private long rows;

    Agent(String name) {
        this.name = name;
    }

    /** So many rows of a stream, whose value counts the device's rows. */
    Rows rows(int stream, int count) {
        StreamSchema schema =
                new StreamSchema("s" + stream, TimeUnit.MILLISECONDS, List.of(Channel.ofInteger("n", "")));
        Rows batch = new Rows(schema, count);
        for (int row = 0; row < count; row++, rows++) {
            batch.setLong(batch.append(1_780_000_000_000L + rows), 0, rows);
        }
        return batch;
    }

    Frame frame(int stream, int count) {
        return seal(stream, rows(stream, count));
    }

    Frame seal(int stream, Rows batch) {
        FrameEncoder encoder = encoders.computeIfAbsent(
                stream,
                number -> new FrameEncoder(
                        batch.schema(),
                        Message.streamId(RUN, number),
                        EncoderOptions.defaults().withMaxRowsPerFrame(batch.size())));
        byte[] out = new byte[encoder.maxFrameLength(batch.size())];
        return new Frame(stream, Arrays.copyOf(out, encoder.seal(batch, out, 0)));
    }

    /** The run's next message, which asks for an ack. */
    Incoming message(Frame... next) {
        Report report = new Report(1, 2, ClockState.VERIFIED, 0, 0, 0, rows, 0, 10);
        Message message = new Message(RUN, frames, report, List.of(next));
        frames = message.end();
        return new Incoming(name, message.toBytes());
    }
}
