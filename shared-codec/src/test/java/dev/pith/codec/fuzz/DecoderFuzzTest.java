package dev.pith.codec.fuzz;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.Coder;
import dev.pith.codec.frame.EncoderOptions;
import dev.pith.codec.frame.FrameException;
import dev.pith.codec.support.Agreement;
import dev.pith.codec.support.Forgery;
import dev.pith.codec.support.Recording;
import dev.pith.codec.support.Signal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;

/** As plain tests these run their seeds and whatever fuzzing has found. docs/library.md says how to fuzz. */
class DecoderFuzzTest {
    /** The input is frames, each after a byte with its length. They get good checksums, so that they reach the models. */
    @MethodSource("streams")
    @FuzzTest(maxDuration = "10m")
    void bothDecodersMakeTheSameOfAnyFrames(byte[] input) {
        List<byte[]> frames = new ArrayList<>();
        for (int at = 0; input != null && at < input.length && frames.size() < 4; at += 1 + (input[at] & 0xFF)) {
            int end = Math.min(input.length, at + 1 + (input[at] & 0xFF));
            frames.add(Forgery.seal(Arrays.copyOfRange(input, at + 1, end), frames.size()));
        }
        Agreement.check(frames);
    }

    /** The input is cells, which are decoded again as a column of doubles, one of integers and the times. */
    @MethodSource("columns")
    @FuzzTest(maxDuration = "5m")
    void anyCellsComeBack(byte[] input) throws FrameException {
        if (input == null || input.length <= Long.BYTES) {
            return;
        }
        long[] cells = new long[(input.length - 1) / Long.BYTES];
        ByteBuffer.wrap(input, 1, input.length - 1).asLongBuffer().get(cells);
        Recording recording = new Recording(cells.length)
                .add(Channel.ofDouble("doubles", ""), cells)
                .add(Channel.ofInteger("integers", ""), cells);
        System.arraycopy(cells, 0, recording.times, 0, cells.length);
        for (Coder coder : Coder.values()) {
            List<byte[]> frames = recording.encode(options(coder, 1 + (input[0] & 63)));
            assertIterableEquals(recording.rows(), Recording.decode(frames));
            assertEquals(frames.size(), Agreement.check(frames));
        }
    }

    static Stream<byte[]> streams() {
        return IntStream.range(0, 2 * Signal.values().length).mapToObj(i -> {
            ByteBuffer input = ByteBuffer.allocate(1024);
            Recording recording = Recording.of(60, List.of(Signal.values()).get(i / 2));
            for (byte[] frame : recording.encode(options(List.of(Coder.values()).get(i % 2), 20))) {
                byte[] content = Arrays.copyOf(frame, Math.min(255, frame.length - 4));
                input.put((byte) content.length).put(content);
            }
            return Arrays.copyOf(input.array(), input.position());
        });
    }

    static Stream<byte[]> columns() {
        return Stream.of(Signal.values()).map(signal -> {
            ByteBuffer input = ByteBuffer.allocate(1 + 40 * Long.BYTES).put((byte) 19);
            input.asLongBuffer().put(signal.cells(0, 40));
            return input.array();
        });
    }

    private static EncoderOptions options(Coder coder, int rows) {
        return EncoderOptions.defaults().withCoder(coder).withMaxRowsPerFrame(rows);
    }
}
