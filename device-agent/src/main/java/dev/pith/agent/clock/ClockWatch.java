package dev.pith.agent.clock;

import static dev.pith.agent.clock.GatewayClock.AGREEMENT_MILLIS;
import static dev.pith.agent.clock.GatewayClock.DISAGREEMENT_MILLIS;

import dev.pith.agent.clock.Timeline.Basis;
import dev.pith.codec.message.ClockState;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides which side of a clock step was right. A step alone cannot say, so the machine's time service and the
 * gateway's clock are the witnesses. Once one timeline is confirmed, the others of the same era differ from it by
 * known amounts, because all are offsets from one monotonic clock.
 */
public final class ClockWatch {
    private static final Logger LOG = LoggerFactory.getLogger(ClockWatch.class);

    private static final long STEP_MILLIS = 500;
    private static final long MAX_READING_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    /** A time service that is working asks its server more often than this. */
    private static final long SERVICE_PERIOD_MILLIS = TimeUnit.HOURS.toMillis(1);

    private static final long EARLIEST_MILLIS =
            TimeUnit.DAYS.toMillis(LocalDate.of(2025, 1, 1).toEpochDay());
    private static final long LATEST_MILLIS =
            TimeUnit.DAYS.toMillis(LocalDate.of(2125, 1, 1).toEpochDay());
    private static final int MAX_TIMELINES = 1024;

    private final Clocks clocks;
    private final GatewayClock gateway;

    /** Those of the present era, oldest first. The last is the current one. */
    private final Deque<Timeline> timelines = new ArrayDeque<>();

    private long offsetMillis;
    private long trustServiceFromMillis;

    /** A mark from before the clock was set back. It proves nothing, even once the clock has passed it again. */
    private long staleMarkMillis;

    private boolean changed;

    /** @param earlier the timelines of earlier runs, oldest first. Those of this era can still be repaired */
    public ClockWatch(Clocks clocks, List<Timeline> earlier) {
        this.clocks = clocks;
        timelines.addAll(earlier);
        offsetMillis = clocks.wallMillis() - Timeline.millis(clocks.monotonicNanos());
        measure();
        begin();
        // What the service said before this process holds, unless the clock has left the time that it vouched for.
        if (timelines.stream()
                .filter(timeline -> timeline.basis() == Basis.TIME_SERVICE)
                .allMatch(timeline ->
                        Math.abs(timeline.offsetMillis() + timeline.shiftMillis() - offsetMillis) < STEP_MILLIS)) {
            trustServiceFromMillis -= SERVICE_PERIOD_MILLIS;
        }
        gateway = new GatewayClock(timelines.stream()
                .filter(timeline -> timeline.basis() == Basis.GUESS && timeline.state() == ClockState.REPAIRED)
                .mapToLong(timeline -> timeline.offsetMillis() + timeline.shiftMillis())
                .findAny());
    }

    public Timeline current() {
        return timelines.getLast();
    }

    /** Looks at the clocks, and returns whether the wall clock has left the current timeline. */
    public boolean hasStepped() {
        // The service sets the clock and then its mark. Read in this order, the mark never vouches for an old offset.
        long synchronizedMillis = current().basis() == Basis.TIME_SERVICE ? 0 : clocks.lastSynchronizedMillis();
        if (!measure()) {
            return false;
        }
        if (Math.abs(offsetMillis - current().offsetMillis()) >= STEP_MILLIS) {
            return true;
        }
        if (synchronizedMillis > clocks.wallMillis()) {
            staleMarkMillis = synchronizedMillis;
        } else if (synchronizedMillis != 0
                && synchronizedMillis != staleMarkMillis
                && synchronizedMillis >= trustServiceFromMillis) {
            confirm(current().offsetMillis(), Basis.TIME_SERVICE);
        }
        return false;
    }

    /** Follows the step that {@link #hasStepped} saw, and returns the new timeline. */
    public Timeline followStep() {
        LOG.info(
                "The clock stepped from {} to {}. Sampling keeps its pace.",
                nowAt(current().offsetMillis()),
                nowAt(offsetMillis));
        begin();
        return current();
    }

    /** Compares with the gateway's clock, as an ack has just told it. */
    public void compare(long gatewayEpochSeconds) {
        long gatewayMillis = TimeUnit.SECONDS.toMillis(gatewayEpochSeconds);
        if (current().basis() != Basis.GUESS || !isPlausible(gatewayMillis)) {
            return;
        }
        long nowMillis = Timeline.millis(clocks.monotonicNanos());
        long gatewayOffset = gatewayMillis + 500 - nowMillis;
        long behind = gatewayOffset - current().offsetMillis();
        if (Math.abs(behind) <= AGREEMENT_MILLIS) {
            confirm(current().offsetMillis(), Basis.GATEWAY);
        } else if (Math.abs(behind) > DISAGREEMENT_MILLIS || (behind > 0 && !clocks.hasSilentService())) {
            // A late ack makes this clock seem ahead, never behind. But within a minute, chrony is the likelier right.
            contradict(gatewayOffset, nowMillis);
        }
    }

    /** Whether any timeline has changed since this was last asked. */
    public boolean takeChanged() {
        boolean was = changed;
        changed = false;
        return was;
    }

    /** Reads the offset, and returns false if the thread was held up between the two clocks. */
    private boolean measure() {
        long before = clocks.monotonicNanos();
        long wallMillis = clocks.wallMillis();
        if (clocks.monotonicNanos() - before > MAX_READING_NANOS) {
            return false;
        }
        offsetMillis = wallMillis - Timeline.millis(before);
        return true;
    }

    private void begin() {
        long era = clocks.era();
        long wallMillis = offsetMillis + Timeline.millis(clocks.monotonicNanos());
        timelines.removeIf(timeline -> timeline.era() != era);
        while (timelines.size() >= MAX_TIMELINES) {
            timelines.removeFirst();
        }
        boolean plausible = isPlausible(wallMillis);
        if (plausible) {
            // A clock with no battery is behind until it is set, so a step forward is most likely the setting. This
            // guess stands if the power fails before a witness speaks.
            for (Timeline timeline : timelines) {
                long shift = offsetMillis - timeline.offsetMillis();
                if (timeline.basis() == Basis.GUESS
                        && timeline.state() != ClockState.REPAIRED
                        && shift >= STEP_MILLIS) {
                    changed |= timeline.judge(ClockState.UNVERIFIED, shift, Basis.GUESS);
                }
            }
        } else {
            LOG.warn(
                    "The clock says {}, so it is not set. Rows are kept, and get their true times once it is.",
                    nowAt(offsetMillis));
        }
        timelines.add(new Timeline(era, offsetMillis, plausible ? ClockState.UNVERIFIED : ClockState.WRONG));
        trustServiceFromMillis = wallMillis - AGREEMENT_MILLIS;
    }

    private void confirm(long trueOffsetMillis, Basis basis) {
        for (Timeline timeline : timelines) {
            if (timeline.basis().compareTo(basis) < 0) {
                long shift = trueOffsetMillis - timeline.offsetMillis();
                boolean right = Math.abs(shift) < STEP_MILLIS;
                changed |= timeline.judge(right ? ClockState.VERIFIED : ClockState.REPAIRED, right ? 0 : shift, basis);
            }
        }
    }

    private void contradict(long gatewayOffset, long nowMillis) {
        for (Timeline timeline : timelines) {
            if (Math.abs(gatewayOffset - timeline.offsetMillis()) <= AGREEMENT_MILLIS) {
                confirm(timeline.offsetMillis(), Basis.GATEWAY); // The clock was right before it stepped.
                return;
            }
        }
        long ownOffset = current().offsetMillis();
        OptionalLong own = isPlausible(nowMillis + ownOffset) ? OptionalLong.of(ownOffset) : OptionalLong.empty();
        // If the time was confirmed earlier in this era, it is the gateway's clock that has gone wrong since.
        boolean wasConfirmed =
                own.isPresent() && timelines.stream().anyMatch(earlier -> earlier.basis() != Basis.GUESS);
        OptionalLong trueOffset = wasConfirmed ? OptionalLong.empty() : gateway.judge(gatewayOffset, own, nowMillis);
        boolean isSlight = Math.abs(gatewayOffset - ownOffset) <= DISAGREEMENT_MILLIS;
        if (trueOffset.isEmpty() && isSlight && current().state() == ClockState.UNVERIFIED) {
            return;
        }
        ClockState state = trueOffset.isPresent() ? ClockState.REPAIRED : ClockState.WRONG;
        if (state != current().state()) {
            LOG.warn(
                    "This clock says {} and the gateway's {}. Rows {}. Check NTP on both.",
                    nowAt(ownOffset),
                    nowAt(gatewayOffset),
                    trueOffset.isPresent() ? "get the gateway's time" : "are flagged");
        }
        // These verdicts stay guesses, so a time service, or a gateway whose clock is mended, overturns them.
        for (Timeline timeline : timelines) {
            if (timeline.basis() == Basis.GUESS) {
                long shift = trueOffset.orElse(gateway.believed().orElse(ownOffset)) - timeline.offsetMillis();
                changed |= timeline.judge(state, shift, Basis.GUESS);
            }
        }
    }

    private Instant nowAt(long offset) {
        return Instant.ofEpochMilli(offset + Timeline.millis(clocks.monotonicNanos()))
                .truncatedTo(ChronoUnit.SECONDS);
    }

    /** Whether a clock that says this may have been set. */
    public static boolean isPlausible(long epochMillis) {
        return epochMillis >= EARLIEST_MILLIS && epochMillis < LATEST_MILLIS;
    }
}
