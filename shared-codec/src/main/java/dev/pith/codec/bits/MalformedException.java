package dev.pith.codec.bits;

/** Bytes that no encoder writes. The API turns this into its own typed error, which adds where they were found. */
public final class MalformedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public MalformedException(String message) {
        super(message, null, false, false);
    }
}
