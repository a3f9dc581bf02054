package dev.pith.io.protocol;

import dev.pith.codec.bits.ByteReader;
import dev.pith.codec.bits.MalformedException;
import dev.pith.codec.frame.FrameException;
import dev.pith.codec.frame.Frames;
import dev.pith.codec.message.Message;
import java.util.Arrays;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;

/** Key frames on their way through a lean message. They spell out each channel's name, and those are much alike. */
final class DeflatedFrames {
    /** No frame whose first byte is sent begins with this, since it has neither flag. */
    static final byte MARK = 0;

    /** Fewer names seldom repay the work. */
    private static final int MIN_CHANNELS = 8;

    /** This bounds the memory that a message can make a gateway take. */
    private static final int MAX_GROWTH = 32;

    private DeflatedFrames() {}

    /** The mark and the deflated frame, less its checksum; or null if it is to go as it is. */
    static byte @Nullable [] deflate(byte[] frame) {
        int length = frame.length - Packet.CHECK_BYTES;
        if (!Frames.mayBeKeyFrame(frame, 0, frame.length) || channelsOf(frame, length) < MIN_CHANNELS) {
            return null;
        }
        Deflater deflater = new Deflater(Deflater.DEFAULT_COMPRESSION, true);
        try {
            deflater.setInput(frame, 0, length);
            deflater.finish();
            byte[] sent = new byte[length - 1];
            sent[0] = MARK;
            int end = 1 + deflater.deflate(sent, 1, sent.length - 1);
            return deflater.finished() && length <= MAX_GROWTH * end ? Arrays.copyOf(sent, end) : null;
        } finally {
            deflater.end();
        }
    }

    /** The frame that was sent as these bytes, which begin with the mark. The place of its checksum is blank. */
    static byte[] inflate(byte[] bytes, int start, int length) {
        Inflater inflater = new Inflater(true);
        try {
            inflater.setInput(bytes, start + 1, length - 1);
            int limit = Math.min(MAX_GROWTH * length, Message.MAX_BYTES);
            byte[] frame = new byte[limit + 1];
            int end = inflater.inflate(frame);
            if (!inflater.finished() || inflater.getRemaining() > 0 || end > limit || !Frames.isKeyFrame(frame, 0)) {
                throw new MalformedException("a deflated frame is cut short, too long, or no key frame");
            }
            return Arrays.copyOf(frame, end + Packet.CHECK_BYTES);
        } catch (DataFormatException e) {
            throw new MalformedException("a deflated frame cannot be inflated");
        } finally {
            inflater.end();
        }
    }

    private static long channelsOf(byte[] frame, int end) {
        try {
            return Packet.read(frame, Math.min(LeanFrames.SEQUENCE_OFFSET, end), end, DeflatedFrames::readChannels);
        } catch (FrameException e) {
            return 0;
        }
    }

    /** Behind the sequence number, a schema begins with {@code 4 * (channels - 1)} plus its unit of time. */
    private static long readChannels(ByteReader in) {
        in.readVarint();
        return in.readVarint() / 4 + 1;
    }
}
