package dev.pith.agent.running;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.agent.sampling.InputStatus;
import dev.pith.agent.sampling.InputStatus.State;
import dev.pith.io.protocol.FailingInput;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class InputReportTest {
    private static final long SECOND = 1_000_000_000L;

    private final FailureNews news = new FailureNews(0);

    @Test
    void aCauseIsToldOnceAndSoAreItsChangeAndItsEnd() {
        assertNull(tell(0, State.OK, 0, ""));
        assertEquals(
                List.of(new FailingInput("probe", "No answer at 0x48, try 1")),
                tell(1, State.FAILING, 1, "No answer at 0x48, try 1"));
        assertNull(tell(2, State.FAILING, 2, "No answer at 0x48, try 2"));
        assertEquals(List.of(new FailingInput("probe", "It hangs here")), tell(3, State.BLOCKED, 3, "It hangs\nhere"));
        assertNull(tell(4, State.OK, 3, "It hangs here"));
        assertEquals(List.of(), tell(13, State.OK, 3, "It hangs here"));
        assertNull(tell(14, State.OK, 3, "It hangs here"));
    }

    @Test
    void aCauseThatDiffersOnlyInItsNumbersIsToldOnceTheyHaveStoodForAMinute() {
        assertEquals(List.of(new FailingInput("probe", "Status 1")), tell(0, State.FAILING, 1, "Status 1"));
        assertNull(tell(10, State.FAILING, 2, "Status 2"));
        assertNull(tell(300, State.FAILING, 2, "Status 2"), "It may be a slow input's count");
        assertNull(tell(310, State.FAILING, 3, "Status 127"));
        assertEquals(List.of(new FailingInput("probe", "Status 127")), tell(370, State.FAILING, 4, "Status 127"));
        assertNull(tell(500, State.FAILING, 5, "Status 127"));
    }

    @Test
    void aDayOfFlappingWithEverNewWordsIsAFewDozenSmallNotices() {
        int notices = 0;
        Random random = new Random(1);
        for (int second = 0; second < 86_400; second += 15) {
            boolean fails = second % 45 == 0;
            String cause = Long.toString(random.nextLong(), 36).repeat(40);
            notices += tell(second, fails ? State.FAILING : State.OK, second / 45 + 1, cause) == null ? 0 : 1;
        }
        assertTrue(notices >= 2 * 24 && notices <= 2 * (24 + FailureNews.BURST), notices + " notices");
    }

    @Test
    void manyLongCausesAreShortenedSoThatEveryInputIsNamed() {
        List<InputStatus> inputs = IntStream.range(0, 20)
                .mapToObj(i -> new InputStatus("probe " + i, State.FAILING, 0, 1, 0, "🌡".repeat(999)))
                .toList();
        byte[] field = news.step(0, inputs);
        assertTrue(field.length <= 600);
        assertEquals(20, FailingInput.decode(field).size());
    }

    @Test
    void rowsAreAlwaysExpectedBeforeTheGatewayLosesPatienceAndSoonAgainAfterAnOutage() {
        RowForecast forecast = new RowForecast(0);
        assertEquals(300 * SECOND, forecast.step(0, 1, 300 * SECOND));
        Set<Long> pauses = new HashSet<>();
        for (long second = 1; second < 80_000; second++) {
            long pause = forecast.step(second * SECOND, 1, 300 * SECOND) / SECOND;
            assertTrue(second <= pause + Math.min(pause, 300), "at " + second);
            pauses.add(pause);
        }
        assertTrue(pauses.size() <= 6, pauses.toString());
        assertEquals(300 * SECOND, forecast.step(80_000 * SECOND, 2, 300 * SECOND));
    }

    @Test
    void aSourceWithItsOwnPaceIsExpectedAtThatPace() {
        RowForecast forecast = new RowForecast(0);
        long pause = 0;
        for (long second = 0; second <= 3_600; second++) {
            pause = forecast.step(second * SECOND, 1 + second / 120, 0);
        }
        assertEquals(120 * SECOND, pause);
    }

    private List<FailingInput> tell(long second, State state, long errors, String cause) {
        byte[] field = news.step(second * SECOND, List.of(new InputStatus("probe", state, 0, errors, 0, cause)));
        return field == null ? null : FailingInput.decode(field);
    }
}
