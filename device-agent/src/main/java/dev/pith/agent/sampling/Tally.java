package dev.pith.agent.sampling;

import dev.pith.agent.sampling.InputStatus.State;
import dev.pith.agent.sensor.Ticker;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts one input's rows and troubles, and tells the log of them at a pace that cannot fill a disk. */
final class Tally {
    private static final Logger LOG = LoggerFactory.getLogger(Tally.class);
    private static final long NEW_CAUSE_GAP_NANOS = TimeUnit.SECONDS.toNanos(10);
    private static final long SAME_CAUSE_GAP_NANOS = TimeUnit.HOURS.toNanos(1);

    private static final int MAX_ADVICE = 32;

    private final String name;
    private final Ticker ticker;
    private final Set<String> advice = new LinkedHashSet<>();
    private State state = State.WAITING;
    private long rows;
    private long errors;
    private long missed;
    private String problem = "";
    private String loggedProblem = "";
    private long loggedNanos;
    private boolean recoveryOwed;
    private boolean ended;

    Tally(String name, Ticker ticker) {
        this.name = name;
        this.ticker = ticker;
    }

    synchronized void row(boolean whole) {
        rows++;
        if (whole) {
            state = State.OK;
            if (recoveryOwed) {
                recoveryOwed = false;
                LOG.info("Input {} gives readings again.", name);
            }
        }
    }

    synchronized void missed(long count) {
        missed += count;
    }

    synchronized void error(State trouble, String cause) {
        state = trouble;
        errors++;
        problem = cause;
        long now = ticker.nanos();
        long gapNanos = cause.equals(loggedProblem) ? SAME_CAUSE_GAP_NANOS : NEW_CAUSE_GAP_NANOS;
        if (loggedProblem.isEmpty() || now - loggedNanos >= gapNanos) {
            loggedProblem = cause;
            loggedNanos = now;
            recoveryOwed = true;
            LOG.warn("Input {}: {}{}", name, cause, errors > 1 ? " (" + errors + " errors so far)" : "");
        }
    }

    synchronized void advise(String text) {
        if (advice.size() < MAX_ADVICE && advice.add(text)) {
            LOG.warn("Input {}: {}", name, text);
        }
    }

    synchronized void retract(String text, String reason) {
        if (advice.remove(text)) {
            LOG.info("Input {}: {}", name, reason);
        }
    }

    synchronized List<String> advice() {
        return List.copyOf(advice);
    }

    /** An input that gave nothing but errors stays a failing one. */
    synchronized void end() {
        ended = true;
        state = rows == 0 && errors > 0 ? State.FAILING : State.ENDED;
    }

    synchronized boolean hasEnded() {
        return ended;
    }

    synchronized InputStatus status() {
        return new InputStatus(name, state, rows, errors, missed, problem);
    }
}
