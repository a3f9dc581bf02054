package dev.pith.agent.health;

import dev.pith.agent.recorder.DeliveryStatus;
import dev.pith.agent.sampling.InputStatus;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Runs the health stream of an agent that has it turned off, from a failure before the first row until no input fails. A
 * run begins with its first row, so without one the gateway would never hear of the failure.
 */
public final class FirstFailure {
    private final LongFunction<Health> opener;
    private @Nullable Health health;
    private boolean hasBegun;

    public FirstFailure(LongFunction<Health> opener) {
        this.opener = opener;
    }

    /** Returns true if it has just begun the run. */
    public boolean step(long nowNanos, DeliveryStatus delivery, List<InputStatus> inputs) {
        boolean isTrouble = inputs.stream().anyMatch(input -> input.state().isTrouble());
        boolean begins = !hasBegun && isTrouble && inputs.stream().allMatch(input -> input.rows() == 0);
        hasBegun |= begins;
        if (begins) {
            health = opener.apply(nowNanos);
        }
        if (health != null && isTrouble) {
            health.step(nowNanos, delivery, inputs);
        } else if (health != null) {
            health.end(nowNanos, delivery, inputs);
            health = null;
        }
        return begins;
    }
}
