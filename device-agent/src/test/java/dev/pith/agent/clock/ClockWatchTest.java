package dev.pith.agent.clock;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.pith.codec.message.ClockState;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClockWatchTest {
    /** The middle of a second, which is what an ack's whole seconds are taken to mean. */
    private static final Instant NOW = Instant.parse("2026-03-01T00:00:00.500Z");

    @ParameterizedTest
    @CsvSource({"true, 60, UNVERIFIED, 0", "true, 61, REPAIRED, 61000", "false, 60, REPAIRED, 60000"})
    void chronyOutranksAGatewayThatIsUpToAMinuteAhead(
            boolean hasChrony, int aheadSeconds, ClockState state, long shiftMillis) {
        ClockWatch watch = new ClockWatch(new StoppedClocks(hasChrony), List.of());

        // The gateway is believed only once two acks agree.
        watch.compare(NOW.getEpochSecond() + aheadSeconds);
        watch.compare(NOW.getEpochSecond() + aheadSeconds);

        assertEquals(state, watch.current().state());
        assertEquals(shiftMillis, watch.current().shiftMillis());
    }

    private record StoppedClocks(boolean hasSilentService) implements Clocks {
        @Override
        public long monotonicNanos() {
            return 0;
        }

        @Override
        public long wallMillis() {
            return NOW.toEpochMilli();
        }

        @Override
        public long lastSynchronizedMillis() {
            return 0;
        }

        @Override
        public long era() {
            return 1;
        }
    }
}
