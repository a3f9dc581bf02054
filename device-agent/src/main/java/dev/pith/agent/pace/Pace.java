package dev.pith.agent.pace;

import dev.pith.io.protocol.LinkCosts;
import dev.pith.io.protocol.SendMode;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * When to send, how much, and when to hang up. A <em>send</em> begins when it is due and the budget has room, and ends
 * when what waited has gone or the gateway stays silent. With no interval and no budget there is one endless send.
 */
public final class Pace {
    private static final double NANOS_PER_SECOND = 1e9;

    /** A new process sends at once, for this long beyond a flush at most, so that whoever started it sees rows. */
    private static final long START_NANOS = TimeUnit.MINUTES.toNanos(2);

    private static final long FIRST_RETRY_NANOS = TimeUnit.MINUTES.toNanos(1);
    private static final long MAX_LIVE_SECONDS = 600;

    /** Room that a send needs before it begins, beside that for a connection. */
    private static final long SEND_BYTES = 1_000;

    private final long startNanos;
    private Budget budget;
    private long nowNanos;
    private boolean isStarting = true;
    private long liveUntilNanos;
    private @Nullable Purpose wanted;
    private @Nullable Purpose sending;
    private long lastSendNanos;

    /** What the gateway was told to expect, or the wait before another try. The next send is no later. */
    private long promisedNanos = Long.MAX_VALUE;

    private long retryNanos = FIRST_RETRY_NANOS;

    public Pace(long nowNanos, DataPlan plan, Month month, Demand demand) {
        this.startNanos = nowNanos;
        this.nowNanos = nowNanos;
        this.liveUntilNanos = nowNanos;
        this.lastSendNanos = nowNanos;
        this.budget = new Budget(plan, month, demand);
    }

    /** Takes in the present state of things. All other methods answer for it. */
    public void update(long newNowNanos, DataPlan plan, Month month, Demand demand) {
        SendMode before = mode();
        nowNanos = newNowNanos;
        budget = new Budget(plan, month, demand);
        if (nowNanos - startNanos >= nanos(demand.flushSeconds()) + START_NANOS) {
            endStart();
        }
        if (isLive() && budget.roomBytes(Purpose.LIVE) <= 0) {
            liveUntilNanos = nowNanos;
        }
        if (before != mode() && (before == SendMode.LIVE || before == SendMode.EACH_FLUSH)) {
            request(Purpose.CONTACT); // Or the gateway would wait for a message at each flush.
        }
        if (nowNanos - dueNanos() >= 0 && sending == null && !isContinuous()) {
            request(Purpose.ROWS);
        }
    }

    /** Asks for a send. It begins as soon as the budget has room for that purpose. */
    public void request(Purpose purpose) {
        wanted = morePressing(wanted, purpose);
    }

    /** Sends at each flush for a while, if the budget can spare it. */
    public void goLive(long seconds) {
        long span = Math.min(seconds, MAX_LIVE_SECONDS);
        double cost = span / budget.demand.flushSeconds() * LinkCosts.MESSAGE_BYTES;
        if (mode() != SendMode.EACH_FLUSH && !budget.isRationed && budget.roomBytes(Purpose.LIVE) > cost) {
            if (!isLive()) {
                request(Purpose.ROWS);
            }
            liveUntilNanos = nowNanos + TimeUnit.SECONDS.toNanos(span);
        }
    }

    /** The first rows of this process have arrived. */
    public void endStart() {
        if (isStarting && mode() != SendMode.EACH_FLUSH) {
            sending = morePressing(sending, Purpose.CONTACT); // It has yet to tell its pace.
            markSend();
        }
        isStarting = false;
    }

    /** Asks for a send because rows need the acks, unless the budget or the last try says that it would be in vain. */
    public void hurry() {
        if (sending == null && !isContinuous() && !holdsRowsBack() && retryNanos == FIRST_RETRY_NANOS) {
            request(Purpose.ROWS);
        }
    }

    /** Begins the send that is asked for, if it may. The caller then flushes, so that it takes every row so far. */
    public boolean begin(boolean isConnected) {
        long needed = SEND_BYTES + (isConnected ? 0 : LinkCosts.CONNECTION_BYTES);
        if (wanted == null || budget.roomBytes(morePressing(wanted, Purpose.CONTACT)) < needed) {
            return false;
        }
        sending = morePressing(sending, wanted);
        retryNanos = wanted == Purpose.URGENT ? FIRST_RETRY_NANOS : retryNanos;
        wanted = null;
        markSend();
        return true;
    }

    /** Whether the link may be used now. */
    public boolean isSending(boolean isConnected) {
        long needed = isConnected ? 0 : LinkCosts.CONNECTION_BYTES;
        return (sending != null || isContinuous()) && budget.roomBytes(morePressing(sending, Purpose.CONTACT)) > needed;
    }

    /** Whether frames go as they are flushed, with no end to the send. */
    public boolean isContinuous() {
        return isStarting || isLive() || mode() == SendMode.EACH_FLUSH;
    }

    /** Whether this send is one that somebody waits for, so that it must end in an ack. */
    public boolean isPressing() {
        return sending != null && sending != Purpose.ROWS;
    }

    public boolean isUrgent() {
        return sending != null && sending.compareTo(Purpose.URGENT) >= 0;
    }

    /** What may be spent on frames now. Rows that cannot all fit get nothing of what is kept for other purposes. */
    public long rowRoomBytes() {
        return budget.roomBytes(holdsRowsBack() ? Purpose.ROWS : rowPurpose());
    }

    /** Whether some of the rows that wait must go on waiting. */
    public boolean holdsRowsBack() {
        return !budget.backlogFits(rowPurpose());
    }

    /** Ends a send. One that did not get through is tried again after a wait that doubles, up to the interval. */
    public void finish(boolean gotThrough) {
        if (sending == null || !gotThrough) {
            markSend();
        }
        sending = null;
        promisedNanos = gotThrough ? promisedNanos : retryNanos;
        retryNanos = gotThrough ? FIRST_RETRY_NANOS : Math.min(2 * retryNanos, DataPlan.MAX_SEND_INTERVAL.toNanos());
    }

    /** Whether to be offline while not sending. Under a budget, a connection that broke is not made again early. */
    public boolean hangsUp(boolean isConnected) {
        double pauseSeconds = (dueNanos() - nowNanos) / NANOS_PER_SECOND;
        return LinkCosts.paysToHangUp(pauseSeconds, budget.demand.tariff().keepAliveSeconds())
                || (budget.plan.hasBudget() && (!isConnected || budget.roomBytes(Purpose.CONTACT) <= 0));
    }

    public SendMode mode() {
        if (!budget.plan.hasBudget() && budget.plan.sendInterval().isZero()) {
            return SendMode.EACH_FLUSH;
        } else if (isLive()) {
            return SendMode.LIVE;
        } else if (!budget.plan.hasBudget()) {
            return SendMode.INTERVAL;
        }
        return budget.isRationed ? SendMode.RATIONED : SendMode.BUDGET;
    }

    /** The time from one send to the next, or 0 while each flush is sent. */
    public long intervalNanos() {
        return isLive() ? 0 : usualIntervalNanos();
    }

    /** How long until the next send at the latest, or 0 while each flush is sent. */
    public long nanosUntilDue() {
        return isContinuous() ? 0 : Math.max(0, dueNanos() - nowNanos);
    }

    /** The month's total at this pace. A device that sends each flush does so every {@code messageSeconds}. */
    public long forecastBytes(double messageSeconds) {
        double interval =
                Math.max(budget.pauseSeconds, budget.plan.sendInterval().toNanos() / NANOS_PER_SECOND);
        double pause = Math.max(messageSeconds, interval);
        double keepAlive = budget.demand.tariff().keepAliveSeconds();
        double bytes = mode() == SendMode.EACH_FLUSH
                ? LinkCosts.connectedSendBytes(pause, keepAlive)
                : LinkCosts.sendBytes(pause, keepAlive);
        return budget.forecastBytes(bytes / pause);
    }

    /** The most that rows may take a second if a whole month of them is to fit in the budget. */
    public double sustainableRowBytesPerSecond() {
        return budget.plan.hasBudget() ? budget.sustainableRowBytesPerSecond() : Double.POSITIVE_INFINITY;
    }

    private boolean isLive() {
        return nowNanos - liveUntilNanos < 0;
    }

    private Purpose rowPurpose() {
        return sending == Purpose.URGENT ? Purpose.URGENT : Purpose.ROWS;
    }

    private long usualIntervalNanos() {
        long flushNanos = nanos(budget.demand.flushSeconds());
        long flushes = (long) Math.ceil(budget.pauseSeconds / budget.demand.flushSeconds());
        return Math.max(budget.plan.sendInterval().toNanos(), flushes * flushNanos);
    }

    private long dueNanos() {
        return lastSendNanos + Math.min(promisedNanos, usualIntervalNanos());
    }

    /** Counts from the last flush, so that sends fall on flushes and cause none of their own. */
    private void markSend() {
        promisedNanos = usualIntervalNanos();
        long gridNanos = Math.max(1, Math.min(promisedNanos, nanos(budget.demand.flushSeconds())));
        lastSendNanos = nowNanos - (nowNanos - startNanos) % gridNanos;
    }

    private static Purpose morePressing(@Nullable Purpose one, Purpose other) {
        return one == null || one.compareTo(other) < 0 ? other : one;
    }

    private static long nanos(double seconds) {
        return Math.round(seconds * NANOS_PER_SECOND);
    }
}
