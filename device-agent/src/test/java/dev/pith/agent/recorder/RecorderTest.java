package dev.pith.agent.recorder;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import dev.pith.agent.spool.Spool;
import dev.pith.agent.spool.SpoolLimits;
import dev.pith.agent.spool.SpoolLimits.WhenFull;
import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.Coder;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.io.cli.UserException;
import dev.pith.testing.Await;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The recorder on a real folder. What it does under faults is for the simulation in the deploy module. */
class RecorderTest {
    private final Random random = new Random(1);

    @TempDir
    Path state;

    @ParameterizedTest
    @EnumSource(Coder.class)
    void appendingSealingAndSyncingAllocateNothing(Coder coder) throws IOException {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        try (Recorder recorder = Recorder.open(state, SpoolLimits.DEFAULT)) {
            StreamWriter writer =
                    recorder.stream(schema("air"), StreamOptions.sampled().withCoder(coder));
            // The JVM itself allocates now and then as it links and compiles, so the quietest round counts.
            long least = Long.MAX_VALUE;
            for (int round = 0; round < 10 && least > 0; round++) {
                long before = threads.getCurrentThreadAllocatedBytes();
                for (int flush = 0; flush < 20; flush++) {
                    append(writer, 10);
                    recorder.flush();
                }
                least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
            }
            assertEquals(0, least);
        }
    }

    @Test
    void aSchemaThatGrowsByHundredsOfChannelsIsSentOnceAndRowsAreSyncedWhenItSaysSo() throws IOException {
        try (Recorder recorder = Recorder.open(state, SpoolLimits.DEFAULT)) {
            List<Channel> channels = new ArrayList<>(List.of(Channel.ofInteger("room0", "")));
            StreamWriter writer =
                    recorder.stream(new StreamSchema("home", TimeUnit.SECONDS, channels), StreamOptions.ownTimes());
            AtomicInteger synced = new AtomicInteger();
            for (int room = 0; room < 400; room++) {
                writer.setLong(room, 20 + room % 5);
                writer.append(room);
                writer.whenSynced(synced::incrementAndGet);
                channels.add(Channel.ofInteger("room" + (room + 1), ""));
                assertTrue(writer.grow(new StreamSchema("home", TimeUnit.SECONDS, channels)));
                recorder.step();
            }
            assertEquals(0, synced.get());
            recorder.flush();
            assertEquals(400, synced.get());
            assertEquals(400, Spool.survey(state).rows());
            assertTrue(
                    Spool.survey(state).bytes() < 400L * "home/room100/temp 21.5".length(), "" + Spool.survey(state));
        }
    }

    @Test
    void streamsWhoseKeyFramesExceedAUsualFileDoNotRepeatThemAtEachFlush() throws IOException {
        List<Channel> channels = IntStream.range(0, 256)
                .mapToObj(channel -> Channel.ofInteger("x".repeat(120) + channel, ""))
                .toList();
        try (Recorder recorder = Recorder.open(state, SpoolLimits.DEFAULT)) {
            List<StreamWriter> writers = IntStream.range(0, 40)
                    .mapToObj(stream -> recorder.stream(
                            new StreamSchema("s" + stream, TimeUnit.SECONDS, channels), StreamOptions.ownTimes()))
                    .toList();
            long[] bytes = new long[2];
            for (int flush = 0; flush < bytes.length; flush++) {
                for (StreamWriter writer : writers) {
                    writer.setLong(0, flush);
                    writer.append(flush);
                }
                recorder.flush();
                bytes[flush] = Spool.survey(state).bytes();
            }
            assertTrue(bytes[0] > 1 << 20 && bytes[1] - bytes[0] < bytes[0] / 100, Arrays.toString(bytes));
        }
    }

    @Test
    void aFlushThatIsDoneInPartsLeavesNoStreamOut() throws Exception {
        List<Channel> channels = IntStream.range(0, 512)
                .mapToObj(channel -> Channel.ofInteger("c" + channel, ""))
                .toList();
        StreamOptions options = StreamOptions.ownTimes().withFlushInterval(Duration.ofMillis(10));
        try (Recorder recorder = Recorder.open(state, SpoolLimits.DEFAULT)) {
            for (int stream = 0; stream < 8; stream++) {
                StreamWriter writer =
                        recorder.stream(new StreamSchema("s" + stream, TimeUnit.SECONDS, channels), options);
                LongStream.range(0, 20).forEach(writer::append);
            }
            Await.until("a flush is due", () -> {
                recorder.step();
                return Spool.survey(state).rows() > 0;
            });
            assertEquals(8 * 20, Spool.survey(state).rows());
        }
    }

    @Test
    void anIntegerThatADoubleWouldRoundKeepsItsSchema() throws IOException {
        try (Recorder recorder = Recorder.open(state, SpoolLimits.DEFAULT)) {
            StreamWriter writer = recorder.stream(
                    new StreamSchema("s", TimeUnit.SECONDS, List.of(Channel.ofInteger("a", ""))),
                    StreamOptions.ownTimes());
            writer.setLong(0, (1L << 53) + 1);
            writer.append(1);
            assertFalse(writer.grow(new StreamSchema("s", TimeUnit.SECONDS, List.of(Channel.ofDouble("a", "")))));
            recorder.flush();
            assertEquals(1, Spool.survey(state).rows());
        }
    }

    @Test
    void closingSealsTheOpenFrame() throws IOException {
        try (Recorder recorder = Recorder.open(state, SpoolLimits.DEFAULT)) {
            append(recorder.stream(schema("air"), StreamOptions.sampled()), 7);
            assertEquals(0, Spool.survey(state).rows());
        }
        assertEquals(7, Spool.survey(state).rows());
    }

    @Test
    void aFolderHasOneRecorderAtATime() throws IOException {
        Recorder first = Recorder.open(state, SpoolLimits.DEFAULT);
        assertRefused("in use by another agent", () -> Recorder.open(state, SpoolLimits.DEFAULT));
        first.close();
        Recorder.open(state, SpoolLimits.DEFAULT).close();
    }

    @Test
    void aNewerReleasesSpoolIsRefusedAndLeftAlone() throws IOException {
        Path ledger = Files.createDirectories(Spool.folderIn(state)).resolve("ledger-a.v2");
        Files.writeString(ledger, "newer");
        assertRefused("a newer Pith wrote", () -> Recorder.open(state, SpoolLimits.DEFAULT));
        assertEquals("newer", Files.readString(ledger));
    }

    @Test
    void streamsAreLimitedAndTheirNamesDiffer() throws IOException {
        StreamOptions options = StreamOptions.sampled().withRowsPerFrame(1);
        try (Recorder recorder = Recorder.open(state, SpoolLimits.DEFAULT)) {
            for (int stream = 0; stream < OpenFrames.MAX_STREAMS; stream++) {
                recorder.stream(schema("s" + stream), options);
            }
            assertRefused("Two inputs write the stream s0", () -> recorder.stream(schema("s0"), options));
            assertRefused("at most 1024 streams", () -> recorder.stream(schema("more"), options));
        }
    }

    @Test
    void anInputThatWaitsForRoomIsReleasedByTheEnd() throws Exception {
        Recorder recorder = Recorder.open(state, new SpoolLimits(SpoolLimits.MIN_BYTES, WhenFull.WAIT));
        StreamWriter writer = recorder.stream(schema("air"), StreamOptions.sampled());
        Thread input = new Thread(() -> append(writer, 100_000));
        input.start();
        Await.until("the spool is full", () -> !recorder.flush() && input.getState() == Thread.State.WAITING);
        recorder.close();
        input.join(TimeUnit.MINUTES.toMillis(1));
        assertFalse(input.isAlive());
        assertTrue(Spool.survey(state).bytes() <= SpoolLimits.MIN_BYTES);
    }

    private static void assertRefused(String cause, Executable attempt) {
        String message = assertThrows(UserException.class, attempt).getMessage();
        assertTrue(message.contains(cause), message);
    }

    private static StreamSchema schema(String name) {
        return new StreamSchema(
                name,
                TimeUnit.MILLISECONDS,
                List.of(Channel.ofDecimal("temperature", "C", 2), Channel.ofDouble("angle", "rad")));
    }

    private void append(StreamWriter writer, int rows) {
        for (int row = 0; row < rows; row++) {
            writer.setLong(0, 2_000 + random.nextInt(9));
            writer.setDouble(1, random.nextDouble());
            writer.append(System.nanoTime());
        }
    }
}
