package dev.pith.bench.link;

import dev.pith.agent.health.Health;
import dev.pith.agent.health.Vitals;
import dev.pith.agent.pace.DataPlan;
import dev.pith.agent.recorder.Recorder;
import dev.pith.agent.recorder.StreamOptions;
import dev.pith.agent.recorder.StreamWriter;
import dev.pith.agent.sampling.InputStatus;
import dev.pith.agent.sensor.board.Board;
import dev.pith.agent.spool.FolderDisk;
import dev.pith.agent.spool.SpoolLimits;
import dev.pith.agent.uplink.Inbox;
import dev.pith.agent.uplink.Uplink;
import dev.pith.bench.data.Recording;
import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.FrameException;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.io.mqtt.Broker;
import dev.pith.io.mqtt.LinkOptions;
import dev.pith.io.mqtt.Publication;
import dev.pith.io.mqtt.Topics;
import dev.pith.io.protocol.UpMessage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;

/** The agent's recorder, spool, uplink and health stream. */
final class PithSender implements RowSender {
    private static final InputStatus INPUT = new InputStatus("sensor", InputStatus.State.OK, 0, 0, 0, "");

    final CountingDisk disk;

    private final Inbox inbox = new Inbox(() -> {});
    private final Recording data;
    private final int channels;
    private final int periodSeconds;
    private final DataPlan plan;
    private final Vitals vitals;

    /** With no channels, the device is idle. With an interval of zero, it sends at each flush, which is every 10 s. */
    PithSender(Path folder, Recording data, int channels, int periodSeconds, Duration sendInterval) throws IOException {
        this.disk = new CountingDisk(new FolderDisk(Files.createTempDirectory(folder, "spool")), true);
        this.vitals = new Vitals(Board.local(), folder);
        this.data = data;
        this.channels = channels;
        this.periodSeconds = periodSeconds;
        this.plan = new DataPlan(sendInterval, 0, 1, false);
    }

    @Override
    public SteppedLink connect(Broker broker) throws InterruptedException {
        LinkOptions options = LinkOptions.named(DEVICE).subscribing(Topics.DEFAULT.ack(DEVICE));
        return new SteppedLink(broker, options, inbox, PithSender::asksForAck);
    }

    @Override
    public void send(SteppedLink link, int seconds) throws IOException, InterruptedException {
        try (Recorder recorder = new Recorder(disk, SpoolLimits.DEFAULT, link.clocks, 1, new Random())) {
            Uplink uplink = recorder.uplink(link, inbox, Topics.DEFAULT.up(DEVICE), plan);
            Health health = new Health(recorder, List.of(INPUT.name()), vitals, link.clocks.monotonicNanos());
            StreamWriter sensor = recorder.stream(schema(), StreamOptions.sampled());
            for (int second = 0; second < seconds; second++) {
                long nowNanos = link.clocks.monotonicNanos();
                if (channels > 0 && second % periodSeconds == 0) {
                    appendRow(sensor, second % data.rows(), nowNanos);
                }
                health.step(nowNanos, recorder.status(uplink), List.of(INPUT));
                step(recorder, uplink, link);
            }
            // The last ack shows that the gateway has decoded and stored every frame that was counted.
            recorder.setWaiting(true);
            while (!recorder.flush() || !recorder.isDelivered()) {
                step(recorder, uplink, link);
            }
        }
    }

    private static void step(Recorder recorder, Uplink uplink, SteppedLink link)
            throws IOException, InterruptedException {
        link.nextSecond();
        recorder.step();
        uplink.step(link.clocks.monotonicNanos());
        String problem = recorder.status(uplink).problem();
        if (problem != null) {
            throw new IOException(problem);
        }
    }

    private StreamSchema schema() {
        List<String> names = data.channelNames().subList(0, Math.max(1, channels));
        return new StreamSchema(
                INPUT.name(),
                TimeUnit.MILLISECONDS,
                names.stream().map(name -> Channel.ofDouble(name, "")).toList());
    }

    private void appendRow(StreamWriter sensor, int row, long nowNanos) {
        for (int channel = 0; channel < channels; channel++) {
            if (!data.isMissing(row, channel)) {
                sensor.setDouble(channel, data.values(channel)[row]);
            }
        }
        sensor.append(nowNanos);
    }

    private static boolean asksForAck(Publication publication) {
        try {
            return UpMessage.parseUnplaced(publication.payload()).asksForAck();
        } catch (FrameException e) {
            throw new IllegalStateException("The uplink sent a bad message", e);
        }
    }
}
