package dev.pith.codec.support;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.CRC32C;

/** Frames that no encoder wrote, with checksums that hold. */
public final class Forgery {
    private Forgery() {}

    /** The bytes, followed by the checksum that they would have as this frame of a {@link Recording}. */
    public static byte[] seal(byte[] content, long sequence) {
        CRC32C crc = new CRC32C();
        crc.update(
                littleEndian(16).putLong(Recording.STREAM_ID).putLong(sequence).array());
        crc.update(content);
        return littleEndian(content.length + 4)
                .put(content)
                .putInt((int) crc.getValue())
                .array();
    }

    public static byte[] content(byte[] frame) {
        return Arrays.copyOf(frame, frame.length - 4);
    }

    /** Changes a few bits or bytes of a frame after its first, or its length. */
    public static byte[] of(byte[] frame, long sequence, Random random) {
        byte[] content = content(frame);
        if (random.nextInt(5) == 0) {
            content = Arrays.copyOf(content, 1 + random.nextInt(content.length + 8));
        }
        for (int changes = 1 + random.nextInt(3); changes > 0 && content.length > 1; changes--) {
            int at = 1 + random.nextInt(content.length - 1);
            content[at] ^= (byte) (random.nextBoolean() ? 1 << random.nextInt(8) : random.nextInt());
        }
        return seal(content, sequence);
    }

    private static ByteBuffer littleEndian(int length) {
        return ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
    }
}
