package dev.pith.agent.sensor.modbus;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * Counts the answers that one unit still owes, each of which may yet come as a <i>stray</i>.
 *
 * <p>A serial answer names no request, a bridge may put a late one under the transaction of the moment, and a radio link
 * may bring it out of order. So whose an answer is cannot be known, but how many of each shape are owed can.
 */
final class Outstanding {
    /** No answer is expected later than this. */
    private static final long MEMORY_NANOS = TimeUnit.MINUTES.toNanos(1);

    /** @param anyLength whether an exception, which has no length, has left it open which request this stands for */
    private record Owed(Request request, long nanos, boolean anyLength) {
        boolean mayPassFor(Request other) {
            return anyLength ? request.area() == other.area() : request.shape().equals(other.shape());
        }
    }

    /** Oldest first. */
    private final List<Owed> owed = new ArrayList<>();

    private final Set<Request> asked = new HashSet<>();

    /** Whether an answer has come that was not owed, as when a link repeats one. */
    private boolean surplus;

    private long surplusNanos;

    void sent(Request request, long nowNanos) {
        owed.add(new Owed(request, nowNanos, false));
        asked.add(request);
    }

    /** Takes back the last request, which never reached the device. */
    void withdraw() {
        if (!owed.isEmpty()) {
            owed.remove(owed.size() - 1);
        }
    }

    /**
     * Strikes off one answer, and returns false if none like it was owed.
     *
     * @param inTime whether it fits the request at hand, and so leaves the older ones to run out
     */
    boolean settle(Answer answer, boolean inTime, long nowNanos) {
        List<Owed> fitting =
                owed.stream().filter(each -> answer.fits(each.request)).toList();
        if (fitting.isEmpty()) {
            surplus = true;
            surplusNanos = nowNanos;
            return false;
        }
        Owed settled = inTime
                ? fitting.get(fitting.size() - 1)
                : fitting.stream().filter(each -> !each.anyLength).findFirst().orElse(fitting.get(0));
        owed.remove(settled);
        if (fitting.stream().anyMatch(each -> !each.mayPassFor(settled.request) || settled.anyLength)) {
            owed.replaceAll(each -> fitting.contains(each) ? new Owed(each.request, each.nanos, true) : each);
        }
        return true;
    }

    /** The most answers to earlier requests that could be taken for this one's. */
    int strays(Request request) {
        return (int) owed.stream().filter(each -> each.mayPassFor(request)).count() + (surplus ? 1 : 0);
    }

    boolean owesAny(Area area) {
        return owed.stream().anyMatch(each -> each.request.area() == area);
    }

    /** Whether no other request of this shape was ever sent, so that even a stray is of the same registers. */
    boolean isUnlikeOthers(Request request) {
        return !surplus
                && asked.stream()
                        .allMatch(
                                other -> other.equals(request) || !other.shape().equals(request.shape()));
    }

    /** Gives up all but the newest few of the answers that could be taken for this request's. */
    void keepNewest(Request request, int count) {
        List<Owed> alike =
                owed.stream().filter(each -> each.mayPassFor(request)).toList();
        owed.removeAll(alike.subList(0, Math.max(0, alike.size() - count)));
    }

    boolean hasOld(long nowNanos) {
        return !owed.isEmpty() && nowNanos - owed.get(0).nanos > MEMORY_NANOS;
    }

    void forgetOld(long nowNanos) {
        owed.removeIf(each -> nowNanos - each.nanos > MEMORY_NANOS);
        surplus &= nowNanos - surplusNanos <= MEMORY_NANOS;
    }
}
