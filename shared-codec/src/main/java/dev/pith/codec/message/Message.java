package dev.pith.codec.message;

import dev.pith.codec.bits.ByteReader;
import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.MalformedException;
import dev.pith.codec.frame.FrameException;
import dev.pith.codec.frame.FrameException.Fault;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive frames of one run, on their way from an agent to a gateway.
 *
 * @param run 48 random bits, new each time that the agent starts or its clock steps
 * @param first the place in the run of the first frame, counted from 0 over all streams
 * @param report present if the agent wants an ack
 * @param frames none, if the agent only reports
 */
public record Message(long run, long first, @Nullable Report report, List<Frame> frames) {
    /** The longest message. It leaves room for MQTT's own fields under the 128 KB that cloud brokers allow. */
    public static final int MAX_BYTES = 120_000;

    /** The room for frames, each with its {@link Frame#OVERHEAD_BYTES}, whatever else the message holds. */
    public static final int MAX_PAYLOAD_BYTES = MAX_BYTES - 100;

    /** The most values to put in one message. A gateway that is sent many more at once asks for the rest again. */
    public static final int MAX_VALUES = 1 << 22;

    public static final long MAX_RUN = (1L << 48) - 1;
    public static final int MAX_STREAM = 0xFFFF;

    private static final int PLAIN = 0;
    private static final int WITH_REPORT = 1;
    private static final int MIN_FRAME_BYTES = 5;

    /**
     * A frame of {@link dev.pith.codec.frame}. The bytes are not copied, and must not be changed.
     *
     * @param stream the number that the run gave to one encoder; see {@link Message#usesDeviceClock}
     */
    @SuppressWarnings("ArrayRecordComponent") // Frames go to array-based decoders; equality is by content, below.
    public record Frame(int stream, byte[] bytes) {
        /** The most that a frame's stream number and length add to a message. */
        public static final int OVERHEAD_BYTES = 6;

        public Frame {
            if (stream < 0 || stream > MAX_STREAM || bytes.length < MIN_FRAME_BYTES) {
                throw new IllegalArgumentException("No frame has stream " + stream + " and " + bytes.length + " bytes");
            }
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Frame frame && stream == frame.stream && Arrays.equals(bytes, frame.bytes);
        }

        @Override
        public int hashCode() {
            return 31 * stream + Arrays.hashCode(bytes);
        }
    }

    public Message {
        Envelope.checkRun(run);
        Envelope.checkCounts(first);
        if (report != null && report.missingFrames() > first) {
            throw new IllegalArgumentException("More frames are missing than come before frame " + first);
        }
        frames = List.copyOf(frames);
    }

    /** The id with which a stream's frames are encoded and decoded. */
    public static long streamId(long run, int stream) {
        return run << 16 | stream;
    }

    /** Even streams are timed by the device's clock, and so take the run's shift. Odd ones bring their own times. */
    public static boolean usesDeviceClock(int stream) {
        return (stream & 1) == 0;
    }

    /** The place in the run that follows the last frame. */
    public long end() {
        return first + frames.size();
    }

    public byte[] toBytes() {
        int room = Envelope.HEAD_BYTES + Bytes.MAX_VARINT_BYTES + Report.MAX_BYTES;
        for (Frame frame : frames) {
            room += Frame.OVERHEAD_BYTES + frame.bytes().length;
        }
        byte[] out = new byte[room];
        int at = Bytes.putVarint(out, Envelope.begin(out, report == null ? PLAIN : WITH_REPORT, run), first);
        if (report != null) {
            at = report.write(out, at);
        }
        for (Frame frame : frames) {
            at = Bytes.putVarint(out, Bytes.putVarint(out, at, frame.stream()), frame.bytes().length);
            System.arraycopy(frame.bytes(), 0, out, at, frame.bytes().length);
            at += frame.bytes().length;
        }
        if (at + Envelope.CHECKSUM_BYTES > MAX_BYTES) {
            throw new IllegalStateException("These frames pass " + MAX_BYTES + " bytes. Split them over messages.");
        }
        return Envelope.finish(out, at);
    }

    /** Checks and takes apart a message. Its frames are not decoded. */
    public static Message parse(byte[] bytes) throws FrameException {
        if (bytes.length > MAX_BYTES) {
            throw new FrameException(
                    Fault.MALFORMED, MAX_BYTES, "The message is longer than the limit of " + MAX_BYTES + " bytes.");
        }
        return Envelope.open(bytes, "message", (kind, run, in) -> read(bytes, kind, run, in));
    }

    private static Message read(byte[] bytes, int kind, long run, ByteReader in) {
        if (kind != PLAIN && kind != WITH_REPORT) {
            throw new MalformedException("no message is of kind " + kind);
        }
        long first = in.readVarint();
        Report report = kind == WITH_REPORT ? Report.read(bytes, in) : null;
        List<Frame> frames = new ArrayList<>();
        while (in.remaining() > 0) {
            int stream = in.readCount(MAX_STREAM, "as a stream's number");
            int start = in.skip(in.readCount(MAX_BYTES, "bytes in a frame"));
            frames.add(new Frame(stream, Arrays.copyOfRange(bytes, start, in.position())));
        }
        return new Message(run, first, report, frames);
    }
}
