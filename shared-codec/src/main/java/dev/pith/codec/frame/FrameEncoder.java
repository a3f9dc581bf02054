package dev.pith.codec.frame;

import dev.pith.codec.bits.Bytes;
import dev.pith.codec.block.BlockEncoder;
import dev.pith.codec.column.BodyEncoder;
import dev.pith.codec.column.Table;
import dev.pith.codec.model.ModelEncoder;
import org.jspecify.annotations.Nullable;

/**
 * Seals batches of one stream's rows into frames, numbered from 0. Frames chain: each is coded with what the earlier
 * frames of its segment taught the model, so a decoder needs them all, in order. Nothing is allocated after
 * construction.
 */
public final class FrameEncoder {
    /**
     * A coded body may be this much longer than a stored one. Storing resets the model, so without an allowance for
     * teaching it, frames of one row might be stored for ever.
     */
    private static final int RESTART_BYTES = 32;

    private static final int RESTART_BYTES_PER_CHANNEL = 24;

    private final StreamSchema schema;
    private final long streamId;
    private final EncoderOptions options;
    private final byte[] schemaBytes;
    private final Checksum checksum = new Checksum();
    private final BodyEncoder body;
    private final @Nullable ErrorBounds errorBounds;
    private long sequence;
    private long rowsInSegment;

    /**
     * Prepares to encode a stream.
     *
     * @param streamId any number that the decoder is also given. It is not sent, but seeds each checksum, so that a
     *     frame of one stream is never taken for another's
     */
    public FrameEncoder(StreamSchema schema, long streamId, EncoderOptions options) {
        int channels = schema.channels().size();
        if (options.maxRowsPerFrame() > Limits.maxRowsPerFrame(channels)) {
            throw new IllegalArgumentException("A frame of " + channels + " channels holds at most "
                    + Limits.maxRowsPerFrame(channels) + " rows. Choose fewer than " + options.maxRowsPerFrame() + ".");
        }
        this.schema = schema;
        this.streamId = streamId;
        this.options = options;
        this.schemaBytes = SchemaBytes.write(schema);
        int maxRows = options.maxRowsPerFrame();
        this.body = options.coder() == Coder.ARITHMETIC
                ? new ModelEncoder(schema.doubleChannels())
                : new BlockEncoder(schema.doubleChannels(), maxRows, maxBodyLength(maxRows));
        boolean lossy = schema.channels().stream().anyMatch(channel -> channel.maxError() > 0);
        this.errorBounds = lossy ? new ErrorBounds(schema, maxRows) : null;
    }

    public StreamSchema schema() {
        return schema;
    }

    /** The sequence number that the next frame will have. */
    public long nextSequence() {
        return sequence;
    }

    /** Makes the next frame a key frame. */
    public void startSegment() {
        rowsInSegment = 0;
    }

    /** The room that {@link #seal} needs for so many rows, whatever their values. */
    public int maxFrameLength(int rows) {
        return Frames.MIN_LENGTH
                + 2
                + Bytes.MAX_VARINT_BYTES
                + schemaBytes.length
                + maxBodyLength(rows);
    }

    /**
     * Writes the rows as the stream's next frame and returns its length. The rows are left as they are.
     *
     * @param out has {@link #maxFrameLength} bytes from {@code offset}, any of which may be overwritten
     */
    public int seal(Rows rows, byte[] out, int offset) {
        check(rows, out, offset);
        boolean key = rowsInSegment == 0;
        out[offset] = (byte) ((key ? Frames.KEY : 0) | ((int) sequence & Frames.SEQUENCE_MASK));
        int at = offset + 1;
        if (key) {
            out[at++] = Frames.FORMAT_VERSION;
            out[at++] = (byte) (options.coder() == Coder.ARITHMETIC ? 0 : 1);
            at = Bytes.putVarint(out, at, sequence);
            System.arraycopy(schemaBytes, 0, out, at, schemaBytes.length);
            at += schemaBytes.length;
            body.reset();
        }
        Table table = errorBounds == null ? rows.table() : errorBounds.apply(rows.table());
        int end = body.encode(table, out, at, at + maxBodyLength(table.size));
        if (end < 0) {
            out[offset] |= Frames.STORED;
            body.reset();
            end = StoredBody.write(table, schema.channels().size(), out, at);
        }
        at = end;
        Bytes.putInt(out, at, checksum.of(streamId, sequence, out, offset, at - offset));
        sequence++;
        rowsInSegment += rows.size();
        if (rowsInSegment >= options.segmentRows()) {
            startSegment();
        }
        return at + Checksum.BYTES - offset;
    }

    private int maxBodyLength(int rows) {
        int channels = schema.channels().size();
        return StoredBody.maxLength(channels, rows) + RESTART_BYTES + RESTART_BYTES_PER_CHANNEL * channels;
    }

    private void check(Rows rows, byte[] out, int offset) {
        if (rows.size() < 1 || rows.size() > options.maxRowsPerFrame()) {
            throw new IllegalArgumentException("This encoder seals 1 to " + options.maxRowsPerFrame()
                    + " rows at a time, not " + rows.size() + ". See EncoderOptions.withMaxRowsPerFrame.");
        }
        if (!rows.hasTypesOf(schema)) {
            throw new IllegalArgumentException("The rows do not have the channels of stream " + schema.name() + ".");
        }
        if (offset < 0 || out.length - offset < maxFrameLength(rows.size())) {
            throw new IllegalArgumentException("The buffer has " + (out.length - offset) + " bytes free, and needs "
                    + maxFrameLength(rows.size()) + ". Size it with maxFrameLength.");
        }
    }
}
