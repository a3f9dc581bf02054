package dev.pith.codec.frame;

/** Bytes could not be decoded. No value from them has been delivered. */
public final class FrameException extends Exception {
    private static final long serialVersionUID = 1L;

    /** What was wrong, and so what to do about it. */
    public enum Fault {
        /** Too short to be whole. The decoder is as it was, so an intact copy will decode. */
        TRUNCATED,
        /** Damaged, or from another stream. The decoder is as it was, so an intact copy will decode. */
        CHECKSUM,
        /** A chained frame that is not the next one. The decoder is as it was. */
        OUT_OF_ORDER,
        /** A chained frame whose segment's earlier frames have not been decoded. */
        NEEDS_KEY_FRAME,
        /** Written in a newer format than this library reads. */
        UNSUPPORTED,
        /** The checksum holds, but no encoder writes these bytes. Decoding resumes at the next key frame. */
        MALFORMED
    }

    private final Fault fault;
    private final int offset;

    public FrameException(Fault fault, int offset, String message) {
        super(message);
        this.fault = fault;
        this.offset = offset;
    }

    public Fault fault() {
        return fault;
    }

    /** Where the fault came to light, in bytes from the start of what was being decoded. */
    public int offset() {
        return offset;
    }
}
