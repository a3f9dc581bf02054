package dev.pith.tool.file;

import dev.pith.codec.frame.FrameDecoder;
import dev.pith.codec.frame.FrameException;
import dev.pith.codec.frame.FrameException.Fault;
import dev.pith.codec.frame.Frames;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.message.Ack;
import dev.pith.codec.message.Message;
import dev.pith.codec.message.Payloads;
import dev.pith.io.cli.UserException;
import dev.pith.io.protocol.Bundle;
import dev.pith.io.protocol.DownMessage;
import dev.pith.io.protocol.Fragments;
import dev.pith.io.protocol.LeanFrames;
import dev.pith.io.protocol.TaggedFields;
import dev.pith.io.protocol.UpMessage;
import dev.pith.io.protocol.UpMessage.Expected;
import dev.pith.io.protocol.UpMessage.Form;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Takes apart captured messages and acks. A stream's frames chain from one message to the next. */
final class Capture {
    /** With more streams than this, the one that was seen longest ago must start again at a key frame. */
    private static final int MAX_DECODERS = 64;

    /** Likewise for devices, whose lean messages cannot be checked until one names its run again. */
    private static final int MAX_DEVICES = 1 << 16;

    private final Findings findings;
    private final Map<Long, FrameDecoder> decoders = new LinkedHashMap<>(MAX_DECODERS, 1, true);
    private final Map<String, CapturedDevice> devices = new LinkedHashMap<>(MAX_DECODERS, 1, true);
    private final Fragments<Long> fragments = new Fragments<>();
    private final Rows rows = new Rows();

    Capture(Findings findings) {
        this.findings = findings;
    }

    /** Whether bytes begin as those of version 1 do, or pass the check of either version. */
    boolean mayBe(byte[] bytes) {
        return Payloads.startsAsKnownKind(bytes) || isIntact(withoutLineEnd(bytes, device("")), device(""));
    }

    /** @param topic the one that the payload was captured on, or empty if that is not known */
    void inspect(String source, String topic, byte[] captured) throws IOException {
        CapturedDevice device = device(topic.substring(0, topic.lastIndexOf('/') + 1));
        byte[] bytes = withoutLineEnd(captured, device);
        if (!Bundle.isBundle(bytes) && !UpMessage.isLean(bytes) && !DownMessage.isLean(bytes)) {
            inspectVersion1(source, bytes, device);
            return;
        }
        try {
            inspectVersion2(source, bytes, device);
        } catch (FrameException e) {
            String cause = e.fault() == Fault.MALFORMED
                    ? " holds bytes that no agent or gateway writes"
                    : " fails its check, so it is damaged or is of a run that the capture has not named";
            findings.add(new Finding.Damage(0, bytes.length, source + cause));
        }
    }

    private void inspectVersion2(String source, byte[] bytes, CapturedDevice device)
            throws IOException, FrameException {
        Expected expected = device.expected();
        if (Bundle.isBundle(bytes)) {
            List<byte[]> parts = Bundle.partsOf(bytes);
            findings.add(new Finding.Payload(source, bytes.length, "a bundle"));
            for (int part = 0; part < parts.size(); part++) {
                inspectVersion1(source + ", part " + (part + 1), parts.get(part), device);
            }
        } else if (expected == null && (UpMessage.isUnnamed(bytes) || DownMessage.isUnnamed(bytes))) {
            String kind = UpMessage.isUnnamed(bytes) ? "a lean message" : "a lean ack";
            findings.add(new Finding.Payload(source, bytes.length, kind + " that cannot be checked without its run"));
        } else if (DownMessage.isLean(bytes)) {
            inspect(source, DownMessage.parse(bytes, expected == null ? 0 : expected.run()), bytes.length, device);
        } else {
            inspect(source, UpMessage.parse(bytes, expected), bytes.length, true, device);
        }
    }

    private void inspectVersion1(String source, byte[] bytes, CapturedDevice device) throws IOException {
        boolean intact = Payloads.isIntact(bytes);
        try {
            inspect(source, UpMessage.full(Payloads.parseUnchecked(bytes)), bytes.length, intact, device);
        } catch (FrameException notAMessage) {
            if (intact && notAMessage.fault() == Fault.UNSUPPORTED) {
                throw new UserException(source + ": " + notAMessage.getMessage(), notAMessage);
            }
            try {
                inspect(source, DownMessage.parse(bytes, 0), bytes.length, device);
            } catch (FrameException e) {
                findings.add(new Finding.Damage(
                        notAMessage.offset(),
                        bytes.length,
                        intact
                                ? source + " holds bytes that no agent or gateway writes"
                                : source + " fails its checksum, and is cut short or makes no sense from here"));
            }
        }
    }

    private void inspect(String source, DownMessage down, int length, CapturedDevice device) throws IOException {
        Ack ack = down.ack();
        if (ack == null) {
            findings.add(new Finding.Payload(source, length, "a request from the gateway"));
        } else {
            findings.add(new Finding.Ack(source, name(ack.run()), ack.verdict(), ack.next()));
            device.followAck(ack.run(), ack.next());
        }
        addFields(down.fields());
    }

    private void inspect(String source, UpMessage up, int length, boolean intact, CapturedDevice device)
            throws IOException {
        Message message = up.message();
        findings.add(new Finding.Message(
                source,
                length,
                name(message.run()),
                message.first(),
                message.frames().size(),
                message.report()));
        if (up.brief() != null) {
            findings.add(new Finding.Detail(
                    "Asks for an ack. Rows in the run: " + up.brief().rowsThrough()));
            addFields(up.brief().status());
        }
        if (intact) {
            device.follow(up);
        }
        if (up.fragment() != null) {
            inspectFragment(message, up.fragment(), length, device);
        }
        boolean isLean = up.form() != Form.FULL;
        int[] offsets = isLean ? leanOffsets(message, length) : Payloads.frameOffsets(message, length);
        boolean located = false;
        for (int i = 0; i < offsets.length; i++) {
            Message.Frame frame = message.frames().get(i);
            int sent = isLean ? LeanFrames.sentLength(frame) : frame.bytes().length;
            if (isLean && !Frames.isKeyFrame(frame.bytes(), 0) && !device.isInStep(frame.stream())) {
                findings.add(new Finding.Unread(offsets[i], sent, frame.stream()));
                continue;
            }
            FrameDecoder decoder = decoder(Message.streamId(message.run(), frame.stream()));
            if (isLean) {
                LeanFrames.restore(message.run(), frame, decoder.sequence());
            }
            located |= inspectFrame(decoder, frame, offsets[i], sent, intact, device);
        }
        if (!intact && !located) {
            findings.add(new Finding.Damage(
                    0, 0, "the message fails its checksum, so the fault lies outside the frames that decoded"));
        }
    }

    /** A frame is reported with its last fragment. */
    private void inspectFragment(Message message, UpMessage.Fragment piece, int length, CapturedDevice device)
            throws IOException {
        findings.add(new Finding.Detail("Bytes " + piece.offset() + " to " + (piece.offset() + piece.bytes().length)
                + " of a frame of " + piece.frameLength() + " bytes, of stream number " + piece.stream()));
        Message.Frame frame = fragments.add(message.run(), message.first(), piece);
        if (frame != null) {
            device.joined(message.run(), message.first());
            FrameDecoder decoder = decoder(Message.streamId(message.run(), frame.stream()));
            inspectFrame(
                    decoder, frame, length - Integer.BYTES - piece.bytes().length, piece.frameLength(), true, device);
        }
    }

    private void addFields(TaggedFields fields) throws IOException {
        if (!fields.isEmpty()) {
            findings.add(new Finding.Detail("Fields: " + fields));
        }
    }

    private static int[] leanOffsets(Message message, int length) {
        int[] costs = message.frames().stream().mapToInt(LeanFrames.costs()).toArray();
        int[] offsets = new int[costs.length];
        int end = length - Integer.BYTES;
        for (int i = costs.length - 1; i >= 0; i--) {
            offsets[i] = end - LeanFrames.sentLength(message.frames().get(i));
            end -= costs[i];
        }
        return offsets;
    }

    /** Reports on a frame, and returns whether it is damaged. */
    private boolean inspectFrame(
            FrameDecoder decoder, Message.Frame frame, int offset, int sent, boolean intact, CapturedDevice device)
            throws IOException {
        byte[] bytes = frame.bytes();
        boolean key = Frames.isKeyFrame(bytes, 0);
        try {
            decoder.decode(bytes, 0, bytes.length, rows);
            findings.addFrame(offset, sent, key, rows, decoder);
            device.decoded(frame.stream());
        } catch (FrameException e) {
            // In a sound message, a chained frame fails its checksum if the capture has missed or repeated others.
            boolean lacksEarlier = e.fault() == Fault.NEEDS_KEY_FRAME
                    || e.fault() == Fault.OUT_OF_ORDER
                    || (e.fault() == Fault.CHECKSUM && intact && !key);
            if (lacksEarlier) {
                findings.add(new Finding.Unread(offset, sent, frame.stream()));
            } else if (e.fault() == Fault.UNSUPPORTED) {
                throw new UserException("The frame at byte " + offset + " cannot be read. " + e.getMessage(), e);
            } else {
                String cause =
                        e.fault() == Fault.MALFORMED ? "holds bytes that no encoder writes" : "fails its checksum";
                findings.add(new Finding.Damage(offset, offset + sent, "this frame " + cause));
                return true;
            }
        }
        return false;
    }

    private FrameDecoder decoder(long streamId) {
        FrameDecoder decoder = decoders.computeIfAbsent(streamId, FrameDecoder::new);
        if (decoders.size() > MAX_DECODERS) {
            decoders.remove(decoders.keySet().iterator().next());
        }
        return decoder;
    }

    private CapturedDevice device(String topics) {
        CapturedDevice device = devices.computeIfAbsent(topics, any -> new CapturedDevice());
        if (devices.size() > MAX_DEVICES) {
            devices.remove(devices.keySet().iterator().next());
        }
        return device;
    }

    private static boolean isIntact(byte[] bytes, CapturedDevice device) {
        Expected expected = device.expected();
        try {
            if (expected != null && UpMessage.isUnnamed(bytes)) {
                UpMessage.parse(bytes, expected);
                return true;
            }
            return Payloads.isIntact(bytes)
                    || (expected != null
                            && DownMessage.parse(bytes, expected.run()).isLean());
        } catch (FrameException e) {
            return false;
        }
    }

    private static String name(long run) {
        return String.format(Locale.ROOT, "%012x", run);
    }

    /** Unless told otherwise, mosquitto_sub ends each payload with a line feed. */
    private static byte[] withoutLineEnd(byte[] bytes, CapturedDevice device) {
        boolean added = bytes.length > 0 && bytes[bytes.length - 1] == '\n' && !isIntact(bytes, device);
        return added ? Arrays.copyOf(bytes, bytes.length - 1) : bytes;
    }
}
