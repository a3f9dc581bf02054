package dev.pith.agent.pace;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.agent.pace.SendTrigger.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

class SendTriggerTest {
    private static final int DAY = 86_400;

    private final Random random = new Random(1);
    private int second;

    @Test
    void aLimitIsCrossedInEitherDirectionAndNotByTheFirstReadingOrAMissingOne() {
        double[] levels = {950, 960, 900, Double.NaN, 890, 901};
        assertEquals(List.of(2, 5), sends(new SendTrigger(Kind.ABOVE, 900), levels.length, at -> levels[at]));
        assertEquals(List.of(4, 5), sends(new SendTrigger(Kind.BELOW, 900), levels.length, at -> levels[at]));
    }

    @Test
    void moreCrossingsGoAtOnceIfTheyAreClearOnes() {
        assertEquals(
                8,
                sends(new SendTrigger(Kind.ABOVE, 900), 12, at -> at % 2 == 0 ? 100 : 950)
                        .size());
        assertEquals(
                8, sends(new SendTrigger(Kind.CHANGES, 0), 12, at -> at % 2).size());
        assertEquals(
                4,
                sends(new SendTrigger(Kind.ABOVE, 900), 12, at -> at % 2 == 0 ? 899 : 901)
                        .size());
    }

    @Test
    void aValueThatHoversForAMonthCostsAFewDozenSends() {
        assertTrue(sends(new SendTrigger(Kind.ABOVE, 900), 30 * DAY, this::hovering)
                        .size()
                < 70);
    }

    @Test
    void aValueThatLeavesTheBandInWhichItHoveredIsSentAtOnce() {
        SendTrigger trigger = new SendTrigger(Kind.ABOVE, 900);
        sends(trigger, DAY, this::hovering);
        assertEquals(List.of(0), sends(trigger, 600, at -> 1_000));
    }

    @Test
    void aValueThatDriftsSlowlyAboutTheLimitHoversToo() {
        assertTrue(sends(new SendTrigger(Kind.ABOVE, 900), 30 * DAY, at -> at / 360 % 2 == 0 ? 899 : 901)
                        .size()
                < 70);
    }

    @Test
    void aValueThatSettlesAfterWideSwingsIsSentWithinFiveMinutes() {
        SendTrigger trigger = new SendTrigger(Kind.ABOVE, 900);
        sends(trigger, DAY, at -> at % 2 == 0 ? 1_000 : 800);
        List<Integer> sends = sends(trigger, 3_600, at -> at == 0 ? 800 : 1_000);
        assertEquals(List.of(301), sends);
    }

    @Test
    void aDoorThatIsUsedNowAndThenIsNeverLate() {
        List<Integer> sends = sends(new SendTrigger(Kind.CHANGES, 0), DAY, at -> at % 1_200 >= 1_190 ? 1 : 0);
        assertEquals(2 * 72 - 1, sends.size());
        assertTrue(sends.stream().allMatch(at -> at % 1_200 == 1_190 || at % 1_200 == 0), sends.toString());
    }

    private double hovering(int at) {
        return 900 + random.nextInt(5) - 1.5;
    }

    /** Offers a reading a second, and returns which of them called for a send. */
    private List<Integer> sends(SendTrigger trigger, int seconds, IntToDoubleFunction reading) {
        List<Integer> sends = new ArrayList<>();
        for (int at = 0; at < seconds; at++) {
            if (trigger.offer(reading.applyAsDouble(at), TimeUnit.SECONDS.toNanos(second++))) {
                sends.add(at);
            }
        }
        return sends;
    }
}
