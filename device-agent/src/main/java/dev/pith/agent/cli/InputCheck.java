package dev.pith.agent.cli;

import dev.pith.agent.sampling.InputStatus;
import dev.pith.agent.sampling.Sampler;
import dev.pith.agent.sensor.Ticker;
import dev.pith.agent.settings.StreamSettings;
import dev.pith.agent.status.FirstRow;
import dev.pith.codec.frame.Rows;
import java.util.Optional;

/** Samples an input as the agent would, until it has given one row or one error. */
final class InputCheck {
    private final StreamSettings settings;
    private final Sampler sampler;
    private final FirstRow firstRow = new FirstRow((row, dated) -> {});

    InputCheck(StreamSettings settings, Ticker ticker) {
        this.settings = settings;
        this.sampler = new Sampler(settings.stream(), firstRow, ticker);
    }

    Sampler sampler() {
        return sampler;
    }

    String name() {
        return settings.stream().name();
    }

    boolean isOver() {
        return sampler.status().state() != InputStatus.State.WAITING;
    }

    /** Whether more lines or messages are likely, and might show something. */
    boolean mayAdvise() {
        return settings.stream().input().isSelfPaced() && firstRow.row().isPresent() && !sampler.hasEnded();
    }

    /** The first row, as names, values and units. */
    Optional<String> reading() {
        return firstRow.text();
    }

    Optional<String> failure() {
        InputStatus status = sampler.status();
        Rows row = firstRow.row().orElse(null);
        if (status.errors() > 0) {
            return Optional.of(status.problem());
        }
        if (row != null) {
            return settings.mistakeGiven(row.schema());
        }
        // A topic or a script may rightly be quiet for a while.
        return settings.stream().input().isSelfPaced()
                ? Optional.empty()
                : Optional.of("It gave no reading in time. Check its wiring and power.");
    }
}
