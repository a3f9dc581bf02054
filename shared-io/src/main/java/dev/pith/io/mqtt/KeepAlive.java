package dev.pith.io.mqtt;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.pith.io.protocol.LinkCosts;

/**
 * Decides when one connection pings, and when it is dead. It is told the time, and does no I/O.
 *
 * <p>A message at QoS 0 draws no answer, so it cannot show that the connection lives. A ping can, and costs a third as
 * much when it rides in a message's packet. One does so with the first message after a pause that is not known to be
 * safe, and otherwise with about every sixth. After each of the others, TCP is asked whether it is getting through.
 */
final class KeepAlive {
    /** The slowest link that we wait for: 2.4 kbit/s, as a satellite modem gives. */
    static final int SLOWEST_BYTES_PER_SECOND = 300;

    /** How long to wait for an answer that is likely to come anyway, and spare the ping. */
    private static final long ANSWER_NANOS = SECONDS.toNanos(10);

    /** By then TCP has tried twice more, if a round trip takes up to a second or so. */
    private static final long TCP_NANOS = SECONDS.toNanos(5);

    /** TCP doubles its pauses, so after a fade of up to half a minute it may take this long to try again. */
    private static final long BACKED_OFF_NANOS = SECONDS.toNanos(35);

    /** Messages that follow each other more closely are one send. */
    private static final long BURST_NANOS = MILLISECONDS.toNanos(500);

    /** What the longest message takes on the slowest link. */
    private static final long LONGEST_QUEUE_NANOS = SECONDS.toNanos(450);

    private final long intervalNanos;
    private final long timeoutNanos;
    private final long nanosPerByte;
    private final boolean asksTcp;
    private final IdleTimeout idleTimeout;

    private long sentNanos;
    private long heardNanos;

    /** When the slowest link would have carried all that is written. */
    private long drainedNanos;

    private long sendPauseNanos;
    private long unansweredPauseNanos;
    private boolean sendAnswered;
    private int sendsAnsweredInARow;
    private Awaited awaited = Awaited.NOTHING;
    private long deadlineNanos;
    private boolean tcpIsDue;
    private long tcpDueNanos;
    private long resentNanos;

    private enum Awaited {
        NOTHING,
        ANSWER,
        PONG
    }

    /**
     * Begins just after the login.
     *
     * @param intervalNanos the longest silence in either direction
     * @param timeoutNanos how long a ping may go unanswered
     * @param mayBeSlow whether to allow for the time that a ping spends behind messages on the slowest link
     * @param asksTcp whether pings are so dear that it pays to ask the system about the connection
     */
    KeepAlive(
            long intervalNanos,
            long timeoutNanos,
            boolean mayBeSlow,
            boolean asksTcp,
            IdleTimeout idleTimeout,
            long nowNanos) {
        this.intervalNanos = intervalNanos;
        this.timeoutNanos = timeoutNanos;
        this.nanosPerByte = mayBeSlow ? SECONDS.toNanos(1) / SLOWEST_BYTES_PER_SECOND : 0;
        this.asksTcp = asksTcp;
        this.idleTimeout = idleTimeout;
        sentNanos = nowNanos;
        heardNanos = nowNanos;
        drainedNanos = nowNanos;
        resentNanos = nowNanos;
    }

    /** Notes a packet that is about to be written, other than a message. */
    synchronized void sending(int bytes, long nowNanos) {
        unansweredPauseNanos = Math.max(unansweredPauseNanos, idleNanos(nowNanos));
        sentNanos = nowNanos;
        drainedNanos = nowNanos + Math.min(LONGEST_QUEUE_NANOS, queueNanos(nowNanos) + bytes * nanosPerByte);
    }

    /** Notes a message that is about to be written, and returns whether a ping is to go with it. */
    synchronized boolean sendingMessage(int bytes, boolean confirmed, long nowNanos) {
        long pauseNanos = idleNanos(nowNanos);
        if (pauseNanos >= BURST_NANOS) {
            sendPauseNanos = pauseNanos;
            sendsAnsweredInARow = sendAnswered ? sendsAnsweredInARow + 1 : 0;
            sendAnswered = false;
        }
        sending(bytes, nowNanos);
        if (asksTcp && !tcpIsDue) {
            tcpIsDue = true;
            tcpDueNanos = nowNanos + TCP_NANOS;
        }
        long uncheckedNanos = Math.round(1e9 * LinkCosts.uncheckedSeconds(sendPauseNanos / 1e9));
        if (awaited != Awaited.NOTHING
                || (nowNanos - heardNanos < uncheckedNanos && !idleTimeout.isUnproven(pauseNanos))) {
            return false;
        }
        if (confirmed || sendsAnsweredInARow >= 2) {
            awaited = Awaited.ANSWER;
            deadlineNanos = nowNanos + ANSWER_NANOS;
            return false;
        }
        awaitPong(nowNanos);
        return true;
    }

    /** Notes that something has arrived, which shows as well as a pong that the connection lives. */
    synchronized void heard(boolean pong, long nowNanos) {
        idleTimeout.survived(Math.max(unansweredPauseNanos, idleNanos(nowNanos)));
        unansweredPauseNanos = 0;
        heardNanos = nowNanos;
        sendAnswered |= !pong;
        awaited = Awaited.NOTHING;
        if (pong) {
            drainedNanos = nowNanos;
        }
    }

    /** Whether to look now if TCP is stuck: once, a while after a message that nothing else will show to have arrived. */
    synchronized boolean asksAfterTcp(long nowNanos) {
        if (!tcpIsDue || nowNanos - tcpDueNanos < 0) {
            return false;
        }
        tcpIsDue = false;
        return awaited != Awaited.PONG && sentNanos - heardNanos > 0;
    }

    /** Has a ping decide at once. */
    synchronized void pingAtOnce(long nowNanos) {
        if (awaited != Awaited.PONG) {
            awaited = Awaited.ANSWER;
            deadlineNanos = nowNanos;
            resentNanos = nowNanos + BACKED_OFF_NANOS;
        }
    }

    /** Whether to write a ping of its own now. If so, it counts as written. */
    synchronized boolean pingNow(long nowNanos) {
        boolean due = nowNanos - sentNanos >= intervalNanos
                || (awaited != Awaited.PONG
                        && (nowNanos - heardNanos >= intervalNanos
                                || idleNanos(nowNanos) >= idleTimeout.limitNanos()
                                || (awaited == Awaited.ANSWER && nowNanos - deadlineNanos >= 0)));
        if (due) {
            sending(0, nowNanos);
            if (awaited != Awaited.PONG) {
                awaitPong(nowNanos);
            }
        }
        return due;
    }

    synchronized boolean isDead(long nowNanos) {
        return awaited == Awaited.PONG && nowNanos - deadlineNanos >= 0;
    }

    /** By when the broker should have answered what is written now. */
    synchronized long answerDeadlineNanos(long nowNanos) {
        return nowNanos + queueNanos(nowNanos) + timeoutNanos;
    }

    /** The longest pause after which we have sent and not been answered, or 0. */
    synchronized long unansweredPauseNanos() {
        return unansweredPauseNanos;
    }

    /** How often {@link #pingNow} and {@link #isDead} want asking. */
    long tickNanos() {
        return Math.min(SECONDS.toNanos(1), Math.min(intervalNanos, idleTimeout.limitNanos()) / 16);
    }

    private void awaitPong(long nowNanos) {
        awaited = Awaited.PONG;
        deadlineNanos = answerDeadlineNanos(nowNanos);
        deadlineNanos += Math.max(0, resentNanos - deadlineNanos);
    }

    private long idleNanos(long nowNanos) {
        return Math.min(nowNanos - sentNanos, nowNanos - heardNanos);
    }

    private long queueNanos(long nowNanos) {
        return Math.max(0, drainedNanos - nowNanos);
    }
}
