package dev.pith.io.protocol;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.EncoderOptions;
import dev.pith.codec.frame.FrameEncoder;
import dev.pith.codec.frame.FrameException;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.codec.message.Ack;
import dev.pith.codec.message.Message;
import dev.pith.io.protocol.UpMessage.Expected;
import dev.pith.io.protocol.UpMessage.Form;
import dev.pith.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LeanMessageTest {
    private static final Expected THERE = new Expected(Samples.RUN, Samples.FIRST);

    /** The manual's examples are the samples that later releases must read. */
    @Test
    void theBytesAreThoseInTheManual() throws IOException, FrameException {
        String manual =
                Files.readString(Needs.root().resolve("docs/messages.md")).replace(" ", "");
        Stream.concat(
                        Samples.messages().stream().skip(1).map(UpMessage::toBytes),
                        Samples.acks().stream().map(DownMessage::toBytes))
                .map(HexFormat.of()::formatHex)
                .forEach(hex -> assertTrue(manual.contains("\n" + hex + "\n"), hex));
        for (UpMessage sample : Samples.messages()) {
            assertEquals(
                    sample.message(), UpMessage.parse(sample.toBytes(), THERE).message());
        }
        for (DownMessage sample : Samples.acks()) {
            assertEquals(sample, DownMessage.parse(sample.toBytes(), Samples.RUN));
        }
    }

    @Test
    void oneFrameSpendsFiveBytesBesideItsRowsAndEachFurtherOneAtMostThree() {
        List<Message.Frame> frames = frames(3, 20, new Random(1));
        for (int count = 1; count < 10; count++) {
            List<Message.Frame> chained = frames.subList(3, 3 + count);
            int bodies =
                    chained.stream().mapToInt(frame -> frame.bytes().length - 5).sum();
            int spent = lean(chained).length - bodies;
            assertTrue(count == 1 ? spent == 5 : spent <= 5 + 3 * (count - 1), spent + " bytes for " + count);
        }
    }

    @Test
    void framesComeBackByteForByte() throws FrameException {
        List<Message.Frame> frames = frames(3, 400, new Random(2));
        List<Message.Frame> received =
                UpMessage.parse(lean(frames), THERE).message().frames();
        for (int i = 0; i < frames.size(); i++) {
            LeanFrames.restore(Samples.RUN, received.get(i), i / 3 - 1);
            assertEquals(frames.get(i), received.get(i));
        }
    }

    @Test
    void aWideKeyFrameIsDeflatedAndAnyDamageToItIsRefusedCleanly() throws FrameException {
        List<Channel> channels = IntStream.range(0, 100)
                .mapToObj(room -> Channel.ofInteger("room" + room + ".temperature", ""))
                .toList();
        StreamSchema schema = new StreamSchema("home", TimeUnit.SECONDS, channels);
        FrameEncoder encoder = new FrameEncoder(schema, Message.streamId(Samples.RUN, 0), EncoderOptions.defaults());
        Rows rows = new Rows(schema, 1);
        rows.setLong(rows.append(0), 7, 21);
        byte[] out = new byte[encoder.maxFrameLength(1)];
        Message.Frame frame = new Message.Frame(0, Arrays.copyOf(out, encoder.seal(rows, out, 0)));

        byte[] payload = lean(List.of(frame));
        assertTrue(payload.length < frame.bytes().length / 4, payload.length + " bytes");
        assertEquals(payload.length, 5 + LeanFrames.costs().applyAsInt(frame));
        Message.Frame received =
                UpMessage.parse(payload, THERE).message().frames().get(0);
        LeanFrames.restore(Samples.RUN, received, -1);
        assertEquals(frame, received);

        int refused = 0;
        for (int at = 1; at < payload.length; at++) {
            byte[] damaged = payload.clone();
            damaged[at] ^= 0x55;
            try {
                UpMessage.parseUnplaced(damaged);
            } catch (FrameException e) {
                refused++;
            }
        }
        assertTrue(refused > 0);
    }

    @Test
    void noFlippedBitAndNoOtherRunLandsOnTheExpectedPlace() {
        byte[] payload = lean(frames(1, 3, new Random(3)).subList(1, 3));
        for (int bit = 0; bit < payload.length * Byte.SIZE; bit++) {
            byte[] damaged = payload.clone();
            damaged[bit / Byte.SIZE] ^= (byte) (1 << bit % Byte.SIZE);
            assertFalse(isTaken(damaged, THERE), "bit " + bit);
        }
        Random random = new Random(4);
        for (int other = 0; other < 20_000; other++) {
            assertFalse(isTaken(payload, new Expected(random.nextLong() & Message.MAX_RUN, Samples.FIRST)));
        }
        assertTrue(isTaken(payload, THERE));
        assertFalse(isTaken(payload, new Expected(Samples.RUN, Samples.FIRST + 1)));
    }

    @Test
    void theFirstReleaseReadsAnAckWithFieldsAndRefusesLeanPayloads() throws FrameException {
        DownMessage inviting = Samples.acks().get(0);
        assertEquals(inviting.ack(), Ack.parse(inviting.toBytes()));
        assertThrows(FrameException.class, () -> Ack.parse(Samples.acks().get(2).toBytes()));
        assertThrows(
                FrameException.class,
                () -> Message.parse(Samples.messages().get(3).toBytes()));
    }

    @Test
    void fieldsOfALaterReleaseAreKept() throws FrameException {
        byte[] later = {2 * 2, 10, 2 * 60 + 1, 2, 7, 7};
        assertEquals(10, TaggedFields.parse(later).count(FieldTag.INTERVAL_SECONDS));
        assertArrayEquals(later, TaggedFields.parse(later).toBytes());
    }

    private static boolean isTaken(byte[] payload, Expected expected) {
        try {
            return UpMessage.parse(payload, expected).message().first() == expected.next();
        } catch (FrameException e) {
            return false;
        }
    }

    private static byte[] lean(List<Message.Frame> frames) {
        return new UpMessage(Form.UNNAMED, new Message(Samples.RUN, Samples.FIRST, null, frames), null, null).toBytes();
    }

    /** So many frames of ten rows from each stream, in turn. A new segment starts now and then. */
    private static List<Message.Frame> frames(int streams, int each, Random random) {
        StreamSchema schema = new StreamSchema("s", TimeUnit.SECONDS, List.of(Channel.ofInteger("n", "")));
        EncoderOptions options =
                EncoderOptions.defaults().withMaxRowsPerFrame(10).withSegmentRows(1_500);
        List<FrameEncoder> encoders = new ArrayList<>();
        List<Message.Frame> frames = new ArrayList<>();
        for (int i = 0; i < streams * each; i++) {
            int stream = i % streams;
            if (i < streams) {
                encoders.add(new FrameEncoder(schema, Message.streamId(Samples.RUN, 2 * stream), options));
            }
            Rows rows = new Rows(schema, 10);
            while (!rows.isFull()) {
                rows.setLong(rows.append(10L * (i / streams) + rows.size()), 0, random.nextInt(50));
            }
            byte[] out = new byte[encoders.get(stream).maxFrameLength(10)];
            frames.add(new Message.Frame(
                    2 * stream, Arrays.copyOf(out, encoders.get(stream).seal(rows, out, 0))));
        }
        return frames;
    }
}
