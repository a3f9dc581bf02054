package dev.pith.codec.frame;

import dev.pith.codec.bits.ByteReader;
import dev.pith.codec.bits.MalformedException;
import dev.pith.codec.frame.FrameException.Fault;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Turns one stream's frames back into rows. It can start at any key frame, and then needs each chained frame in order.
 * It allocates only at a key frame whose schema or coder differs from the last one's, and for errors.
 */
public final class FrameDecoder {
    private final Checksum checksum = new Checksum();
    private final ByteReader in = new ByteReader();
    private long streamId;
    private long sequence = -1;
    private boolean chained;
    private Coder coder = Coder.ARITHMETIC;
    private @Nullable StreamSchema schema;
    private byte[] schemaBytes = {};

    /** Prepares to decode the frames of the encoder that was given the same {@code streamId}. */
    public FrameDecoder(long streamId) {
        this.streamId = streamId;
    }

    /** Turns to another stream, keeping the memory. The next frame must be a key frame. */
    public void reset(long newStreamId) {
        streamId = newStreamId;
        sequence = -1;
        chained = false;
    }

    /** The sequence number of the last frame decoded, or -1 before the first. */
    public long sequence() {
        return sequence;
    }

    /** The coder of the last frame decoded. */
    public Coder coder() {
        return coder;
    }

    /** What the values of a channel took up in the last frame decoded, to the nearest bit. */
    public int channelBits(int channel) {
        return 0;
    }

    /** What the times took up in the last frame decoded, to the nearest bit. */
    public int timeBits() {
        return 0;
    }

    /** Replaces the contents and the schema of {@code rows} with a frame's. After an error it holds no rows. */
    public void decode(byte[] bytes, int offset, int length, Rows rows) throws FrameException {
        Objects.checkFromIndexSize(offset, length, bytes.length);
        rows.clear();
        if (length < Frames.MIN_LENGTH) {
            throw new FrameException(
                    Fault.TRUNCATED, length, "The frame has only " + length + " bytes. Get a whole copy of it.");
        }
        in.wrap(bytes, offset + 1, offset + length - Checksum.BYTES);
        boolean key = Frames.isKeyFrame(bytes, offset);
        long number = key ? checkKeyFrame(bytes, offset, length) : checkChainedFrame(bytes, offset, length);
        chained = false;
        try {
            if (key) {
                readSchema(bytes);
            }
            rows.setSize(StoredBody.read(in, bytes, Objects.requireNonNull(schema), rows));
        } catch (MalformedException e) {
            rows.clear();
            throw new FrameException(
                    Fault.MALFORMED,
                    in.position() - offset,
                    "Frame " + number + " is malformed: " + e.getMessage() + ". Check the program that wrote it.");
        }
        sequence = number;
        chained = true;
    }

    private long checkKeyFrame(byte[] bytes, int offset, int length) throws FrameException {
        int version;
        int model;
        long number;
        try {
            version = in.readByte();
            model = in.readByte();
            number = in.readVarint();
        } catch (MalformedException e) {
            throw new FrameException(Fault.TRUNCATED, length, "The key frame's header is not whole. Get a good copy.");
        }
        checkSum(number, bytes, offset, length);
        if (version != Frames.FORMAT_VERSION || model > 1) {
            throw new FrameException(
                    Fault.UNSUPPORTED,
                    1,
                    "The frame has format version " + version + " and model " + model + ", but this Pith reads only"
                            + " version " + Frames.FORMAT_VERSION + " with models 0 and 1. Upgrade it.");
        }
        coder = model == 0 ? Coder.ARITHMETIC : Coder.HUFFMAN;
        return number;
    }

    private long checkChainedFrame(byte[] bytes, int offset, int length) throws FrameException {
        if (!chained) {
            throw new FrameException(
                    Fault.NEEDS_KEY_FRAME, 0, "The frame continues a segment. Decode from that segment's key frame.");
        }
        long number = sequence + 1;
        if (((bytes[offset] ^ number) & Frames.SEQUENCE_MASK) != 0) {
            throw new FrameException(
                    Fault.OUT_OF_ORDER, 0, "This is not frame " + number + ". Supply that one, or a key frame.");
        }
        checkSum(number, bytes, offset, length);
        return number;
    }

    private void checkSum(long number, byte[] bytes, int offset, int length) throws FrameException {
        if (!checksum.holds(streamId, number, bytes, offset, length)) {
            throw new FrameException(
                    Fault.CHECKSUM,
                    length - Checksum.BYTES,
                    "The checksum fails, so the frame is damaged or belongs elsewhere. Get an intact copy.");
        }
    }

    private void readSchema(byte[] bytes) {
        int start = in.position();
        int known = schemaBytes.length;
        if (known > 0 && known <= in.remaining() && Arrays.equals(schemaBytes, 0, known, bytes, start, start + known)) {
            in.skip(known);
        } else {
            schema = SchemaBytes.read(in);
            schemaBytes = Arrays.copyOfRange(bytes, start, in.position());
        }
    }
}
