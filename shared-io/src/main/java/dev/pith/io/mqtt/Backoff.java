package dev.pith.io.mqtt;

import java.time.Duration;
import java.util.random.RandomGenerator;

/** The pauses between attempts to connect. They double, and are drawn at random so that a fleet spreads out. */
final class Backoff {
    private static final Duration FIRST = Duration.ofMillis(500);

    /** An attempt that reached no broker cost a packet or two, so a broker that is back is soon noticed. */
    private static final Duration LONGEST_WHILE_UNREACHABLE = Duration.ofMinutes(1);

    private final long longestMillis;
    private final RandomGenerator random;
    private long unreachableMillis;
    private long handshakeMillis;

    Backoff(Duration longest, RandomGenerator random) {
        this.longestMillis = longest.toMillis();
        this.random = random;
    }

    /** The pause after an attempt that opened no TCP connection. */
    Duration afterUnreachable() {
        unreachableMillis = doubled(unreachableMillis, Math.min(longestMillis, LONGEST_WHILE_UNREACHABLE.toMillis()));
        return jittered(unreachableMillis);
    }

    /**
     * The pause after an attempt that paid for a handshake and gave a connection for so long, which may be no time at
     * all. Success alone does not reset the pause, or a flapping link would shake hands all day: each half minute that
     * the connection lasted halves it.
     */
    Duration afterHandshake(Duration lasted) {
        unreachableMillis = 0;
        handshakeMillis = doubled(handshakeMillis >> Math.min(62, lasted.toSeconds() / 30), longestMillis);
        return jittered(handshakeMillis);
    }

    private static long doubled(long millis, long ceilingMillis) {
        return Math.min(ceilingMillis, Math.max(FIRST.toMillis(), 2 * millis));
    }

    private Duration jittered(long millis) {
        return Duration.ofMillis(random.nextLong(millis / 2, millis + 1));
    }
}
