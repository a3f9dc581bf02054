package dev.pith.codec.frame;

import dev.pith.codec.bits.ByteReader;
import dev.pith.codec.bits.MalformedException;
import dev.pith.codec.body.BodyDecoder;
import dev.pith.codec.body.arithmetic.ArithmeticBodyDecoder;
import dev.pith.codec.body.huffman.HuffmanBodyDecoder;
import dev.pith.codec.entropy.huffman.HuffmanDecoder;
import dev.pith.codec.frame.FrameException.Fault;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Turns one stream's frames back into rows. It can start at any key frame, and then needs each chained frame in order.
 * It allocates only at a key frame whose schema or coder differs from the last one's, for errors, and in a
 * {@link ModelPool} that is full.
 */
public final class FrameDecoder {
    /**
     * The system property that limits the width of the Huffman decoder's lookup tables, from 4 to 11 bits. It is read
     * when a decoder is made, and changes only the speed.
     */
    public static final String TABLE_BITS_PROPERTY = "pith.huffman.tableBits";

    private static final int MIN_TABLE_BITS = 4;

    /** Wider tables are not kept from one frame to the next, and serve fewer lookups a window. */
    private static final int DEFAULT_TABLE_BITS = 8;

    private final int tableBits = Math.max(
            MIN_TABLE_BITS,
            Math.min(HuffmanDecoder.MAX_TABLE_BITS, Integer.getInteger(TABLE_BITS_PROPERTY, DEFAULT_TABLE_BITS)));
    private final Checksum checksum = new Checksum();
    private final ByteReader in = new ByteReader();
    private final @Nullable ModelPool pool;
    private long streamId;
    private long sequence = -1;
    private boolean chained;
    private Coder coder = Coder.ARITHMETIC;
    private @Nullable StreamSchema schema;
    private byte[] schemaBytes = {};
    private boolean[] isDouble = {};
    private StoredBody stored = new StoredBody(0);
    private @Nullable PooledModel<BodyDecoder> model;
    private boolean isStored;

    /** Prepares to decode the frames of the encoder that was given the same {@code streamId}. */
    public FrameDecoder(long streamId) {
        this(streamId, null);
    }

    /** The same, for one of many decoders whose models share a pool, if one is given. */
    public FrameDecoder(long streamId, @Nullable ModelPool pool) {
        this.streamId = streamId;
        this.pool = pool;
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
        return body().bits(1 + Objects.checkIndex(channel, isDouble.length));
    }

    /** What the times took up in the last frame decoded, to the nearest bit. */
    public int timeBits() {
        return body().bits(0);
    }

    /** What its model took when its pool last packed it, and 0 before that. */
    public int packedBytes() {
        return model == null ? 0 : model.packedBytes();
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
        if (key) {
            try {
                openSegment(bytes, bytes[offset + 2] == 0 ? Coder.ARITHMETIC : Coder.HUFFMAN);
            } catch (MalformedException e) {
                throw malformed(number, in.position() - offset, e);
            }
        }
        isStored = (bytes[offset] & Frames.STORED) != 0;
        if (key || isStored) {
            Objects.requireNonNull(model).body().reset();
        }
        BodyDecoder body = body();
        try {
            readBody(body, bytes, rows);
        } catch (MalformedException e) {
            rows.clear();
            throw malformed(number, body.position() - offset, e);
        }
        in.wrap(schemaBytes, 0, 0); // Lets a decoder whose model is packed drop its last frame.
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
        if (((bytes[offset] ^ number) & Frames.SEQUENCE_MASK) != 0) {
            throw malformed(number, 0, new MalformedException("its first byte has another sequence number"));
        }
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

    private void openSegment(byte[] bytes, Coder newCoder) {
        int start = in.position();
        int known = schemaBytes.length;
        boolean[] wasDouble = isDouble;
        if (known > 0 && known <= in.remaining() && Arrays.equals(schemaBytes, 0, known, bytes, start, start + known)) {
            in.skip(known);
        } else {
            schema = pool == null ? SchemaBytes.read(in) : pool.intern(SchemaBytes.read(in));
            schemaBytes = Arrays.copyOfRange(bytes, start, in.position());
            isDouble = schema.doubleChannels();
        }
        if (newCoder != coder || !Arrays.equals(isDouble, wasDouble)) {
            coder = newCoder;
            stored = new StoredBody(isDouble.length);
            boolean[] types = isDouble;
            model = new PooledModel<>(
                    pool,
                    newCoder,
                    types,
                    0,
                    () -> newCoder == Coder.ARITHMETIC
                            ? new ArithmeticBodyDecoder(types)
                            : new HuffmanBodyDecoder(types, tableBits));
        }
    }

    /** What reads the last frame's body. */
    private BodyDecoder body() {
        return isStored || model == null ? stored : model.body();
    }

    private void readBody(BodyDecoder body, byte[] bytes, Rows rows) {
        long size = body.open(bytes, in.position(), in.position() + in.remaining());
        int limit = Limits.maxRowsPerFrame(isDouble.length);
        if (size < 1 || size > limit) {
            throw new MalformedException(
                    "it claims " + Long.toUnsignedString(size) + " rows, and it may have 1 to " + limit);
        }
        rows.shape(Objects.requireNonNull(schema), (int) size);
        rows.table().size = (int) size;
        body.read(rows.table());
    }

    private static FrameException malformed(long number, int offset, MalformedException cause) {
        return new FrameException(
                Fault.MALFORMED,
                offset,
                "Frame " + number + " is malformed: " + cause.getMessage() + ". Check the program that wrote it.");
    }
}
