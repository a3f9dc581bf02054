package dev.pith.agent.recorder;

import dev.pith.codec.frame.Coder;
import dev.pith.codec.frame.EncoderOptions;
import dev.pith.codec.message.Message;
import dev.pith.io.cli.UserException;

/**
 * Says whether streams fit in the heap. It counts the most that each can come to take, since a model grows with its
 * data, and an agent that started well must not run out a week later.
 */
public final class HeapBudget {
    /** The heap of an agent with no stream. */
    private static final long BASE_BYTES = 8 << 20;

    /** The models that are ready, held rows and the batches. They reach this only with many channels. */
    private static final long MAX_SHARED_BYTES = 24 << 20;

    /** A packed model takes 1 KB for smooth data and 10 KB for noise that keeps changing its kind. The rest is names. */
    private static final int COLUMN_BYTES = 12 << 10;

    /** A value and its mark for missing, and both again where there is a {@code max-error}. */
    private static final int CELL_BYTES = 2 * (Long.BYTES + 1);

    /** An encoder's working memory, to which the Huffman coder adds some for each row and cell of a frame. */
    private static final int STREAM_BYTES = 48 << 10;

    private static final int HUFFMAN_ROW_BYTES = 160;
    private static final int HUFFMAN_CELL_BYTES = 9;

    private final long heapBytes;

    HeapBudget(long heapBytes) {
        this.heapBytes = heapBytes;
    }

    public static HeapBudget ofThisJvm() {
        return new HeapBudget(Runtime.getRuntime().maxMemory());
    }

    public static long bytesOf(int channels, StreamOptions options) {
        return bytesOf(channels, options.encoder);
    }

    static long bytesOf(int channels, EncoderOptions encoder) {
        long columns = channels + 1L;
        long rows = Math.min(encoder.maxRowsPerFrame(), Message.MAX_PAYLOAD_BYTES / Long.BYTES / columns);
        long rowBytes = columns * CELL_BYTES
                + (encoder.coder() == Coder.HUFFMAN ? HUFFMAN_ROW_BYTES + columns * HUFFMAN_CELL_BYTES : 0);
        return STREAM_BYTES + columns * COLUMN_BYTES + rows * rowBytes;
    }

    public boolean holds(long streamBytes) {
        return heapFor(streamBytes) <= heapBytes;
    }

    /** The error and its remedy. The subject begins a sentence that goes on with "may need". */
    public UserException refusal(String subject, long streamBytes) {
        long neededMebibytes = (heapFor(streamBytes) >> 20) + 1;
        return new UserException(subject + " may need " + neededMebibytes + " MiB of heap, and the agent has "
                + (heapBytes >> 20)
                + ". Record fewer channels, or if the device has the memory, set PITH_JAVA_OPTS=-Xmx"
                + 2 * Long.highestOneBit(neededMebibytes + 1) + "m; for the service, in /etc/default/pith-agent.");
    }

    private static long heapFor(long streamBytes) {
        return BASE_BYTES + streamBytes + Math.min(2 * streamBytes, MAX_SHARED_BYTES);
    }
}
