package dev.pith.agent.spool;

/**
 * How large a spool may grow, and what happens then. The same happens when the disk fills first.
 *
 * @param maxBytes the most that its files of frames may hold together
 */
public record SpoolLimits(long maxBytes, WhenFull whenFull) {
    public static final long MIN_BYTES = 16 << 10;
    public static final SpoolLimits DEFAULT = new SpoolLimits(512L << 20, WhenFull.DROP_OLDEST);

    /** Every start and clock step opens a file. A spool that has this many is full. */
    static final int MAX_FILES = 10_000;

    /** Dropped rows are counted, on the device and at the gateway. */
    public enum WhenFull {
        DROP_OLDEST,
        DROP_NEWEST,
        /** Appending blocks, which suits an input that can wait, such as a file. */
        WAIT
    }

    public SpoolLimits {
        if (maxBytes < MIN_BYTES) {
            throw new IllegalArgumentException(
                    "A spool of " + maxBytes + " bytes is too small. Give it at least " + MIN_BYTES + ".");
        }
    }

    /** The size of a {@link Batch}. With {@link #fileBytes}, it keeps any one file well under the cap. */
    public int batchBytes() {
        return (int) Math.min(512 << 10, maxBytes / 4);
    }

    /** The most that waits in memory, ready to be sent, while the disk is full or fails. */
    int heldBytes() {
        return 2 * batchBytes();
    }

    /**
     * A file that has reached this size is ended. Space comes free a file at a time, but each starts with a key frame
     * of every stream, and those of many channels must not be most of it.
     */
    long fileBytes(long keyFrameBytes) {
        long wanted = Math.max(Math.max(1 << 20, maxBytes / 4096), 16 * keyFrameBytes);
        return Math.min(Math.min(maxBytes / 8, 16 << 20), wanted);
    }
}
