package dev.pith.agent.sensor.modbus;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Units on a serial line, in simulated time. Each value tells of which register it is, and when it was read. */
final class SimulatedBus implements Endpoint, Wire {
    static final long TIMEOUT_MILLIS = 1000;

    /** A register that no unit has. */
    static final int ABSENT = 7;

    private static final long ANSWER_MILLIS = 20;

    private record Pending(long dueMillis, long number, Answer answer) {}

    double lostShare;
    double lateShare;
    long maxDelayMillis = 10 * TIMEOUT_MILLIS;
    boolean keepsOrder;
    boolean ignoresWhatItLacks;

    /** Whether it gives one register of a value that has two. */
    boolean givesHalves;

    /** Whether each answer leaves only once the next request has come. */
    boolean runsOneBehind;

    /** Whether values change at every answer. */
    boolean isLive = true;

    LongPredicate isOffAt = millis -> false;
    long nowMillis;
    long requests;

    private final Random random;
    private final PriorityQueue<Pending> onTheWay =
            new PriorityQueue<>(Comparator.comparingLong(Pending::dueMillis).thenComparingLong(Pending::number));
    private @Nullable Answer heldBack;
    private long busyUntilMillis;
    private long deadlineMillis;

    SimulatedBus(long seed) {
        random = new Random(seed);
    }

    /** What the 32-bit value at an address holds when so many requests have been sent. */
    long valueAt(int unit, int address, long requestCount) {
        return (unit * 10L + address / 100) * 10_000_000 + (isLive ? requestCount : 0);
    }

    @Override
    public void send(Request request, Consumer<Answer> earlier) {
        while (!onTheWay.isEmpty() && onTheWay.peek().dueMillis <= nowMillis) {
            earlier.accept(onTheWay.remove().answer);
        }
        requests++;
        deadlineMillis = nowMillis + TIMEOUT_MILLIS;
        Answer answer = answerTo(request);
        if (isOffAt.test(nowMillis)
                || random.nextDouble() < lostShare
                || (answer.isException() && ignoresWhatItLacks)) {
            return;
        }
        if (runsOneBehind) {
            Answer before = heldBack;
            heldBack = answer;
            answer = before;
        }
        // Any delay at all, and often one that ends just as a later request is waiting.
        long delay = random.nextDouble() >= lateShare
                ? 0
                : random.nextBoolean()
                        ? random.nextLong(maxDelayMillis)
                        : TIMEOUT_MILLIS * random.nextInt(1, 4) + random.nextInt(200);
        long due = (keepsOrder ? Math.max(nowMillis, busyUntilMillis) : nowMillis) + ANSWER_MILLIS + delay;
        busyUntilMillis = due;
        if (answer != null) {
            onTheWay.add(new Pending(due, requests, answer));
        }
    }

    @Override
    public @Nullable Answer receive() {
        boolean comes = !onTheWay.isEmpty() && onTheWay.peek().dueMillis <= deadlineMillis;
        nowMillis = Math.max(nowMillis, comes ? onTheWay.peek().dueMillis : deadlineMillis);
        return comes ? onTheWay.remove().answer : null;
    }

    @Override
    public void listen(long nanos, Consumer<Answer> strays) {
        deadlineMillis = nowMillis + TimeUnit.NANOSECONDS.toMillis(nanos);
        for (Answer answer = receive(); answer != null; answer = receive()) {
            strays.accept(answer);
        }
    }

    private Answer answerTo(Request request) {
        if (request.area() != Area.HOLDING
                || (request.count() == 1 && !givesHalves)
                || request.address() / 100 == ABSENT) {
            return new Answer(new byte[] {(byte) request.unit(), (byte) (request.area().function | 0x80), 2});
        }
        ByteBuffer bytes = ByteBuffer.allocate(Answer.HEAD_BYTES + 2 * request.count())
                .put(new byte[] {(byte) request.unit(), 3, (byte) (2 * request.count())});
        while (bytes.remaining() >= Integer.BYTES) {
            bytes.putInt((int) valueAt(request.unit(), request.address(), requests));
        }
        return new Answer(bytes.array());
    }

    @Override
    public String name() {
        return "the bus";
    }

    @Override
    public String advice() {
        return "";
    }

    @Override
    public Wire open(Duration timeout) {
        return this;
    }

    @Override
    public String noise() {
        return "";
    }

    @Override
    public boolean outlastsTimeout() {
        return true;
    }

    @Override
    public void close() {}
}
