package dev.pith.agent.uplink;

import dev.pith.agent.pace.DataPlan;
import dev.pith.agent.pace.Demand;
import dev.pith.agent.pace.Pace;
import dev.pith.agent.pace.Purpose;
import dev.pith.agent.pace.RowRate;
import dev.pith.agent.spool.Spool;
import dev.pith.agent.uplink.RunSender.Turn;
import dev.pith.io.mqtt.Link;
import dev.pith.io.protocol.FieldTag;
import dev.pith.io.protocol.LatestRows;
import dev.pith.io.protocol.LinkCosts;
import dev.pith.io.protocol.SendMode;
import dev.pith.io.protocol.TaggedFields;
import dev.pith.io.protocol.Tariff;
import dev.pith.io.protocol.UpMessage;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Uses the link when the {@link Pace} says so, counts what that costs, and tells the gateway how the device is. */
public final class Uplink {
    /** A send that hears nothing for this long is given up until the next. */
    private static final long STALL_NANOS = TimeUnit.MINUTES.toNanos(2);

    /** The wait before hanging up, in which an answer to what the last ack asked for can still go. */
    private static final long LINGER_NANOS = TimeUnit.SECONDS.toNanos(2);

    private static final int LATEST_ROWS_BYTES = 1_000;

    /** The most that one step sends, and so the most that is written down ahead of it. */
    private static final long MAX_BURST_BYTES = 680 << 10;

    private final Link link;
    private final Inbox inbox;
    private final UplinkHost agent;
    private final GatewayRoute route;
    private final StatusFields status = new StatusFields(this::gauges);
    private final Transfer transfer;
    private final DataMeter meter;
    private final RowRate rate;
    private final BudgetNotice budgetNotice;
    private final Pace pace;

    private volatile DataPlan plan;
    private volatile TaggedFields toldByAgent = TaggedFields.NONE;
    private volatile Consumer<TaggedFields> requests = fields -> {};

    /** The outcome of a send that was asked for and has not begun. All who ask meanwhile share it. */
    private final AtomicReference<@Nullable CompletableFuture<Boolean>> asked = new AtomicReference<>();

    /** The outcome of the send that is under way. */
    private CompletableFuture<Boolean> begun = CompletableFuture.completedFuture(true);

    private TaggedFields latestRows = TaggedFields.NONE;
    private int latestBytes;
    private long countedPayloadBytes;
    private long connection;
    private long progressNanos;
    private boolean takesFrames = true;
    private boolean isResting;

    public Uplink(
            Spool spool,
            UsageFile usage,
            Link link,
            Inbox inbox,
            String topic,
            DataPlan plan,
            UplinkHost agent,
            RandomGenerator random) {
        long nowNanos = agent.monotonicNanos();
        this.link = link;
        this.inbox = inbox;
        this.agent = agent;
        this.plan = plan;
        route = new GatewayRoute(link, topic, random);
        meter = new DataMeter(usage, link.trafficBytes(), nowNanos);
        transfer = new Transfer(spool, route, status, agent, this::intervalSeconds, meter::heardClock);
        rate = new RowRate(nowNanos);
        budgetNotice = new BudgetNotice(spool);
        pace = new Pace(nowNanos, plan, meter.month(), demand());
        progressNanos = nowNanos;
    }

    /** Does what can be done now, without blocking on the network. */
    public void step(long nowNanos) throws IOException {
        DataPlan current = plan;
        long liveSeconds = hear(nowNanos);
        updatePace(nowNanos, current);
        if (liveSeconds > 0) {
            pace.goLive(liveSeconds);
        }
        if (pace.begin(isConnected())) {
            CompletableFuture<Boolean> outcome = begun.isDone() && pace.isUrgent() ? asked.getAndSet(null) : null;
            begun = outcome == null ? begun : outcome;
            agent.flush();
            meter.noteContact();
            transfer.begin(agent.recording(), pace.isUrgent());
            takesFrames = true;
            progressNanos = nowNanos;
            updatePace(nowNanos, current);
            if (pace.holdsRowsBack()) {
                int room = Math.min(LATEST_ROWS_BYTES, maxFieldBytes());
                byte[] latest = LatestRows.encode(agent.newestRows(), room);
                latestBytes = latest.length;
                latestRows = TaggedFields.NONE.with(FieldTag.LATEST_ROWS, latest);
            }
        } else if (!latestRows.isEmpty() && transfer.hasReachedGoal()) {
            latestRows = TaggedFields.NONE; // The rows themselves have arrived.
        }
        agent.setFlushesTogether(pace.isContinuous());
        updateStatus(nowNanos);
        if (pace.isSending(isConnected())) {
            send(nowNanos, current);
        } else {
            rest(nowNanos, current);
        }
    }

    /** Has all that waits sent as soon as the budget allows, and tells if it all arrived. Any thread may call. */
    public CompletableFuture<Boolean> sendNow() {
        return Objects.requireNonNull(
                asked.updateAndGet(outcome -> outcome == null ? new CompletableFuture<>() : outcome));
    }

    /** Any thread may call. */
    public void setPlan(DataPlan newPlan) {
        plan = newPlan;
    }

    /** Sets fields of the device's status, which the gateway is sent when they change. Any thread may call. */
    public synchronized void tell(TaggedFields fields) {
        toldByAgent = toldByAgent.updatedBy(fields);
    }

    /** Sets who is given the fields of each ack, on the thread that steps. Any thread may call. */
    public void onRequests(Consumer<TaggedFields> listener) {
        requests = listener;
    }

    /** Writes down the month's count, once the link is closed. */
    public void settle() {
        meter.count(agent.monotonicNanos(), link.trafficBytes(), agent.confirmedMillis(), plan);
        meter.settle(plan);
    }

    public boolean isConnected() {
        return !isResting && inbox.isConnected();
    }

    /** The payloads handed to the link. */
    public long bytesSent() {
        return route.bytesSent();
    }

    /** 0 until the gateway has answered this process. */
    public long lastAckMillis() {
        return transfer.lastAckMillis();
    }

    /** Whether the gateway has acknowledged a row that this process recorded. */
    public boolean hasDeliveredOwnRows() {
        return transfer.hasDeliveredOwnRows();
    }

    /** Why the gateway will take no more, if it has said so. */
    public @Nullable String refusal() {
        return route.refusal();
    }

    /** Why rows are not arriving, if they are not. */
    public @Nullable String problem() {
        if (isResting && budgetProblem() != null) {
            return budgetProblem();
        }
        String failure = inbox.failure();
        if (failure != null || route.problem() != null) {
            return failure != null ? failure : route.problem();
        }
        return budgetProblem();
    }

    public LinkUse use() {
        return new LinkUse(
                meter.month().usedBytes(),
                forecastBytes(),
                plan.budgetBytes(),
                pace.mode(),
                intervalSeconds(),
                TimeUnit.NANOSECONDS.toSeconds(pace.nanosUntilDue()),
                isResting);
    }

    /** Returns for how long the gateway asks for live sending, if it does. */
    private long hear(long nowNanos) throws IOException {
        long liveSeconds = 0;
        for (byte[] payload = inbox.poll(); payload != null; payload = inbox.poll()) {
            TaggedFields fields = transfer.hear(payload, nowNanos);
            if (fields != null) {
                progressNanos = route.refusal() == null ? nowNanos : progressNanos;
                liveSeconds = Math.max(liveSeconds, fields.count(FieldTag.LIVE_SECONDS));
                requests.accept(fields);
            }
        }
        return liveSeconds;
    }

    private void updatePace(long nowNanos, DataPlan current) throws IOException {
        meter.count(nowNanos, link.trafficBytes(), agent.confirmedMillis(), current);
        rate.update(nowNanos, agent.recordedLinkBytes());
        long queuedBytes = route.queuedBytes();
        countedPayloadBytes = route.bytesSent() - queuedBytes;
        pace.update(
                nowNanos, current, meter.month().plus((long) tariff().carriedBytes((double) queuedBytes)), demand());
        if (transfer.hasDeliveredOwnRows()) {
            pace.endStart();
        }
        if (asked.get() != null && begun.isDone()) {
            pace.request(Purpose.URGENT);
        }
        if (agent.isWaiting()) {
            pace.hurry();
        }
        if (current.hasBudget() && meter.takeHeartbeat(current)) {
            pace.request(Purpose.HEARTBEAT);
        }
        if (budgetNotice.review(
                nowNanos, rate, pace.sustainableRowBytesPerSecond(), current.budgetBytes(), agent.recording())) {
            pace.request(Purpose.CONTACT);
        }
    }

    private Demand demand() {
        long spoolBytes = agent.recordedSpoolBytes();
        double linkShare = spoolBytes == 0 ? 1 : (double) agent.recordedLinkBytes() / spoolBytes;
        return new Demand(
                rate.bytesPerSecond(),
                (long) (transfer.unsentBytes() * linkShare),
                latestBytes,
                agent.flushNanos() / 1e9,
                tariff());
    }

    private Tariff tariff() {
        return new Tariff(link.keepAliveMillis() / 1e3, route.maxBytes());
    }

    private void updateStatus(long nowNanos) {
        String problem = Objects.requireNonNullElse(agent.problem(), Objects.requireNonNullElse(budgetProblem(), ""));
        status.set(
                new StatusFields.Notices(
                        toldByAgent,
                        latestRows,
                        pace.mode(),
                        plan.budgetBytes(),
                        budgetProblem() != null,
                        problem,
                        maxFieldBytes()),
                intervalSeconds(),
                nowNanos);
    }

    /** The count takes in the messages that it goes with, which may be the last for hours. */
    private TaggedFields gauges() {
        double uncounted = tariff().carriedBytes((double) (route.bytesSent() - countedPayloadBytes)) + burstBytes();
        return meter.fields((long) uncounted, this::forecastBytes).with(FieldTag.INTERVAL_SECONDS, intervalSeconds());
    }

    private long forecastBytes() {
        return pace.forecastBytes(agent.writeGapNanos() / 1e9);
    }

    private void send(long nowNanos, DataPlan current) throws IOException {
        boolean isContinuous = pace.isContinuous();
        takesFrames |= isContinuous || agent.isWaiting() || transfer.hasRewound();
        long roomBytes = (long) (pace.rowRoomBytes() / LinkCosts.BULK_FACTOR);
        Turn turn = new Turn(
                nowNanos,
                takesFrames,
                roomBytes,
                pace.isPressing() || agent.isWaiting(),
                isContinuous ? 0 : pace.intervalNanos());
        boolean isDone = (!takesFrames || transfer.hasCaughtUp()) && transfer.isIdle(turn);
        if (!isDone || isContinuous) {
            meter.prepareToSpend(isConnected() ? burstBytes() : 0, isConnected(), current);
            wake();
        }
        if (isConnected()) {
            if (connection != inbox.connections()) {
                connection = inbox.connections();
                transfer.reconnected();
            }
            transfer.step(turn);
            takesFrames &= !transfer.hasCaughtUp();
            isDone = !takesFrames && transfer.isIdle(turn);
        }
        boolean lingers = isConnected() && pace.hangsUp(true) && nowNanos - progressNanos < LINGER_NANOS;
        if (isContinuous ? transfer.hasReachedGoal() || isDone : isDone && !lingers) {
            pace.finish(true);
            begun.complete(transfer.hasReachedGoal());
        } else if (!isContinuous && nowNanos - progressNanos >= STALL_NANOS) {
            pace.finish(false);
            begun.complete(false);
        }
    }

    /** What the frames that may go in this step would cost. */
    private long burstBytes() {
        return Math.max(0, Math.min(MAX_BURST_BYTES, Math.min(pace.rowRoomBytes(), demand().backlogCostBytes())));
    }

    private void rest(long nowNanos, DataPlan current) {
        if (!isResting && pace.hangsUp(isConnected())) {
            isResting = true;
            inbox.setHangingUp(true);
            link.suspend();
            progressNanos = nowNanos;
        }
        if (!isResting) {
            meter.prepareToSpend(0, true, current);
        } else if (nowNanos - progressNanos >= LINGER_NANOS) {
            meter.settle(current);
        }
    }

    private void wake() {
        if (isResting) {
            isResting = false;
            inbox.setHangingUp(false);
            link.resume();
        }
    }

    private @Nullable String budgetProblem() {
        if (!budgetNotice.text().isEmpty()) {
            return budgetNotice.text();
        }
        return pace.mode() == SendMode.RATIONED
                ? "What is left of this month's data-budget cannot carry all rows, so some wait in the spool."
                : null;
    }

    private long intervalSeconds() {
        // A sensor that is read less often than it may be sent sets the pace itself.
        return Math.max(1, TimeUnit.NANOSECONDS.toSeconds(Math.max(agent.writeGapNanos(), pace.intervalNanos())));
    }

    /** A field must fit in a message beside its key and length. */
    private int maxFieldBytes() {
        return route.maxBytes() - UpMessage.OVERHEAD_BYTES - 4;
    }
}
