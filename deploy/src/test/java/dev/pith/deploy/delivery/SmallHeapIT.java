package dev.pith.deploy.delivery;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.agent.recorder.Recorder;
import dev.pith.agent.recorder.StreamOptions;
import dev.pith.agent.recorder.StreamWriter;
import dev.pith.agent.spool.Spool;
import dev.pith.agent.spool.SpoolLimits;
import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.Coder;
import dev.pith.codec.frame.EncoderOptions;
import dev.pith.codec.frame.FrameEncoder;
import dev.pith.codec.frame.FrameException;
import dev.pith.codec.frame.Limits;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.codec.message.Ack;
import dev.pith.codec.message.ClockState;
import dev.pith.codec.message.Message;
import dev.pith.codec.message.Message.Frame;
import dev.pith.codec.message.Report;
import dev.pith.deploy.fixture.GatewayProcess;
import dev.pith.deploy.fixture.Running;
import dev.pith.deploy.fixture.WithPrograms;
import dev.pith.io.mqtt.Broker;
import dev.pith.io.mqtt.BrokerUrl;
import dev.pith.io.mqtt.LinkOptions;
import dev.pith.io.mqtt.MqttLink;
import dev.pith.io.mqtt.Publication;
import dev.pith.io.mqtt.Topics;
import dev.pith.testing.Await;
import dev.pith.testing.Loopback;
import dev.pith.testing.Mosquitto;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Both programs end at once if they run out of memory, so to get through these is to have stayed within the heap. */
@Tag("system")
class SmallHeapIT extends WithPrograms {
    private static final long RUN = 1;
    private static final int STREAM = 1;
    private static final long STREAM_ID = Message.streamId(RUN, STREAM);

    /** One billion as a varint. */
    private static final byte[] BILLION = HexFormat.of().parseHex("8094ebdc03");

    private final BlockingQueue<Publication> acks = new LinkedBlockingQueue<>();

    @Test
    void aGatewayOf96MegabytesTakesTheLargestFramesAndRefusesWhatPassesTheLimits() throws Exception {
        try (Mosquitto broker = Mosquitto.start(folder)) {
            GatewayProcess gateway = gateway(broker);
            LinkOptions options = LinkOptions.named("test").subscribing(Topics.DEFAULT.ack("+"));
            try (MqttLink link = new MqttLink(Broker.at(BrokerUrl.parse(broker.url())), options, acks::add).start()) {
                publish(link, "oversize", new byte[1 << 20]);

                List<Frame> forged = framesThatClaimABillion();
                for (int device = 0; device < forged.size(); device++) {
                    send(link, "forger-" + device, forged.get(device));
                }
                for (int device = 0; device < forged.size(); device++) {
                    awaitAck();
                }
                for (int device = 0; device < forged.size(); device++) {
                    assertTrue(Status.count(gateway, "forger-" + device, "rows") <= 1, "a claim was believed");
                }

                // Each decoder takes several megabytes, so together these would not fit.
                for (int device = 0; device < 16; device++) {
                    int rows = device == 0 ? Limits.maxRowsPerFrame(Limits.MAX_CHANNELS) : 1;
                    send(link, "wide-" + device, zeros(Limits.MAX_CHANNELS, rows));
                    assertEquals(1, awaitAck().next());
                    assertEquals(rows, Status.count(gateway, "wide-" + device, "rows"));
                }
            }
            assertTrue(gateway.process().err().contains("was set aside"), gateway.process()::toString);
            assertEquals(0, Status.count(gateway, "oversize", "bytes"));
        }
    }

    @Test
    void anAgentOf16MegabytesDrainsAWeekThatIsTwiceAsLarge() throws Exception {
        int rows = (int) Duration.ofDays(7).toSeconds();
        Path state = folder.resolve("state");
        recordNoise(state, rows);
        assertTrue(Spool.survey(state).bytes() > 32 << 20);
        try (Mosquitto broker = Mosquitto.start(folder)) {
            GatewayProcess gateway = gateway(broker);
            ProcessBuilder command = programs.pithCommand(
                    "agent", "--broker", broker.url(), "--device", "pi", "--state", state, "--stdin", "none");
            Running agent = programs.start(withHeap(command, 16));
            agent.stdin().close();
            agent.expectExit(0);
            assertEquals(rows + 1, gateway.rows("pi", "wide").lines().count());
            assertEquals(0, Spool.survey(state).bytes());
        }
    }

    private GatewayProcess gateway(Mosquitto broker) throws IOException, InterruptedException {
        int port = Loopback.freePort();
        ProcessBuilder command =
                programs.pithCommand("gateway", "--data", "data", "--broker", broker.url(), "--http-port", port);
        return new GatewayProcess(programs, withHeap(command, 96), broker.url(), port);
    }

    private static ProcessBuilder withHeap(ProcessBuilder command, int megabytes) {
        command.environment().merge("PITH_JAVA_OPTS", " -Xmx" + megabytes + "m", String::concat);
        return command;
    }

    private static void send(MqttLink link, String device, Frame frame) throws InterruptedException {
        Report report = new Report(1, 2, ClockState.VERIFIED, 0, 0, 0, 0, 0, 10);
        publish(link, device, new Message(RUN, 0, report, List.of(frame)).toBytes());
    }

    private Ack awaitAck() throws InterruptedException, FrameException {
        Publication ack = acks.poll(2, TimeUnit.MINUTES);
        assertNotNull(ack, "no ack came");
        return Ack.parse(ack.payload());
    }

    private static void publish(MqttLink link, String device, byte[] payload) throws InterruptedException {
        Await.until("it is published", () -> link.publish(Publication.atLeastOnce(Topics.DEFAULT.up(device), payload)));
    }

    /** A tiny key frame with a billion put in each place in turn, and so in every count, under a good checksum. */
    private static List<Frame> framesThatClaimABillion() {
        List<Frame> frames = new ArrayList<>();
        byte[] honest = zeros(1, 1).bytes();
        for (int at = 1; at < honest.length - Integer.BYTES; at++) {
            ByteBuffer frame =
                    ByteBuffer.allocate(honest.length - 1 + BILLION.length).order(ByteOrder.LITTLE_ENDIAN);
            frame.put(honest, 0, at).put(BILLION).put(honest, at + 1, honest.length - Integer.BYTES - at - 1);
            CRC32C crc = new CRC32C();
            crc.update(ByteBuffer.allocate(16).order(ByteOrder.LITTLE_ENDIAN).putLong(0, STREAM_ID));
            crc.update(frame.array(), 0, frame.position());
            frames.add(new Frame(STREAM, frame.putInt((int) crc.getValue()).array()));
        }
        return frames;
    }

    private static Frame zeros(int channels, int count) {
        StreamSchema schema = schema(channels);
        Rows rows = new Rows(schema, count);
        rows.append(new long[count], 0, count);
        for (int channel = 0; channel < channels; channel++) {
            rows.setLongs(0, channel, new long[count], 0, count);
        }
        FrameEncoder encoder =
                new FrameEncoder(schema, STREAM_ID, EncoderOptions.defaults().withMaxRowsPerFrame(count));
        byte[] out = new byte[encoder.maxFrameLength(count)];
        return new Frame(STREAM, Arrays.copyOf(out, encoder.seal(rows, out, 0)));
    }

    private static void recordNoise(Path state, int rows) throws IOException {
        Random random = new Random(1);
        try (Recorder recorder = Recorder.open(state, SpoolLimits.DEFAULT)) {
            StreamWriter writer = recorder.stream(
                    schema(8), StreamOptions.ownTimes().withCoder(Coder.HUFFMAN).withRowsPerFrame(10));
            for (int row = 0; row < rows; row++) {
                for (int channel = 0; channel < 8; channel++) {
                    writer.setLong(channel, random.nextLong());
                }
                writer.append(1_780_000_000_000L + 1_000L * row);
                if (row % 2_000 == 0) {
                    recorder.flush();
                }
            }
        }
    }

    private static StreamSchema schema(int channels) {
        return new StreamSchema(
                "wide",
                TimeUnit.MILLISECONDS,
                IntStream.range(0, channels)
                        .mapToObj(channel -> Channel.ofInteger("c" + channel, ""))
                        .toList());
    }
}
