package dev.pith.bench.codec;

import dev.pith.bench.data.Recording;
import java.io.IOException;

/**
 * Codes the frames of one recording, losslessly, from its arrays to bytes and back. It keeps its contexts and buffers
 * from frame to frame, and serves one thread.
 */
interface FrameCodec extends AutoCloseable {
    /** The room that {@link #encode} needs. */
    int maxFrameLength();

    /**
     * Writes so many rows of the recording as a frame, and returns its length. Frames are taken in order, and row 0
     * starts afresh.
     */
    int encode(int firstRow, int rows, byte[] out) throws IOException;

    /** Reads a frame into the first rows of {@code target}, and returns their number. Frames are taken in order. */
    int decode(byte[] in, int offset, int length, Recording target) throws IOException;

    /** Frees native memory, if there is any. */
    @Override
    default void close() {}
}
