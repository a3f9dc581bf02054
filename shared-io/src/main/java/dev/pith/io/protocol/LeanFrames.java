package dev.pith.io.protocol;

import dev.pith.codec.bits.ByteReader;
import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.MalformedException;
import dev.pith.codec.frame.FrameException;
import dev.pith.codec.frame.Frames;
import dev.pith.codec.message.Message;
import dev.pith.codec.message.Message.Frame;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Frames as version 2 sends them: without their checksum and, unless it has a flag set, without their first byte. A
 * receiver gets them with those places blank, and {@link #restore} fills them in. Wide key frames go as {@link
 * DeflatedFrames}.
 *
 * <pre>
 * varint   length of what is sent, times 2, plus 1 if the next field is there
 * varint   zigzag(stream less the last frame's, or less 0), times 2, plus 1 if the frame's first byte is sent
 * bytes    the frame
 * </pre>
 */
public final class LeanFrames {
    /** The most in one message. */
    public static final int MAX_FRAMES = 1 << 14;

    // A frame's first byte has two flags, for a key frame and a stored body, above six bits of its sequence number.
    private static final int FLAGS = 0xC0;

    /** A key frame has its sequence number behind the first byte, the version and the model. */
    static final int SEQUENCE_OFFSET = 3;

    private LeanFrames() {}

    /**
     * Gives a received frame back its first byte and its checksum, in place.
     *
     * @param previous the sequence number of the stream's frame before it. The caller must know that none is missing
     *     in between, since the checksum that would have shown it is made here
     */
    public static void restore(long run, Frame frame, long previous) {
        byte[] bytes = frame.bytes();
        int end = bytes.length - Packet.CHECK_BYTES;
        long sequence = previous + 1;
        if (Frames.isKeyFrame(bytes, 0)) {
            try {
                sequence = Packet.read(bytes, SEQUENCE_OFFSET, end, ByteReader::readVarint);
            } catch (FrameException e) {
                return; // The decoder will say what is wrong with it.
            }
        } else if (isPlain(frame)) {
            bytes[0] = (byte) (sequence & ~FLAGS);
        }
        long streamId = Message.streamId(run, frame.stream());
        Bytes.putInt(bytes, end, Packet.crc(Packet.seededWith(streamId, sequence), bytes, end));
    }

    /** Tells what each frame adds to a message, if asked in their order. Those beyond the limit cost too much to fit. */
    public static ToIntFunction<Frame> costs() {
        return new ToIntFunction<>() {
            private int stream;
            private int count;

            @Override
            public int applyAsInt(Frame frame) {
                long change = change(frame, stream);
                int length = sentLength(frame);
                stream = frame.stream();
                return ++count > MAX_FRAMES
                        ? Message.MAX_BYTES
                        : Bytes.varintLength(2L * length) + (change == 0 ? 0 : Bytes.varintLength(change)) + length;
            }
        };
    }

    /** What a chained frame of this length adds to a message, behind a frame of the same stream. */
    public static int usualCost(int frameLength) {
        int sent = frameLength - 1 - Packet.CHECK_BYTES;
        return Bytes.varintLength(2L * sent) + sent;
    }

    /** Whether it chains and is coded, so that its first byte says nothing that the receiver cannot know. */
    static boolean isPlain(Frame frame) {
        return (frame.bytes()[0] & FLAGS) == 0;
    }

    static void write(List<Frame> frames, Packet out) {
        int stream = 0;
        for (Frame frame : frames) {
            long change = change(frame, stream);
            byte[] deflated = DeflatedFrames.deflate(frame.bytes());
            out.varint(2L * sentLength(frame, deflated) + (change == 0 ? 0 : 1));
            if (change != 0) {
                out.varint(change);
            }
            writeBare(frame, deflated, out);
            stream = frame.stream();
        }
    }

    static void writeBare(Frame frame, Packet out) {
        writeBare(frame, DeflatedFrames.deflate(frame.bytes()), out);
    }

    private static void writeBare(Frame frame, byte @Nullable [] deflated, Packet out) {
        if (deflated != null) {
            out.all(deflated);
        } else {
            out.range(frame.bytes(), isPlain(frame) ? 1 : 0, frame.bytes().length - Packet.CHECK_BYTES);
        }
    }

    /** Reads frames up to the reader's end. */
    static List<Frame> read(byte[] bytes, ByteReader in) {
        List<Frame> frames = new ArrayList<>();
        int stream = 0;
        while (in.remaining() > 0) {
            if (frames.size() == MAX_FRAMES) {
                throw new MalformedException("it has more than " + MAX_FRAMES + " frames");
            }
            int head = in.readCount(2 * Message.MAX_BYTES, "half bytes in a frame");
            int change = head % 2 == 0 ? 0 : in.readCount(4 * Message.MAX_STREAM + 1, "as a change of stream");
            stream += (int) Bytes.unzigzag(change / 2);
            frames.add(readBare(bytes, in, stream, head / 2, change % 2 == 0));
        }
        return frames;
    }

    static Frame readBare(byte[] bytes, ByteReader in, int stream, int length, boolean plain) {
        int start = in.skip(length);
        if (!plain && length > 0 && bytes[start] == DeflatedFrames.MARK) {
            return new Frame(stream, DeflatedFrames.inflate(bytes, start, length));
        }
        byte[] frame = new byte[(plain ? 1 : 0) + length + Packet.CHECK_BYTES];
        System.arraycopy(bytes, start, frame, plain ? 1 : 0, length);
        return new Frame(stream, frame);
    }

    private static long change(Frame frame, int previousStream) {
        return 2 * Bytes.zigzag((long) frame.stream() - previousStream) + (isPlain(frame) ? 0 : 1);
    }

    /** How many of a frame's bytes a lean message has. */
    public static int sentLength(Frame frame) {
        return sentLength(frame, DeflatedFrames.deflate(frame.bytes()));
    }

    private static int sentLength(Frame frame, byte @Nullable [] deflated) {
        return deflated != null
                ? deflated.length
                : frame.bytes().length - Packet.CHECK_BYTES - (isPlain(frame) ? 1 : 0);
    }
}
