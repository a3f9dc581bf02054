package dev.pith.codec.frame;

import dev.pith.codec.bits.Bytes;
import java.util.zip.CRC32C;

/**
 * The CRC-32C that ends a frame. It also covers the stream's identity and the full sequence number, which are not
 * sent, so that a frame in the wrong place fails just as a damaged one does.
 */
final class Checksum {
    static final int BYTES = 4;

    private final CRC32C crc = new CRC32C();
    private final byte[] seed = new byte[2 * Long.BYTES];

    int of(long streamId, long sequence, byte[] bytes, int offset, int length) {
        Bytes.putLong(seed, 0, streamId);
        Bytes.putLong(seed, Long.BYTES, sequence);
        crc.reset();
        crc.update(seed, 0, seed.length);
        crc.update(bytes, offset, length);
        return (int) crc.getValue();
    }

    /** Checks a whole frame, whose length includes its checksum. */
    boolean holds(long streamId, long sequence, byte[] frame, int offset, int length) {
        return of(streamId, sequence, frame, offset, length - BYTES) == Bytes.getInt(frame, offset + length - BYTES);
    }
}
