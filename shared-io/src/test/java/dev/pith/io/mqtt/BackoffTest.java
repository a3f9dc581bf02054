package dev.pith.io.mqtt;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BackoffTest {
    private static final Duration METERED = LinkOptions.named("test").metered().longestBackoff();

    private final Random random = new Random(1);

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 29, 61, 300, 599, 601})
    void howeverALinkFlapsItShakesHandsFewerThan180TimesADay(int secondsUp) {
        Duration lasts = Duration.ofSeconds(secondsUp);
        int handshakes = attemptsInADay(backoff -> lasts.plus(backoff.afterConnection(lasts)));
        assertTrue(handshakes > 100 && handshakes < 180, handshakes + " handshakes");
    }

    @Test
    void aDeviceThatIsRefusedKeepsToTheSameRation() {
        int handshakes = attemptsInADay(Backoff::afterRefusal);
        assertTrue(handshakes > 100 && handshakes < 180, handshakes + " handshakes");
    }

    @Test
    void aBrokerThatIsBackIsFoundWithinAMinute() {
        Backoff backoff = new Backoff(METERED, random);
        for (int attempt = 0; attempt < 1_000; attempt++) {
            long seconds = backoff.afterUnreachable().toSeconds();
            assertTrue(seconds <= 60 && (attempt < 8 || seconds >= 30), seconds + " s at attempt " + attempt);
        }
    }

    @Test
    void aGatewayThatRestartsOftenIsRejoinedAtOnce() {
        Backoff backoff = new Backoff(METERED, random);
        for (int restart = 0; restart < Backoff.QUICK_HANDSHAKES; restart++) {
            assertTrue(backoff.afterConnection(Duration.ofSeconds(5)).toMillis() <= 500);
        }
    }

    @Test
    void aFleetThatIsCutOffAtOnceComesBackSpreadOut() {
        int[] bySecond = new int[16];
        for (int device = 0; device < 10_000; device++) {
            bySecond[
                    (int) new Backoff(METERED, random)
                            .afterConnection(Duration.ofDays(1))
                            .toSeconds()]++;
        }
        assertTrue(Arrays.stream(bySecond).max().orElseThrow() < 1_500, Arrays.toString(bySecond));
    }

    private int attemptsInADay(Function<Backoff, Duration> cycle) {
        Backoff backoff = new Backoff(METERED, random);
        int attempts = 0;
        for (Duration time = Duration.ZERO; time.toDays() == 0; time = time.plus(cycle.apply(backoff))) {
            attempts++;
        }
        return attempts;
    }
}
