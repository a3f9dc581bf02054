package dev.pith.gateway.store;

import dev.pith.codec.frame.Frames;
import dev.pith.codec.message.Message;

/**
 * A frame as the agent sealed it. Its key is the run, the stream's number and the sequence.
 *
 * @param run the run as it stood before this frame's message, but with its latest device, clock and shift
 * @param stream the stream's number in the run. A number has one schema; a name may have several numbers
 * @param sequence the frame's number in that stream
 * @param bytes the store may keep this array
 * @param channelBits what each channel's values took up. The array is reused after the call, and may be too long
 * @param timeBits what the times took up
 * @param jsonBytes an estimate of the rows' size as JSON, one object a row
 */
@SuppressWarnings("ArrayRecordComponent") // Passed once to the store, and never compared.
public record ReceivedFrame(
        RunState run, int stream, long sequence, byte[] bytes, int[] channelBits, int timeBits, long jsonBytes) {
    /** What a {@link dev.pith.codec.frame.FrameDecoder} needs in order to read the frame again. */
    public long streamId() {
        return Message.streamId(run.run(), stream);
    }

    public boolean opensSegment() {
        return Frames.isKeyFrame(bytes, 0);
    }

    /** Whether the run's clock state and shift apply to these rows. They do not to replayed times. */
    public boolean usesDeviceClock() {
        return Message.usesDeviceClock(stream);
    }
}
