package dev.pith.io.protocol;

import dev.pith.codec.bits.ByteReader;
import dev.pith.codec.frame.FrameException;
import dev.pith.codec.frame.FrameException.Fault;
import dev.pith.codec.message.Message;
import dev.pith.codec.message.Message.Frame;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a device sends, in either version.
 *
 * @param message the run, the place in it and the frames. Unless the form is {@link Form#FULL} it has no report, and
 *     received frames are {@linkplain LeanFrames lean}
 * @param brief present if a message of version 2 asks for an ack
 * @param fragment a piece of the frame at the message's place, in a message that has no whole ones
 */
public record UpMessage(
        Form form,
        Message message,
        @Nullable BriefReport brief,
        @Nullable Fragment fragment) {
    /** The most that a message of version 2 spends on all but its frames, a fragment's bytes and the device's status. */
    public static final int OVERHEAD_BYTES = 48;

    private static final int ASKS = 1;
    private static final int NAMES_RUN = 2;
    private static final int HAS_FRAGMENT = 4;

    /** Odd, so that multiplying by it can be undone, and irregular, so that a flipped bit moves the place far away. */
    private static final int SPREAD = 0x9E3779B1;

    private static final int UNSPREAD = 0x0E8B2F51;

    /** More frames than a device has on the way. A place further than this from the expected one comes of damage. */
    private static final int REACH = 1 << 18;

    /** How much a message says of where it belongs. */
    public enum Form {
        /** Version 1. */
        FULL,
        /** Version 2, with the run and the place. */
        NAMED,
        /** Version 2, with the run and the place only in the check. */
        UNNAMED
    }

    /**
     * Asks for an ack, and says what has changed since the last one.
     *
     * @param rowsThrough the rows in the run up to the end of this message, lost ones included
     */
    public record BriefReport(long rowsThrough, TaggedFields status) {}

    /** Some bytes of a frame that is too long for a message. The frame is cut up whole, with its own checksum. */
    @SuppressWarnings("ArrayRecordComponent") // Only carried, never compared.
    public record Fragment(int stream, int frameLength, int offset, byte[] bytes) {
        public Fragment {
            if (bytes.length == 0 || frameLength <= Packet.CHECK_BYTES || offset + bytes.length > frameLength) {
                throw new IllegalArgumentException("No frame of " + frameLength + " bytes has this fragment");
            }
        }
    }

    /** The run of which a receiver expects the messages that name none, and the first frame of it that it lacks. */
    public record Expected(long run, long next) {}

    public UpMessage {
        if (form != Form.NAMED
                && (fragment != null
                        || (form == Form.UNNAMED && message.frames().isEmpty()))) {
            throw new IllegalArgumentException("A message of version 2 without whole frames must name its run");
        }
    }

    public static UpMessage full(Message message) {
        return new UpMessage(Form.FULL, message, null, null);
    }

    /** Whether these bytes begin as a message of version 2 does. */
    public static boolean isLean(byte[] payload) {
        return isUnnamed(payload) || (Packet.kindOf(payload) & ~(ASKS | HAS_FRAGMENT)) == (Packet.MESSAGE | NAMES_RUN);
    }

    /** Whether these bytes can be {@linkplain #parse parsed} only by someone who knows what to expect. */
    public static boolean isUnnamed(byte[] payload) {
        int kind = Packet.kindOf(payload);
        return kind >= Packet.ONE_FRAME || (kind & ~ASKS) == Packet.MESSAGE;
    }

    /**
     * Checks and takes apart a message. Its frames are not decoded.
     *
     * <p>The check of an unnamed message gives its place, and damage gives a random one. So such a message is as sure as
     * a 32-bit check makes it only if that is the very place where the receiver stands. Any other says no more than
     * that the message is a repeat, or that one before it is lost.
     */
    public static UpMessage parse(byte[] payload, @Nullable Expected expected) throws FrameException {
        if (isUnnamed(payload)) {
            long first = expected == null ? -1 : placeOf(payload, expected);
            if (expected == null || first < 0) {
                throw new FrameException(
                        Fault.CHECKSUM,
                        payload.length - Packet.CHECK_BYTES,
                        "The check fails, so the message is damaged, not one of Pith's, or of an unexpected run.");
            }
            return parseAt(payload, expected.run(), first);
        }
        if (!isLean(payload)) {
            return full(Message.parse(payload));
        }
        return Packet.readSealedBody(
                payload, in -> read(payload, in, Packet.readFixed(in, Packet.RUN_BYTES), Packet.readCount(in)));
    }

    /** Takes apart any message for an onlooker. An unnamed one is not checked, and is given run 0 and place 0. */
    public static UpMessage parseUnplaced(byte[] payload) throws FrameException {
        return isUnnamed(payload) ? parseAt(payload, 0, 0) : parse(payload, null);
    }

    public boolean asksForAck() {
        return message.report() != null || brief != null;
    }

    public byte[] toBytes() {
        if (form == Form.FULL) {
            return message.toBytes();
        }
        Packet out = new Packet();
        List<Frame> frames = message.frames();
        if (form == Form.UNNAMED && brief == null && frames.size() == 1 && fitsFirstByte(frames.get(0))) {
            LeanFrames.writeBare(frames.get(0), out.octet(Packet.ONE_FRAME + frames.get(0).stream()));
        } else {
            writeHead(out);
            if (fragment == null) {
                LeanFrames.write(frames, out);
            } else {
                out.varint(fragment.stream()).varint(fragment.frameLength()).varint(fragment.offset());
                out.all(fragment.bytes());
            }
        }
        return form == Form.NAMED ? out.sealed() : out.sealedFor(message.run(), (int) message.first() * SPREAD);
    }

    static UpMessage parseAt(byte[] payload, long run, long first) throws FrameException {
        return Packet.readBody(payload, in -> read(payload, in, run, first));
    }

    private void writeHead(Packet out) {
        out.octet(Packet.MESSAGE
                | (brief == null ? 0 : ASKS)
                | (form == Form.NAMED ? NAMES_RUN : 0)
                | (fragment == null ? 0 : HAS_FRAGMENT));
        if (form == Form.NAMED) {
            out.fixed(message.run(), Packet.RUN_BYTES).varint(message.first());
        }
        if (brief != null) {
            out.varint(brief.rowsThrough()).sized(brief.status().toBytes());
        }
    }

    private static boolean fitsFirstByte(Frame frame) {
        return LeanFrames.isPlain(frame) && frame.stream() < Packet.ONE_FRAME;
    }

    /** Negative if the check gives no place within reach. */
    private static long placeOf(byte[] payload, Expected expected) {
        int ahead = Packet.hiddenIn(payload, expected.run()) * UNSPREAD - (int) expected.next();
        return ahead >= -REACH && ahead <= REACH ? expected.next() + ahead : -1;
    }

    private static UpMessage read(byte[] payload, ByteReader in, long run, long first) {
        int kind = Packet.kindOf(payload);
        if (kind >= Packet.ONE_FRAME) {
            Frame frame = LeanFrames.readBare(payload, in, kind - Packet.ONE_FRAME, in.remaining(), true);
            return new UpMessage(Form.UNNAMED, new Message(run, first, null, List.of(frame)), null, null);
        }
        BriefReport brief = (kind & ASKS) == 0 ? null : readBrief(payload, in);
        Fragment fragment = (kind & HAS_FRAGMENT) == 0 ? null : readFragment(payload, in);
        return new UpMessage(
                (kind & NAMES_RUN) == 0 ? Form.UNNAMED : Form.NAMED,
                new Message(run, first, null, LeanFrames.read(payload, in)),
                brief,
                fragment);
    }

    private static BriefReport readBrief(byte[] payload, ByteReader in) {
        long rowsThrough = Packet.readCount(in);
        int start = in.skip(in.readCount(Message.MAX_BYTES, "bytes of fields"));
        ByteReader fields = new ByteReader();
        fields.wrap(payload, start, in.position());
        return new BriefReport(rowsThrough, TaggedFields.read(payload, fields));
    }

    private static Fragment readFragment(byte[] payload, ByteReader in) {
        int stream = in.readCount(Message.MAX_STREAM, "as a stream's number");
        int frameLength = in.readCount(Message.MAX_BYTES, "bytes in a frame");
        int offset = in.readCount(frameLength, "as a fragment's offset");
        int start = in.skip(in.remaining());
        return new Fragment(stream, frameLength, offset, Arrays.copyOfRange(payload, start, in.position()));
    }
}
