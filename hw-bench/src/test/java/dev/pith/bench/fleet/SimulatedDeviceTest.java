package dev.pith.bench.fleet;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.codec.frame.Coder;
import dev.pith.codec.frame.FrameException;
import dev.pith.codec.message.Ack;
import dev.pith.codec.message.Ack.Verdict;
import dev.pith.codec.message.Message;
import dev.pith.io.mqtt.Publication;
import dev.pith.io.protocol.DownMessage;
import dev.pith.io.protocol.FieldTag;
import dev.pith.io.protocol.TaggedFields;
import dev.pith.io.protocol.UpMessage;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;

class SimulatedDeviceTest {
    private static final DeviceLoad TRAFFIC = new DeviceLoad(4, 10, Duration.ofSeconds(10), 6, Coder.HUFFMAN);

    private final Queue<Publication> wire = new ArrayDeque<>();
    private final List<UpMessage> heard = new ArrayList<>();
    private long stored;

    @Test
    void aMinutesMessageIsLeanAndHasSixFramesOfReadingsAndOneOfHealth() throws FrameException {
        SimulatedDevice device = new SimulatedDevice("d", new EncodedRun(TRAFFIC, 1, 60, 6, 0), TRAFFIC, wire::add);
        device.flush(60);
        device.ask();
        for (int step = 0; step < 10; step++) {
            exchange(device, 0, () -> false);
        }
        assertEquals(UpMessage.Form.FULL, heard.get(0).form());
        assertEquals(60, heard.get(1).brief().status().count(FieldTag.INTERVAL_SECONDS));
        heard.clear();

        device.flush(6);
        exchange(device, 0, () -> false);

        assertEquals(
                List.of(UpMessage.Form.UNNAMED),
                heard.stream().map(UpMessage::form).toList());
        assertEquals(
                List.of(0, 0, 0, 0, 0, 0, 2),
                heard.get(0).message().frames().stream()
                        .map(Message.Frame::stream)
                        .toList());
    }

    @Test
    void deliversItsWholeRunOverALinkThatLosesMessagesAndAcks() throws FrameException {
        EncodedRun encoded = new EncodedRun(TRAFFIC, 1, 10_000, 200, 0);
        SimulatedDevice device = new SimulatedDevice("d", encoded, TRAFFIC, wire::add);
        Random random = new Random(1);
        device.flush(encoded.backlogFlushes());

        for (long second = 0;
                second < 100_000 && device.acknowledged() < encoded.frames().size();
                second++) {
            if (device.flushes() < encoded.flushes()) {
                device.flush(1);
            } else {
                device.ask();
            }
            exchange(device, Duration.ofSeconds(second).toNanos(), () -> random.nextInt(5) == 0);
        }

        assertEquals(encoded.frames().size(), stored);
        assertTrue(device.isIdle());
        assertTrue(device.framesResent() > 0);
    }

    /** Lets the device send, and answers as a gateway would. */
    private void exchange(SimulatedDevice device, long nowNanos, BooleanSupplier isLost) throws FrameException {
        long run = device.encoded().run();
        device.step(nowNanos);
        while (!wire.isEmpty()) {
            UpMessage up = UpMessage.parse(wire.remove().payload(), new UpMessage.Expected(run, stored));
            if (isLost.getAsBoolean()) {
                continue;
            }
            heard.add(up);
            boolean follows = up.message().first() <= stored;
            stored = follows ? Math.max(stored, up.message().end()) : stored;
            if ((!follows || up.asksForAck()) && !isLost.getAsBoolean()) {
                device.hear(
                        new DownMessage(
                                new Ack(run, follows ? Verdict.STORED : Verdict.RESEND, stored, 1, 0),
                                TaggedFields.NONE.with(FieldTag.READS_VERSION, DownMessage.VERSION),
                                up.form() != UpMessage.Form.FULL),
                        nowNanos);
            }
        }
    }
}
