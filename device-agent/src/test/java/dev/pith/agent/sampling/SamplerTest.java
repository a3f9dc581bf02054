package dev.pith.agent.sampling;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.pith.agent.sampling.InputStatus.State;
import dev.pith.agent.sensor.FakeTicker;
import dev.pith.agent.sensor.Input;
import dev.pith.agent.sensor.Sensor;
import dev.pith.codec.frame.Channel;
import dev.pith.testing.Await;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class SamplerTest {
    private static final List<Channel> ONE = List.of(Channel.ofInteger("n", ""));
    private static final Duration PERIOD = Duration.ofMillis(100);

    private final FakeTicker ticker = new FakeTicker();
    private final long startNanos = ticker.nanos();
    private final List<Long> rowMillis = new ArrayList<>();

    /** Samples on the fake clock until the input has ended. */
    private InputStatus run(Input input) throws InterruptedException {
        RowSink sink = (row, dated) -> {
            assertEquals(0, (row.time(0) - startNanos) % 1_000_000);
            rowMillis.add((row.time(0) - startNanos) / 1_000_000);
        };
        Sampler sampler = new Sampler(new SampledStream("s", input, Map.of()), sink, ticker);
        sampler.start();
        Await.until("the input ends", () -> sampler.status().state() == State.ENDED);
        return sampler.status();
    }

    /** A sensor whose reads take these times, and which then ends. A negative time is a read that fails. */
    private Sensor taking(LongStream millis) {
        PrimitiveIterator.OfLong times = millis.iterator();
        return out -> {
            long time = times.nextLong();
            out.row(ONE);
            if (time < 0) {
                throw new IOException("It is loose.");
            }
            ticker.pass(Duration.ofMillis(time));
            if (!times.hasNext()) {
                out.end();
            }
        };
    }

    @Test
    void aDayOfUnevenReadsDoesNotDrift() throws Exception {
        Sensor sensor = taking(new Random(1).longs(864_000, 0, 100));
        InputStatus status = run(Input.polled(PERIOD, () -> sensor));
        assertEquals(
                LongStream.range(0, 864_000).map(tick -> 100 * tick).boxed().toList(), rowMillis);
        assertEquals(0, status.missed());
    }

    @Test
    void rowsThatAPauseDropsAreNotCounted() throws Exception {
        Sensor sensor = taking(LongStream.of(0, 0, 0));
        SampledStream stream = new SampledStream("s", Input.selfPaced(() -> sensor), Map.of());
        Sampler sampler = new Sampler(stream, (row, dated) -> rowMillis.add(row.time(0)), ticker);
        sampler.change(stream, true);
        sampler.start();
        Await.until("the input ends", sampler::hasEnded);
        assertEquals(List.of(), rowMillis);
        assertEquals(0, sampler.status().rows(), "or the gateway would be told to expect them");
    }

    @Test
    void ticksThatASlowReadCoversAreCountedAndNotMadeUpFor() throws Exception {
        Sensor sensor = taking(LongStream.of(0, 350, 0, 0));
        InputStatus status = run(Input.polled(PERIOD, () -> sensor));
        assertEquals(List.of(0L, 100L, 400L, 500L), rowMillis);
        assertEquals(2, status.missed());
    }

    @Test
    void aGlitchCostsOneRowAndALongFailureIsRetriedEverMoreSlowly() throws Exception {
        Sensor sensor = taking(LongStream.of(0, -1, 0, -1, -1, -1, -1, 0));
        InputStatus status = run(Input.polled(PERIOD, () -> sensor));
        assertEquals(List.of(0L, 200L, 2100L), rowMillis);
        assertEquals("It is loose.", status.problem());
        assertEquals(5, status.errors());
        assertEquals(22, status.rows() + status.errors() + status.missed(), "every tick is accounted for");
    }

    @Test
    void aBugInADriverIsAnErrorAndNotTheEndOfItsThread() throws Exception {
        AtomicInteger opened = new AtomicInteger();
        InputStatus status = run(Input.polled(
                PERIOD, () -> opened.getAndIncrement() == 0 ? out -> out.setLong(7, 0) : taking(LongStream.of(0))));
        assertEquals(List.of(1L, 1L), List.of(status.errors(), status.rows()));
    }
}
