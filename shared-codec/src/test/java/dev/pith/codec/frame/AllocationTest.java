package dev.pith.codec.frame;

import static dev.pith.codec.frame.LosslessTest.options;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import dev.pith.codec.support.Recording;
import dev.pith.codec.support.Signal;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class AllocationTest {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    /** Escape analysis could hide an allocation that a board's simpler compiler would make. */
    @ParameterizedTest
    @ValueSource(strings = {"-XX:+DoEscapeAnalysis", "-XX:-DoEscapeAnalysis"})
    void nothingIsAllocatedAfterConstruction(String flag) throws IOException, InterruptedException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String classPath = System.getProperty("java.class.path");
        Process process = new ProcessBuilder(java, flag, "-XX:+UseSerialGC", "-cp", classPath, Probe.class.getName())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertEquals(0, process.waitFor(), output);
        assertEquals("0 bytes", output.strip());
    }

    @Test
    void theCounterSeesAnAllocation() {
        long before = THREADS.getCurrentThreadAllocatedBytes();
        Rows rows = new Rows(Recording.of(1, Signal.ON_OFF).schema(), 1000);
        assertTrue(THREADS.getCurrentThreadAllocatedBytes() - before > 16L * rows.capacity());
    }

    @ParameterizedTest
    @EnumSource(Coder.class)
    void aChannelsModelTakesAtMost16KiB(Coder coder) throws FrameException {
        construction(coder, 20);
        long[] few = construction(coder, 20);
        long[] more = construction(coder, 120);
        assertTrue((more[0] - few[0]) / 100 <= 16 * 1024, "encoder: " + (more[0] - few[0]) / 100);
        assertTrue((more[1] - few[1]) / 100 <= 16 * 1024, "decoder: " + (more[1] - few[1]) / 100);
    }

    /** All that making an encoder allocates, and all that a decoder's first frame does. */
    private static long[] construction(Coder coder, int channels) throws FrameException {
        Recording recording = new Recording(10);
        for (int channel = 0; channel < channels; channel++) {
            recording.add(Signal.SLOW_DECIMAL, channel);
        }
        StreamSchema schema = recording.schema();
        byte[] frame = recording.encode(options(coder, 10)).get(0);
        long start = THREADS.getCurrentThreadAllocatedBytes();
        FrameEncoder encoder = new FrameEncoder(schema, 0, options(coder, 10));
        long middle = THREADS.getCurrentThreadAllocatedBytes();
        new FrameDecoder(Recording.STREAM_ID).decode(frame, 0, frame.length, new Rows(encoder.schema(), 10));
        return new long[] {middle - start, THREADS.getCurrentThreadAllocatedBytes() - middle};
    }

    /** Prints what fresh coders allocate over every kind of signal, gaps, bounds and key frames included. */
    static final class Probe {
        private Probe() {}

        public static void main(String[] arguments) throws FrameException {
            Recording recording = Recording.of(2000, Signal.values());
            recording.add(Channel.ofDouble("bounded", "").withMaxError(0.1), Signal.FLOATS.cells(0, 2000));
            recording.add(Channel.ofDecimal("steps", "", 2).withMaxError(0.1), Signal.ANY_LENGTH.cells(0, 2000));
            recording.disturbClock(new Random(0), 1);
            recording.punch(0, new Random(0), 0.1);
            // The JVM itself allocates as it loads, links and first compiles the code, so early rounds may show some.
            long bytes = -1;
            for (int round = 0; round < 8 && bytes != 0; round++) {
                bytes = 0;
                for (Coder coder : Coder.values()) {
                    bytes += run(recording, coder, 1) + run(recording, coder, 500);
                }
            }
            System.out.println(bytes + " bytes");
        }

        private static long run(Recording recording, Coder coder, int size) throws FrameException {
            FrameEncoder encoder =
                    new FrameEncoder(recording.schema(), 0, options(coder, size).withSegmentRows(900));
            FrameDecoder decoder = new FrameDecoder(0);
            Rows rows = new Rows(recording.schema(), size);
            Rows decoded = new Rows();
            byte[] out = new byte[encoder.maxFrameLength(size)];
            long before = THREADS.getCurrentThreadAllocatedBytes();
            for (int from = 0; from < recording.times.length; from += size) {
                recording.fill(rows, from, size);
                int length = encoder.seal(rows, out, 0);
                long sealed = THREADS.getCurrentThreadAllocatedBytes();
                decoder.decode(out, 0, length, decoded);
                // A decoder is built by its first frame, which brings the schema.
                before += from == 0 ? THREADS.getCurrentThreadAllocatedBytes() - sealed : 0;
            }
            return THREADS.getCurrentThreadAllocatedBytes() - before;
        }
    }
}
