package dev.pith.agent.recorder;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.agent.spool.FolderDisk;
import dev.pith.agent.spool.Place;
import dev.pith.agent.spool.Spool;
import dev.pith.agent.spool.SpoolLimits;
import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.FrameDecoder;
import dev.pith.codec.frame.FrameException;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.codec.message.Message;
import dev.pith.io.protocol.LeanFrames;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One stream for the topics under a wildcard, which become its channels as they first appear. */
class GrowingSchemaTest {
    @TempDir
    Path state;

    @ParameterizedTest
    @CsvSource({
        "in turn, 400, 400, 67",
        "in turn, 400, 1200, 67",
        "in turn, 400, 800, 20",
        "in turn, 40, 240, 4",
        "at random, 400, 1200, 67",
        "joining, 200, 2000, 40"
    })
    void topicsCostLessThanTheirMessagesAndEveryValueKeepsItsName(String order, int topics, int messages, int perFlush)
            throws IOException, FrameException {
        Random random = new Random(1);
        List<Channel> channels = new ArrayList<>();
        List<String> written = new ArrayList<>();
        long messageBytes = 0;
        try (Recorder recorder = Recorder.open(state, SpoolLimits.DEFAULT)) {
            StreamWriter writer = null;
            for (int i = 0; i < messages; i++) {
                int room = order.equals("in turn")
                        ? i % topics
                        : random.nextInt(order.equals("joining") ? 1 + i * topics / messages : topics);
                Channel channel = Channel.ofDouble("room" + room, "");
                if (!channels.contains(channel)) {
                    channels.add(channel);
                    StreamSchema schema = new StreamSchema("home", TimeUnit.MILLISECONDS, channels);
                    writer = writer != null ? writer : recorder.stream(schema, StreamOptions.ownTimes());
                    assertTrue(channels.size() == 1 || writer.grow(schema));
                }
                double value = (180 + room % 50 + random.nextInt(5)) / 10.0;
                long time = 150L * i + random.nextInt(150);
                writer.setDouble(channels.indexOf(channel), value);
                writer.append(time);
                written.add(time + " " + channel.name() + " " + value);
                messageBytes += ("home/" + channel.name() + "/temp" + value).length();
                if ((i + 1) % perFlush == 0) {
                    recorder.flush();
                }
            }
        }
        List<Message.Frame> frames = new ArrayList<>();
        List<String> read = decodeAll(frames);
        assertEquals(written, read);
        assertTrue(frames.stream().map(Message.Frame::stream).distinct().count() <= 1 + messages / perFlush);
        long linkBytes = frames.stream().mapToInt(LeanFrames.costs()).sum();
        assertTrue(linkBytes < messageBytes, linkBytes + " bytes for " + messageBytes);
    }

    private List<String> decodeAll(List<Message.Frame> frames) throws IOException, FrameException {
        Spool spool = new Spool(new FolderDisk(Spool.folderIn(state)), SpoolLimits.DEFAULT, 0, 0);
        var run = spool.undelivered();
        for (Place at = Place.START; at.index() < run.endIndex(); ) {
            var stretch = spool.read(run, at, Message.MAX_PAYLOAD_BYTES, frame -> frame.bytes().length);
            frames.addAll(stretch.frames());
            at = stretch.end();
        }
        spool.close();
        Map<Integer, FrameDecoder> decoders = new HashMap<>();
        List<String> read = new ArrayList<>();
        Rows rows = new Rows();
        for (Message.Frame frame : frames) {
            decoders.computeIfAbsent(frame.stream(), number -> new FrameDecoder(Message.streamId(run.id(), number)))
                    .decode(frame.bytes(), 0, frame.bytes().length, rows);
            List<Channel> listed = rows.schema().channels();
            for (int row = 0; row < rows.size(); row++) {
                for (int channel = 0; channel < listed.size(); channel++) {
                    if (!rows.isMissing(row, channel)) {
                        read.add(
                                rows.time(row) + " " + listed.get(channel).name() + " " + rows.getDouble(row, channel));
                    }
                }
            }
        }
        return read;
    }
}
