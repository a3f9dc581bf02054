package dev.pith.bench.fleet;

import dev.pith.codec.message.Ack;
import dev.pith.codec.message.ClockState;
import dev.pith.codec.message.Message;
import dev.pith.codec.message.Report;
import dev.pith.io.cli.UserException;
import dev.pith.io.mqtt.Publication;
import dev.pith.io.mqtt.Topics;
import dev.pith.io.protocol.DownMessage;
import dev.pith.io.protocol.FieldTag;
import dev.pith.io.protocol.SendMode;
import dev.pith.io.protocol.SettingAnswer;
import dev.pith.io.protocol.TaggedFields;
import dev.pith.io.protocol.UpMessage;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * An agent's side of the protocol in a few hundred bytes, where a real one with its spool takes a megabyte. Like the
 * real one it opens in version 1 and goes on in version 2, tells its status, keeps a window of messages, goes back to
 * where the gateway says, and probes when an ack is overdue.
 */
final class SimulatedDevice {
    private static final int WINDOW = 4;
    private static final int OPENING_BYTES = 512;
    private static final int SMALL_MESSAGE_BYTES = 32 << 10;
    private static final int STATUS_BYTES = 256;
    private static final long ACK_TIMEOUT_NANOS = TimeUnit.SECONDS.toNanos(3);
    private static final double BACKOFF_FACTOR = 1.5;
    private static final int NOWHERE = -1;

    private final String name;
    private final EncodedRun encoded;
    private final DeviceLoad traffic;
    private final Consumer<Publication> link;
    private final String topic;

    /** The ends of the messages that asked for an ack and have had none. */
    private final Deque<Integer> unanswered = new ArrayDeque<>(WINDOW);

    private int flushes;

    // Places in the run. Invariant: acknowledged <= sealed, wanted <= sealed and sent <= sealed.
    private int sealed;
    private int sent;
    private int acknowledged;
    private int wanted;

    private boolean speaksLean;
    private boolean hasToldStatus;
    private int rewoundTo = NOWHERE;
    private int misses;
    private long deadlineNanos;
    private long framesSent;

    SimulatedDevice(String name, EncodedRun encoded, DeviceLoad traffic, Consumer<Publication> link) {
        this.name = name;
        this.encoded = encoded;
        this.traffic = traffic;
        this.link = link;
        this.topic = Topics.DEFAULT.up(name);
    }

    String name() {
        return name;
    }

    EncodedRun encoded() {
        return encoded;
    }

    int flushes() {
        return flushes;
    }

    int sealed() {
        return sealed;
    }

    int acknowledged() {
        return acknowledged;
    }

    /** The frames that went out more than once. */
    long framesResent() {
        return framesSent - sent;
    }

    /** Makes the frames of the next flushes ready to be sent. */
    void flush(int count) {
        flushes += count;
        sealed = encoded.placeAfter(flushes);
    }

    /** Asks for an ack of all that is sealed. */
    void ask() {
        wanted = sealed;
    }

    boolean isIdle() {
        return sent == sealed && acknowledged >= wanted && hasToldStatus;
    }

    /** Sends what it can. */
    void step(long nowNanos) {
        if (!unanswered.isEmpty() && nowNanos - deadlineNanos >= 0) {
            unanswered.clear();
            rewoundTo = NOWHERE;
            misses++;
        }
        while (misses == 0 && sent < sealed && unanswered.size() < (speaksLean ? WINDOW : 1)) {
            send(endOfMessage(), acknowledged < wanted || !speaksLean, nowNanos);
        }
        if (unanswered.isEmpty() && !isIdle()) {
            send(sent, true, nowNanos);
        }
    }

    void hear(DownMessage message, long nowNanos) {
        Ack ack = message.ack();
        if (ack == null) {
            return;
        }
        int next = Math.toIntExact(ack.next());
        switch (ack.verdict()) {
            case STORED -> {
                sent = Math.max(sent, next);
                unanswered.removeIf(end -> end <= next);
                misses = next == sent ? 0 : misses;
                speaksLean = message.invitesLeanMessages();
                hasToldStatus |= message.isLean();
            }
            case RESEND -> {
                if (next != rewoundTo) { // Every message behind a lost one draws the same answer.
                    rewoundTo = next;
                    sent = next;
                    unanswered.clear();
                    misses = 0;
                    speaksLean = false; // The next frame must go with its own checksum.
                    ask();
                }
            }
            default ->
                throw new UserException(
                        "The gateway refused " + name + " (" + ack.verdict() + "). Simulate fewer devices.");
        }
        if (next > acknowledged) {
            acknowledged = next;
            startWaiting(nowNanos);
        }
    }

    private int endOfMessage() {
        int room = speaksLean ? Message.MAX_PAYLOAD_BYTES - STATUS_BYTES : OPENING_BYTES;
        int end = sent;
        long bytes = 0;
        do {
            bytes += cost(end++);
        } while (end < sealed && bytes + cost(end) <= room && traffic.values(end + 1L - sent) <= Message.MAX_VALUES);
        return end;
    }

    private int cost(int frame) {
        return encoded.frames().get(frame).bytes().length + Message.Frame.OVERHEAD_BYTES;
    }

    private void send(int end, boolean asks, long nowNanos) {
        List<Message.Frame> frames = encoded.frames().subList(sent, end);
        boolean isLean = speaksLean && misses == 0;
        byte[] payload = isLean
                ? new UpMessage(
                                frames.isEmpty() ? UpMessage.Form.NAMED : UpMessage.Form.UNNAMED,
                                new Message(encoded.run(), sent, null, frames),
                                asks ? new UpMessage.BriefReport(encoded.rowsBefore(end), status(end)) : null,
                                null)
                        .toBytes()
                : new Message(encoded.run(), sent, report(end), frames).toBytes();
        link.accept(
                isLean && payload.length < SMALL_MESSAGE_BYTES
                        ? Publication.atMostOnce(topic, payload)
                        : Publication.atLeastOnce(topic, payload));
        framesSent += end - sent;
        sent = end;
        if (asks) {
            if (unanswered.isEmpty()) {
                startWaiting(nowNanos);
            }
            unanswered.add(end);
        }
    }

    private Report report(int end) {
        return new Report(
                name.hashCode(),
                1,
                ClockState.VERIFIED,
                0,
                0,
                0,
                encoded.rowsBefore(end),
                backlogBytes(end),
                traffic.sendInterval().toSeconds());
    }

    /** All of it once, and from then on the count that keeps changing. */
    private TaggedFields status(int end) {
        TaggedFields fields = TaggedFields.NONE.with(FieldTag.MONTH_KILOBYTES, 1_000 + end / 20);
        fields = end == sealed ? fields : fields.with(FieldTag.BACKLOG_BYTES, backlogBytes(end));
        SendMode mode = traffic.flushesPerMessage() == 1 ? SendMode.EACH_FLUSH : SendMode.INTERVAL;
        return hasToldStatus
                ? fields
                : fields.with(FieldTag.INTERVAL_SECONDS, traffic.sendInterval().toSeconds())
                        .with(FieldTag.SEND_MODE, mode.code())
                        .with(FieldTag.FORECAST_KILOBYTES, 15_000)
                        .with(FieldTag.BUDGET_KILOBYTES, 0)
                        .with(FieldTag.MONTH_END_DAY, TimeUnit.MILLISECONDS.toDays(System.currentTimeMillis()) + 30)
                        .with(FieldTag.NOTICE, "")
                        .with(FieldTag.SETTING_ANSWER, SettingAnswer.NONE.toText())
                        .with(FieldTag.FAILING_INPUTS, "")
                        .with(FieldTag.AGENT_VERSION, "0.1.0")
                        .with(FieldTag.BOARD, "Raspberry Pi 4 Model B Rev 1.4")
                        .with(FieldTag.OVER_BUDGET, 0);
    }

    private long backlogBytes(int end) {
        return end == sealed ? 0 : (long) (sealed - end) * cost(end);
    }

    private void startWaiting(long nowNanos) {
        double jitter = ThreadLocalRandom.current().nextDouble(0.75, 1.25);
        deadlineNanos = nowNanos + (long) ((double) ACK_TIMEOUT_NANOS * Math.pow(BACKOFF_FACTOR, misses) * jitter);
    }
}
