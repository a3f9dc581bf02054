package dev.pith.codec.message;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.codec.frame.FrameException;
import dev.pith.codec.frame.FrameException.Fault;
import dev.pith.codec.message.Ack.Verdict;
import dev.pith.codec.message.Message.Frame;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;

class MessageTest {
    private static final HexFormat HEX = HexFormat.ofDelimiter(" ");
    private static final long RUN = 0xA1B2C3D4E5F6L;

    /** The examples in docs/messages.md. Every later release must read them. */
    @Test
    void versionOneBytesKeepTheirMeaning() throws FrameException {
        List<Frame> frames = List.of(new Frame(2, new byte[] {1, 2, 3, 4, 5}));
        Report report = new Report(0x11223344, 4, ClockState.REPAIRED, 3_600_000, 0, 0, 3_010, 0, 10, 0);
        assertBytes(new Message(RUN, 300, null, frames), "10 f6 e5 d4 c3 b2 a1 ac 02 02 05 01 02 03 04 05 2a ad 22 ee");
        assertBytes(
                new Message(RUN, 300, report, frames),
                "11 f6 e5 d4 c3 b2 a1 ac 02 44 33 22 11 04 02 80 ba b7 03 00 00 c2 17 00 0a 00"
                        + " 02 05 01 02 03 04 05 ca 4a f9 2f");

        Ack ack = new Ack(RUN, Verdict.STORED, 301, 4, 1_780_272_000);
        String bytes = "18 f6 e5 d4 c3 b2 a1 ad 02 04 80 97 f3 d0 06 cb 32 df 34";
        assertEquals(ack, Ack.parse(HEX.parseHex(bytes)));
        assertEquals(bytes, HEX.formatHex(ack.toBytes()));
    }

    @Test
    void anyMessageAndAnyAckComeBackEqual() throws FrameException {
        Random random = new Random(1);
        for (int i = 0; i < 2_000; i++) {
            Message message = message(random);
            assertEquals(message, Message.parse(message.toBytes()));
            Ack ack = ack(random);
            assertEquals(ack, Ack.parse(ack.toBytes()));
        }
    }

    @Test
    void everyCutAndEveryFlippedBitIsRefused() {
        Random random = new Random(2);
        for (int i = 0; i < 10; i++) {
            for (byte[] bytes : damaged(message(random).toBytes())) {
                assertThrows(FrameException.class, () -> Message.parse(bytes));
            }
            for (byte[] bytes : damaged(ack(random).toBytes())) {
                assertThrows(FrameException.class, () -> Ack.parse(bytes));
            }
        }
    }

    @Test
    void forgedBytesWithAGoodChecksumEndInATypedErrorOrInSomethingThatCanBeWrittenAgain() throws FrameException {
        Random random = new Random(3);
        int accepted = 0;
        int attempts = 20_000;
        for (int i = 0; i < attempts; i++) {
            boolean isAck = random.nextBoolean();
            byte[] forged =
                    forge(isAck ? ack(random).toBytes() : message(random).toBytes(), random);
            Object parsed;
            try {
                parsed = isAck ? Ack.parse(forged) : Message.parse(forged);
            } catch (FrameException refused) {
                continue;
            }
            accepted++;
            assertEquals(
                    parsed, isAck ? Ack.parse(((Ack) parsed).toBytes()) : Message.parse(((Message) parsed).toBytes()));
        }
        assertTrue(accepted > attempts / 20 && accepted < attempts - attempts / 20, accepted + " were accepted");
    }

    @Test
    void aNewerVersionIsToldFromDamage() {
        byte[] bytes = new Message(RUN, 0, null, List.of()).toBytes();
        bytes[0] = 0x20;
        assertEquals(Fault.CHECKSUM, faultOf(bytes));
        assertEquals(Fault.UNSUPPORTED, faultOf(withChecksum(bytes)));
    }

    @Test
    void aFullPayloadFitsBesideTheLongestReportAndAByteMoreThanTheLimitIsRefused() {
        long most = (1L << 56) - 1;
        Report report =
                new Report(-1, most, ClockState.WRONG, -Report.MAX_SHIFT_MILLIS, most, most, most, most, most, most);
        Frame frame = new Frame(Message.MAX_STREAM, new byte[Message.MAX_PAYLOAD_BYTES - Frame.OVERHEAD_BYTES]);
        assertTrue(new Message(Message.MAX_RUN, most, report, List.of(frame)).toBytes().length <= Message.MAX_BYTES);
        assertEquals(Fault.MALFORMED, faultOf(withChecksum(new byte[Message.MAX_BYTES + 1])));
    }

    private static void assertBytes(Message message, String hex) throws FrameException {
        assertEquals(message, Message.parse(HEX.parseHex(hex)));
        assertEquals(hex, HEX.formatHex(message.toBytes()));
    }

    private static Fault faultOf(byte[] bytes) {
        return assertThrows(FrameException.class, () -> Message.parse(bytes)).fault();
    }

    private static List<byte[]> damaged(byte[] bytes) {
        List<byte[]> all = new ArrayList<>();
        for (int bit = 0; bit < 8 * bytes.length; bit++) {
            byte[] flipped = bytes.clone();
            flipped[bit / 8] ^= (byte) (1 << bit % 8);
            all.add(flipped);
        }
        for (int length = 0; length < bytes.length; length++) {
            all.add(Arrays.copyOf(bytes, length));
        }
        return all;
    }

    private static byte[] forge(byte[] good, Random random) {
        byte[] bytes = Arrays.copyOf(good, random.nextBoolean() ? good.length : 5 + random.nextInt(good.length + 8));
        int at = random.nextInt(bytes.length);
        if (random.nextBoolean()) {
            bytes[at] = (byte) random.nextInt();
        } else {
            Arrays.fill(bytes, at, Math.min(bytes.length, at + random.nextInt(12)), (byte) 0xFF); // A huge varint.
        }
        return withChecksum(bytes);
    }

    private static byte[] withChecksum(byte[] bytes) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, 0, bytes.length - 4);
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(bytes.length - 4, (int) crc.getValue());
        return bytes;
    }

    private static Message message(Random random) {
        List<Frame> frames = new ArrayList<>();
        for (int left = random.nextInt(4); left > 0; left--) {
            byte[] bytes = new byte[5 + random.nextInt(150)];
            random.nextBytes(bytes);
            frames.add(new Frame(random.nextInt(Message.MAX_STREAM + 1), bytes));
        }
        long first = count(random);
        Report report = new Report(
                random.nextInt(),
                count(random),
                pick(random, ClockState.values()),
                random.nextLong(-Report.MAX_SHIFT_MILLIS, Report.MAX_SHIFT_MILLIS),
                count(random),
                random.nextLong(first + 1),
                count(random),
                count(random),
                count(random),
                count(random));
        return new Message(random.nextLong() >>> 16, first, random.nextBoolean() ? report : null, frames);
    }

    private static Ack ack(Random random) {
        Verdict verdict = pick(random, Verdict.values());
        return new Ack(random.nextLong() >>> 16, verdict, count(random), count(random), count(random));
    }

    private static <T> T pick(Random random, T[] choices) {
        return choices[random.nextInt(choices.length)];
    }

    private static long count(Random random) {
        return random.nextLong() >>> random.nextInt(8, 64);
    }
}
