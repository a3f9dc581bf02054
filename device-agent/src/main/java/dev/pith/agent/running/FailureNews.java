package dev.pith.agent.running;

import dev.pith.agent.sampling.InputStatus;
import dev.pith.io.protocol.FailingInput;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Decides what the gateway is told of failing inputs: each change once, but only so many that flapping stays cheap. */
final class FailureNews {
    /** So many failures are told at once, and then one for each {@link #REFILL}. Recoveries are never held back. */
    static final int BURST = 6;

    static final Duration REFILL = Duration.ofHours(1);

    /** An input that fails now and then counts as failing until it has had no error for this long. */
    static final Duration CALM = Duration.ofSeconds(10);

    private static final int MAX_BYTES = 600;

    /** Counts and readings in a cause change without the cause doing so. */
    private static final Pattern NUMBER = Pattern.compile("-?[0-9][0-9.,]*");

    /** Numbers that errors have repeated for this long are no counts, but an exit status, say, or an address. */
    private static final Duration STEADY = Duration.ofMinutes(1);

    /** {@code causeNanos} is when the errors began to have this cause. */
    private record LastError(long count, long nanos, String cause, long causeNanos) {}

    private final Map<String, LastError> lastErrors = new HashMap<>();
    private Map<String, FailingInput> told = Map.of();

    /** When the allowance is whole again. */
    private long refilledNanos;

    FailureNews(long nowNanos) {
        refilledNanos = nowNanos;
    }

    /** Returns the value of {@link FieldTag#FAILING_INPUTS} if it has changed. */
    byte @Nullable [] step(long nowNanos, List<InputStatus> inputs) {
        long owedNanos = Math.max(0, refilledNanos - nowNanos);
        long spare = BURST - (owedNanos + REFILL.toNanos() - 1) / REFILL.toNanos();
        Map<String, FailingInput> next = new LinkedHashMap<>();
        boolean spends = false;
        for (InputStatus input : inputs) {
            FailingInput known = told.get(input.name());
            LastError last = lastError(input, nowNanos);
            boolean isCalm = !input.state().isTrouble() && nowNanos - last.nanos() >= CALM.toNanos();
            if (input.state().isTrouble()) {
                FailingInput now = new FailingInput(input.name(), input.problem());
                boolean isSteady = last.nanos() - last.causeNanos() >= STEADY.toNanos();
                // Other words for a known failure leave half the allowance to new ones.
                boolean tells = known == null
                        ? spare > 0
                        : spare > BURST / 2 && !(isSteady ? known.equals(now) : isAlike(known, now));
                spends |= tells;
                known = tells ? now : known;
            }
            if (known != null && !isCalm) {
                next.put(input.name(), known);
            }
        }
        if (next.equals(told)) {
            return null;
        }
        refilledNanos = spends ? nowNanos + owedNanos + REFILL.toNanos() : refilledNanos;
        told = next;
        return FailingInput.encode(List.copyOf(next.values()), MAX_BYTES);
    }

    private LastError lastError(InputStatus input, long nowNanos) {
        LastError last = lastErrors.get(input.name());
        if (last == null || last.count() != input.errors()) {
            long causeNanos = last != null && last.cause().equals(input.problem()) ? last.causeNanos() : nowNanos;
            last = new LastError(input.errors(), nowNanos, input.problem(), causeNanos);
            lastErrors.put(input.name(), last);
        }
        return last;
    }

    private static boolean isAlike(FailingInput one, FailingInput other) {
        return NUMBER.matcher(one.cause())
                .replaceAll("")
                .equals(NUMBER.matcher(other.cause()).replaceAll(""));
    }
}
