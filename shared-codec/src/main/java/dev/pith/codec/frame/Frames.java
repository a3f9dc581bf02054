package dev.pith.codec.frame;

/** What can be told of a frame without decoding it. */
public final class Frames {
    /** The format version that this library writes, and the newest that it reads. */
    public static final int FORMAT_VERSION = 1;

    // The first byte of every frame.
    static final int KEY = 0x80;
    static final int STORED = 0x40;
    static final int SEQUENCE_MASK = 0x3F;

    /** The first byte and the checksum. */
    static final int MIN_LENGTH = 1 + Checksum.BYTES;

    private Frames() {}

    /** Whether the frame at {@code offset} says that it opens a segment. Only its checksum shows that this is true. */
    public static boolean isKeyFrame(byte[] bytes, int offset) {
        return (bytes[offset] & KEY) != 0;
    }

    /** Whether these bytes start as a key frame that this library reads would. It is a quick sieve for a search. */
    public static boolean mayBeKeyFrame(byte[] bytes, int offset, int length) {
        return length >= MIN_LENGTH
                && isKeyFrame(bytes, offset)
                && bytes[offset + 1] == FORMAT_VERSION
                && (bytes[offset + 2] & 0xFF) < Coder.values().length;
    }
}
