package dev.pith.io.mqtt;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.OptionalLong;

/**
 * Learns how long the network lets a connection lie idle. A NAT tells nobody when it forgets one, so the only evidence
 * is a connection that proves dead after a pause. The limit then halves until it holds. It creeps up again, ever more
 * seldom, since the evidence may have misled and each needless ping is paid for.
 */
final class IdleTimeout {
    static final long SHORTEST_NANOS = SECONDS.toNanos(5);

    /** Longer than any keep-alive that MQTT can state. */
    private static final long NONE = SECONDS.toNanos(0x10000);

    private static final int FIRST_PINGS_BEFORE_TRIAL = 32;
    private static final int MOST_PINGS_BEFORE_TRIAL = 4_096;

    private long limitNanos = NONE;

    /** The longest pause that a connection has survived. */
    private long provenNanos;

    private int pingsBeforeTrial = FIRST_PINGS_BEFORE_TRIAL;
    private int pingsSurvived;
    private boolean onTrial;

    /** A connection has died after a pause that was thought safe, and none has survived such a pause since. */
    private long doubtedNanos;

    /** The pause after which to ping. */
    synchronized long limitNanos() {
        return limitNanos;
    }

    /** The limit without any trial of a longer one; empty if none has been needed. */
    synchronized OptionalLong learntNanos() {
        return limitNanos == NONE
                ? OptionalLong.empty()
                : OptionalLong.of(onTrial ? Math.min(limitNanos, provenNanos) : limitNanos);
    }

    /** Goes on from what an earlier process has learnt. */
    synchronized void resume(long learntNanos) {
        limitNanos = Math.min(limitNanos, Math.max(SHORTEST_NANOS, learntNanos));
    }

    /** Whether a connection that has been idle for so long may well have been forgotten. */
    synchronized boolean isUnproven(long pauseNanos) {
        return pauseNanos >= SHORTEST_NANOS && exceeds(pauseNanos, provenNanos);
    }

    synchronized void survived(long pauseNanos) {
        provenNanos = Math.max(provenNanos, pauseNanos);
        if (!exceeds(doubtedNanos, pauseNanos)) {
            doubtedNanos = 0;
        }
        if (!exceeds(limitNanos, pauseNanos)) {
            onTrial = ++pingsSurvived >= pingsBeforeTrial;
            if (onTrial) {
                limitNanos = Math.min(NONE, limitNanos + limitNanos / 4);
                pingsSurvived = 0;
            }
        }
    }

    /**
     * Notes that a connection was dead after this pause, though the broker could be reached.
     *
     * @return whether the limit has changed
     */
    synchronized boolean died(long pauseNanos) {
        if (!exceeds(pauseNanos, SHORTEST_NANOS)) {
            return false;
        }
        if (!isUnproven(pauseNanos)) {
            // Once may be chance. Twice in a row, the network has changed.
            if (doubtedNanos == 0) {
                doubtedNanos = pauseNanos;
                return false;
            }
            provenNanos = 0;
        }
        if (onTrial) {
            pingsBeforeTrial = Math.min(MOST_PINGS_BEFORE_TRIAL, 4 * pingsBeforeTrial);
        }
        limitNanos = Math.max(SHORTEST_NANOS, Math.max(provenNanos, pauseNanos / 2));
        doubtedNanos = 0;
        pingsSurvived = 0;
        onTrial = false;
        return true;
    }

    /** By more than timers and round trips vary. */
    private static boolean exceeds(long nanos, long otherNanos) {
        return nanos > otherNanos + otherNanos / 8;
    }
}
