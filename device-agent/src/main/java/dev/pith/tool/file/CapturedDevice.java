package dev.pith.tool.file;

import dev.pith.codec.message.Message;
import dev.pith.io.protocol.UpMessage;
import dev.pith.io.protocol.UpMessage.Expected;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a capture has shown of one device, which is what its lean messages and acks leave out. */
final class CapturedDevice {
    /** The streams of which no frame can be missing since the last one that decoded. */
    private final Set<Integer> inStep = new HashSet<>();

    private @Nullable Expected expected;

    /** Null until a message or an ack has named a run. */
    @Nullable
    Expected expected() {
        return expected;
    }

    void follow(UpMessage up) {
        Message message = up.message();
        boolean isSameRun = expected != null && expected.run() == message.run();
        if (isSameRun && message.frames().isEmpty() && up.fragment() == null) {
            return; // A probe may ask from anywhere.
        }
        if (!new Expected(message.run(), message.first()).equals(expected)) {
            inStep.clear();
        }
        expected = new Expected(message.run(), message.end());
    }

    /** The fragments of the frame at this place have all been seen. */
    void joined(long run, long place) {
        expected = new Expected(run, place + 1);
    }

    void followAck(long run, long next) {
        if (expected == null) {
            expected = new Expected(run, next);
        }
    }

    boolean isInStep(int stream) {
        return inStep.contains(stream);
    }

    void decoded(int stream) {
        inStep.add(stream);
    }
}
