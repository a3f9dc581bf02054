package dev.pith.agent.health;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.agent.recorder.DeliveryStatus;
import dev.pith.agent.recorder.Recorder;
import dev.pith.agent.sampling.InputStatus;
import dev.pith.agent.sampling.InputStatus.State;
import dev.pith.agent.sensor.board.OnEmulatedPi;
import dev.pith.agent.spool.Spool;
import dev.pith.agent.spool.SpoolLimits;
import dev.pith.codec.message.ClockState;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HealthTest extends OnEmulatedPi {
    private static final DeliveryStatus DELIVERY =
            new DeliveryStatus(0, 0, 0, 0, 0, 0, 0, false, false, ClockState.UNVERIFIED, null, null);

    @TempDir
    private Path state;

    /** The rows that an hour's steps record, while an input is in the state that each second gives. */
    private long rowsOfAnHour(IntFunction<State> stateAt) throws IOException {
        long start = System.nanoTime();
        try (Recorder recorder = Recorder.open(state, SpoolLimits.DEFAULT)) {
            Health health = new Health(recorder, List.of("air"), new Vitals(pi.board, state), start);
            for (int second = 0; second < 3600; second++) {
                InputStatus input = new InputStatus("air", stateAt.apply(second), 0, 0, 0, "");
                health.step(start + TimeUnit.SECONDS.toNanos(second), DELIVERY, List.of(input));
            }
        }
        return Spool.survey(state).rows();
    }

    @Test
    void aHealthyAgentRecordsARowAMinute() throws IOException {
        assertEquals(60, rowsOfAnHour(second -> State.OK));
    }

    @Test
    void withoutHealthOnlyAFailureBeforeTheFirstRowIsRecordedAndOnlyUntilItEnds() throws IOException {
        long start = System.nanoTime();
        try (Recorder recorder = Recorder.open(state, SpoolLimits.DEFAULT)) {
            for (int rowsBefore : new int[] {1, 0}) {
                FirstFailure failure = new FirstFailure(
                        nanos -> new Health(recorder, List.of("air"), new Vitals(pi.board, state), nanos));
                for (int second = 0; second < 3600; second++) {
                    State now = second % 600 < 30 ? State.FAILING : State.OK;
                    InputStatus input = new InputStatus("air", now, second < 30 ? rowsBefore : second, 1, 0, "");
                    assertEquals(
                            second == 0 && rowsBefore == 0,
                            failure.step(start + TimeUnit.SECONDS.toNanos(second), DELIVERY, List.of(input)));
                }
            }
        }
        assertEquals(2, Spool.survey(state).rows());
    }

    @Test
    void freeSpaceIsCoarseUntilLittleIsLeft() {
        assertEquals(
                List.of(27_000L, 990L, 100L, 99L, 0L),
                Stream.of(27_999L, 999L, 109L, 99L, 0L).map(Vitals::twoDigits).toList());
    }

    @Test
    void aFailureIsRecordedAtOnce() throws IOException {
        assertEquals(61, rowsOfAnHour(second -> second < 3590 ? State.OK : State.FAILING));
    }

    @Test
    void anInputThatFlapsCannotFloodTheLink() throws IOException {
        long rows = rowsOfAnHour(second -> second % 2 == 0 ? State.OK : State.FAILING);
        assertTrue(rows > 60 && rows <= 64, () -> rows + " rows");
    }
}
