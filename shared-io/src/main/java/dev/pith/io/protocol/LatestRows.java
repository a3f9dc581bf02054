package dev.pith.io.protocol;

import dev.pith.codec.frame.EncoderOptions;
import dev.pith.codec.frame.FrameDecoder;
import dev.pith.codec.frame.FrameEncoder;
import dev.pith.codec.frame.FrameException;
import dev.pith.codec.frame.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The value of {@link FieldTag#LATEST_ROWS}: for each stream a key frame of its newest row, behind its length. These
 * rows are only shown. They are stored when their turn comes.
 */
public final class LatestRows {
    private static final int MAX_STREAMS = 64;

    /** With the default, an encoder would reserve room for a thousand rows. */
    private static final EncoderOptions ONE_ROW = EncoderOptions.defaults().withMaxRowsPerFrame(1);

    private LatestRows() {}

    /** Encodes batches of one row each, with true times. One that does not fit is left out. */
    public static byte[] encode(List<Rows> newest, int maxBytes) {
        byte[] all = {};
        for (Rows row : newest.subList(0, Math.min(MAX_STREAMS, newest.size()))) {
            FrameEncoder encoder = new FrameEncoder(row.schema(), 0, ONE_ROW);
            byte[] frame = new byte[encoder.maxFrameLength(1)];
            byte[] more = new Packet()
                    .all(all)
                    .sized(Arrays.copyOf(frame, encoder.seal(row, frame, 0)))
                    .toBytes();
            all = more.length <= Math.min(maxBytes, TaggedFields.MAX_FIELD_BYTES) ? more : all;
        }
        return all;
    }

    /** Decodes them up to the first that is not one sound row. */
    public static List<Rows> decode(byte[] bytes) {
        List<Rows> newest = new ArrayList<>();
        // A batch that has been decoded into holds the decoder's working memory, so only copies are kept.
        Rows decoded = new Rows();
        try {
            for (byte[] frame : Packet.read(bytes, 0, bytes.length, in -> {
                List<byte[]> frames = new ArrayList<>();
                while (in.remaining() > 0 && frames.size() < MAX_STREAMS) {
                    frames.add(Packet.readSized(bytes, in, bytes.length));
                }
                return frames;
            })) {
                new FrameDecoder(0).decode(frame, 0, frame.length, decoded);
                if (decoded.size() != 1) {
                    break;
                }
                Rows row = new Rows(decoded.schema(), 1);
                row.append(decoded, 0);
                newest.add(row);
            }
            return newest;
        } catch (FrameException e) {
            return newest;
        }
    }
}
