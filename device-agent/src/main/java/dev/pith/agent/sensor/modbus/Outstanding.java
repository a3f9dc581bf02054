package dev.pith.agent.sensor.modbus;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The answers that one unit still owes, each of which may yet come as a <i>stray</i>.
 *
 * <p>A serial answer names no request, and a bridge may put a late one under the transaction of the moment. So whose an
 * answer is cannot be known, but how many of each shape are owed can.
 *
 * <p>An answer that can be no earlier request's <i>overtakes</i> all that are owed. On a line that keeps its order they
 * are lost, however late they could have been. A radio link may still bring them, so a few are reckoned with for a minute.
 */
final class Outstanding {
    private static final long MEMORY_NANOS = TimeUnit.MINUTES.toNanos(1);

    /** A unit that is off would fill the list. No line holds back so many. */
    private static final int MAX_OWED = 1024;

    /** So many overtaken answers are reckoned to come within one read. One, if the line is known to lose them. */
    private static final int MAX_OVERTAKEN = 4;

    private enum State {
        /** No probe has followed it. */
        FRESH,
        /** A probe has, and proved nothing. Some devices ignore what they do not have. */
        WAITED_FOR,
        OVERTAKEN
    }

    private static final class Owed {
        final Request request;
        final long sentNanos;
        State state = State.FRESH;

        /** An exception has no length, and so leaves it open which request of its table is still owed. */
        boolean anyLength;

        Owed(Request request, long sentNanos) {
            this.request = request;
            this.sentNanos = sentNanos;
        }

        boolean isOpen() {
            return state != State.OVERTAKEN;
        }

        boolean isOld(long nowNanos) {
            return nowNanos - sentNanos > MEMORY_NANOS;
        }

        boolean mayBe(Answer answer) {
            return anyLength ? answer.isOf(request.area()) : answer.fits(request);
        }
    }

    /** Oldest first. */
    private final List<Owed> owed = new ArrayList<>();

    /** It stays with a kind that the unit answers. */
    private int probeKind;

    private boolean lastProbeWasInVain;
    private boolean hasAnswered;
    private boolean hasLost;
    private boolean hasReordered;

    /** When an answer last came that was not owed, as when a link repeats one. */
    private OptionalLong surplusNanos = OptionalLong.empty();

    void sent(Request request, long nowNanos) {
        if (owed.size() == MAX_OWED) {
            owed.remove(0);
        }
        owed.add(new Owed(request, nowNanos));
    }

    /** Takes back the last request, which never reached the device or whose answer came damaged. */
    void withdraw() {
        if (!owed.isEmpty()) {
            owed.remove(owed.size() - 1);
        }
    }

    /**
     * Strikes off one answer, and returns false if none like it was owed.
     *
     * @param inTime whether it fits the last request, and so leaves the older ones to run out
     */
    boolean settle(Answer answer, boolean inTime, long nowNanos) {
        List<Owed> fitting = owed.stream().filter(each -> each.mayBe(answer)).toList();
        if (fitting.isEmpty()) {
            surplusNanos = OptionalLong.of(nowNanos);
            return false;
        }
        long open = fitting.stream().filter(Owed::isOpen).count();
        Owed struck = fitting.get(inTime ? fitting.size() - 1 : 0);
        owed.remove(struck);
        hasAnswered = true;
        hasReordered |= open == 0;
        if (answer.isException() || struck.anyLength) {
            fitting.forEach(each -> each.anyLength = true);
        }
        if (inTime && open == 1) {
            owed.forEach(each -> each.state = State.OVERTAKEN);
        }
        return true;
    }

    boolean hasAnswered() {
        return hasAnswered;
    }

    boolean isInStep() {
        return owed.stream().noneMatch(Owed::isOpen);
    }

    /** Whether a probe must go before this request. Time alone lets nothing go, since a line may run one behind. */
    boolean needsProbe(Request request, long nowNanos) {
        return owed.stream()
                .filter(each -> each.request.area() == request.area())
                .anyMatch(each -> each.state == State.FRESH || each.isOld(nowNanos));
    }

    /** A read whose answer cannot be taken for this request's. From another table, an exception is as good as data. */
    Request probeFor(Request request) {
        Area area = request.area();
        Request otherLength = new Request(
                request.unit(),
                area,
                request.address(),
                area.holdsBits() ? (request.count() > Byte.SIZE ? 1 : Byte.SIZE + 1) : (request.count() > 1 ? 1 : 2));
        List<Request> probes = new ArrayList<>(Stream.of(Area.INPUT, Area.HOLDING, Area.DISCRETE, Area.COIL)
                .filter(other -> other != area)
                .map(other -> new Request(request.unit(), other, request.address(), 1))
                .toList());
        probes.add(1, otherLength);
        return probes.get(Math.floorMod(probeKind, probes.size()));
    }

    /**
     * Notes that a probe is over. One that proves nothing may have met a line that has stalled again, so it takes two.
     *
     * @param heardStrays whether the line was still bringing earlier answers meanwhile
     */
    void probed(boolean heardStrays, long nowNanos) {
        boolean proved = isInStep();
        probeKind += proved ? 0 : 1;
        if (!heardStrays && (proved || lastProbeWasInVain)) {
            hasLost |= owed.removeIf(each -> each.isOld(nowNanos));
            owed.stream().filter(Owed::isOpen).forEach(each -> each.state = State.WAITED_FOR);
        }
        lastProbeWasInVain = !proved && !heardStrays;
    }

    /** The most answers with data that could be taken for this request's. */
    int strays(Request request, long nowNanos) {
        return count(
                nowNanos,
                each -> each.anyLength
                        ? each.request.area() == request.area()
                        : each.request.shape().equals(request.shape()));
    }

    int strayExceptions(Request request, long nowNanos) {
        return count(nowNanos, each -> each.request.area() == request.area());
    }

    private int count(long nowNanos, Predicate<Owed> mayPass) {
        long all = owed.stream().filter(mayPass).count();
        long open = owed.stream().filter(mayPass).filter(Owed::isOpen).count();
        long overtaken = Math.min(all - open, hasLost && !hasReordered ? 1 : MAX_OVERTAKEN);
        boolean surplus = surplusNanos.isPresent() && nowNanos - surplusNanos.getAsLong() <= MEMORY_NANOS;
        return (int) (open + overtaken) + (surplus ? 1 : 0);
    }
}
