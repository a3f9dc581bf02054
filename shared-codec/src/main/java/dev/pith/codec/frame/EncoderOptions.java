package dev.pith.codec.frame;

/** How a {@link FrameEncoder} works. Start from {@link #defaults()}; each {@code with} method returns a copy. */
public final class EncoderOptions {
    private static final EncoderOptions DEFAULTS = new EncoderOptions(Coder.ARITHMETIC, 1024, 16_384);

    private final Coder coder;
    private final int maxRowsPerFrame;
    private final int segmentRows;

    private EncoderOptions(Coder coder, int maxRowsPerFrame, int segmentRows) {
        this.coder = coder;
        this.maxRowsPerFrame = maxRowsPerFrame;
        this.segmentRows = segmentRows;
    }

    /** The arithmetic coder, frames of up to 1,024 rows, and segments of 16,384. */
    public static EncoderOptions defaults() {
        return DEFAULTS;
    }

    public EncoderOptions withCoder(Coder choice) {
        return new EncoderOptions(choice, maxRowsPerFrame, segmentRows);
    }

    /** The most rows that will be sealed at once. It sizes the encoder's working memory. */
    public EncoderOptions withMaxRowsPerFrame(int rows) {
        if (rows < 1 || rows > Limits.MAX_ROWS_PER_FRAME) {
            throw new IllegalArgumentException(
                    "A frame cannot hold " + rows + " rows. Choose 1 to " + Limits.MAX_ROWS_PER_FRAME + ".");
        }
        return new EncoderOptions(coder, rows, segmentRows);
    }

    /** Once a segment holds this many rows, the next frame is a key frame. A lost frame costs at most its segment. */
    public EncoderOptions withSegmentRows(int rows) {
        if (rows < 1) {
            throw new IllegalArgumentException("A segment cannot hold " + rows + " rows. Choose 1 or more.");
        }
        return new EncoderOptions(coder, maxRowsPerFrame, rows);
    }

    /** Makes every frame a key frame, for consumers that keep no state. */
    public EncoderOptions withIndependentFrames() {
        return withSegmentRows(1);
    }

    public Coder coder() {
        return coder;
    }

    public int maxRowsPerFrame() {
        return maxRowsPerFrame;
    }

    public int segmentRows() {
        return segmentRows;
    }
}
