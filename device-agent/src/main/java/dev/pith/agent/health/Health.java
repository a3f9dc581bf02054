package dev.pith.agent.health;

import dev.pith.agent.recorder.DeliveryStatus;
import dev.pith.agent.recorder.HeapBudget;
import dev.pith.agent.recorder.Recorder;
import dev.pith.agent.recorder.StreamOptions;
import dev.pith.agent.recorder.StreamWriter;
import dev.pith.agent.sampling.InputStatus;
import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.StreamSchema;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * The agent's own stream. Its rows ride along with the flushes of other streams, and cause a message of their own only
 * every few hours, or when an input fails or recovers.
 */
public final class Health {
    public static final String STREAM = "health";
    static final Duration PERIOD = Duration.ofMinutes(1);

    /** However an input flaps, its news costs no more than one message in this time. */
    static final Duration NEWS_GAP = Duration.ofMinutes(15);

    public static final Duration FLUSH_INTERVAL = Duration.ofHours(3);

    private static final StreamOptions OPTIONS = StreamOptions.sampled().withFlushInterval(FLUSH_INTERVAL);

    private final Recorder recorder;
    private final Vitals vitals;
    private final StreamSchema schema;
    private final boolean[] reportedTrouble;
    private StreamWriter writer;
    private long rowDueNanos;
    private long newsDueNanos;

    public Health(Recorder recorder, List<String> inputs, Vitals vitals, long nowNanos) {
        List<Channel> channels = new ArrayList<>(List.of(
                Channel.ofInteger("backlog", "B"),
                Channel.ofInteger("rows_dropped", ""),
                Channel.ofInteger("bytes_sent", "B")));
        for (String input : inputs) {
            Stream.of(".state", ".errors", ".missed")
                    .forEach(what -> channels.add(Channel.ofInteger(input + what, "")));
        }
        channels.addAll(vitals.channels());
        this.recorder = recorder;
        this.vitals = vitals;
        this.schema = new StreamSchema(STREAM, TimeUnit.MILLISECONDS, channels);
        this.reportedTrouble = new boolean[inputs.size()];
        this.writer = recorder.ownStream(schema, OPTIONS);
        this.rowDueNanos = nowNanos;
        this.newsDueNanos = nowNanos;
    }

    /** The most heap that the stream can take: three channels for each input, and a dozen for the device. */
    public static long heapBytes(int inputs) {
        return HeapBudget.bytesOf(3 * inputs + 12, OPTIONS);
    }

    /** Records a row if one is due. */
    public void step(long nowNanos, DeliveryStatus delivery, List<InputStatus> inputs) {
        vitals.watch();
        if (nowNanos - newsDueNanos >= 0 && takeNews(inputs)) {
            record(nowNanos, delivery, inputs);
            writer.close(); // This seals the frame, which then goes out although no other stream may be flushing.
            writer = recorder.ownStream(schema, OPTIONS);
            newsDueNanos = nowNanos + NEWS_GAP.toNanos();
            rowDueNanos = nowNanos + PERIOD.toNanos();
        } else if (nowNanos - rowDueNanos >= 0) {
            // Times on a regular grid cost next to nothing to send.
            long tickNanos = nowNanos - (nowNanos - rowDueNanos) % PERIOD.toNanos();
            record(tickNanos, delivery, inputs);
            rowDueNanos = tickNanos + PERIOD.toNanos();
        }
    }

    /** Ends the stream with a row of the present. */
    void end(long nowNanos, DeliveryStatus delivery, List<InputStatus> inputs) {
        record(nowNanos, delivery, inputs);
        writer.close();
    }

    private boolean takeNews(List<InputStatus> inputs) {
        boolean news = false;
        for (int i = 0; i < reportedTrouble.length; i++) {
            boolean trouble = inputs.get(i).state().isTrouble();
            news |= trouble != reportedTrouble[i];
            reportedTrouble[i] = trouble;
        }
        return news;
    }

    private void record(long timeNanos, DeliveryStatus delivery, List<InputStatus> inputs) {
        int channel = 0;
        writer.setLong(channel++, delivery.backlogBytes());
        writer.setLong(channel++, delivery.rowsDropped());
        writer.setLong(channel++, delivery.bytesSent());
        for (InputStatus input : inputs) {
            writer.setLong(channel++, input.state().code());
            writer.setLong(channel++, input.errors());
            writer.setLong(channel++, input.missed());
        }
        vitals.set(writer, channel);
        writer.append(timeNanos);
    }
}
