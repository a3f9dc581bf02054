package dev.pith.agent.sensor.modbus;

import java.io.EOFException;
import java.io.IOException;
import java.net.SocketException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The connection to one endpoint, made when it is needed. The devices on one bus share it and take turns. */
final class Line {
    /** No answer came that is surely the request's. The line itself is still usable. */
    static final class NoAnswerException extends IOException {
        private static final long serialVersionUID = 1L;

        NoAnswerException(String message) {
            super(message);
        }
    }

    /** To outvote more would hold up the bus for longer than they are remembered. */
    private static final int MAX_STRAYS = 64;

    private static final int PROBE_TRIES = 2;
    private static final int SPARE_TRIES = 2;

    private final Endpoint endpoint;
    private final Duration timeout;
    private final LongSupplier clockNanos;

    /** Fair, so that a unit that is slow to fail does not keep the others from the bus. */
    private final Lock turn = new ReentrantLock(true);

    /** By unit. It outlasts the connection, as a late answer can. */
    private final Map<Integer, Outstanding> units = new HashMap<>();

    private @Nullable Wire wire;

    /** What came in place of an answer during the read at hand, as a clause. */
    private String oddity = "";

    private long straysHeard;

    Line(Endpoint endpoint, Duration timeout, LongSupplier clockNanos) {
        this.endpoint = endpoint;
        this.timeout = timeout;
        this.clockNanos = clockNanos;
    }

    boolean isSetUpAs(Line other) {
        return endpoint.equals(other.endpoint) && timeout.equals(other.timeout);
    }

    /**
     * What the unit answers to this very request.
     *
     * @param progress called after each exchange, of which there may be many
     */
    Votes read(Request request, Runnable progress) throws IOException, InterruptedException {
        turn.lockInterruptibly();
        try {
            oddity = "";
            Outstanding unit = units.computeIfAbsent(request.unit(), unused -> new Outstanding());
            for (int tries = 0; tries < PROBE_TRIES && unit.needsProbe(request, clockNanos.getAsLong()); tries++) {
                getInStep(unit, request, progress);
            }
            return outvoteStrays(unit, request, progress);
        } finally {
            turn.unlock();
        }
    }

    void close() throws IOException {
        turn.lock();
        try {
            Wire open = wire;
            wire = null;
            if (open != null) {
                open.close();
            }
        } finally {
            turn.unlock();
        }
    }

    /** The silence after a probe says something only of a unit that is there, so the request itself goes first. */
    private void getInStep(Outstanding unit, Request request, Runnable progress)
            throws IOException, InterruptedException {
        if (exchange(unit, request) == null) {
            throw noAnswer(unit, request);
        }
        progress.run();
        if (unit.needsProbe(request, clockNanos.getAsLong())) {
            long before = straysHeard;
            if (exchange(unit, unit.probeFor(request)) != null && !unit.isInStep()) {
                listen(timeout.toNanos()); // That may have been an earlier probe's answer, with more behind it.
            }
            unit.probed(straysHeard > before, clockNanos.getAsLong());
        }
        oddity = "";
        progress.run();
    }

    private Votes outvoteStrays(Outstanding unit, Request request, Runnable progress)
            throws IOException, InterruptedException {
        int strays = unit.strays(request, clockNanos.getAsLong());
        if (strays > MAX_STRAYS) {
            oddity = strays + " earlier answers are overdue";
            throw noAnswer(unit, request);
        }
        Votes votes = new Votes(strays, unit.strayExceptions(request, clockNanos.getAsLong()));
        // Else a noisy line would lose the more values, the more often it has to ask.
        int spareTries = Math.min(strays, SPARE_TRIES);
        long slowestNanos = 0;
        while (!votes.areEnough()) {
            long startNanos = clockNanos.getAsLong();
            Answer answer = exchange(unit, request);
            progress.run();
            if (answer != null) {
                votes.add(answer);
                slowestNanos = Math.max(slowestNanos, clockNanos.getAsLong() - startNanos);
            } else if (spareTries-- == 0) {
                throw noAnswer(unit, request);
            }
        }
        if (votes.count() > 1) {
            // If a stray was taken for an answer, the true one is right behind. It must not become the next one's.
            listen(Math.min(2 * slowestNanos, timeout.toNanos()));
        }
        return votes;
    }

    private void listen(long nanos) throws IOException, InterruptedException {
        Wire open = wire;
        try {
            if (open != null) {
                open.listen(nanos, stray -> settle(stray, false));
            }
        } catch (IOException e) {
            close();
            throw e;
        }
    }

    private @Nullable Answer exchange(Outstanding unit, Request request) throws IOException, InterruptedException {
        boolean reused = wire != null;
        Wire open = wire != null ? wire : endpoint.open(timeout);
        wire = open;
        boolean sent = false;
        try {
            open.send(request, earlier -> settle(earlier, false));
            unit.sent(request, clockNanos.getAsLong());
            sent = true;
            Answer answer = await(open, request);
            if (answer == null && open.cameDamaged()) {
                unit.withdraw();
            }
            if (answer == null && !open.outlastsTimeout()) {
                close();
            }
            return answer;
        } catch (EOFException | SocketException e) {
            close();
            if (!reused) {
                throw new IOException(
                        "The connection to " + endpoint.name() + " ended (" + e.getMessage() + "). Some devices "
                                + "serve only one client at a time.",
                        e);
            }
            // Servers close connections that are idle.
            if (sent) {
                unit.withdraw();
            }
            return exchange(unit, request);
        } catch (IOException e) {
            close();
            throw e;
        }
    }

    private @Nullable Answer await(Wire open, Request request) throws IOException, InterruptedException {
        for (Answer answer = open.receive(); answer != null; answer = open.receive()) {
            if (answer.isBridgeTimeout() && answer.fits(request)) {
                oddity = "the bridge says that the device is silent";
                return null;
            }
            boolean late = settle(answer, answer.fits(request));
            if (answer.fits(request)) {
                return answer;
            }
            oddity = late ? "an answer came late" : answer.misfit(request);
        }
        oddity = oddity.isEmpty() ? open.noise() : oddity;
        return null;
    }

    private boolean settle(Answer answer, boolean inTime) {
        straysHeard += inTime ? 0 : 1;
        Outstanding from = units.get(answer.unit());
        return from != null && from.settle(answer, inTime, clockNanos.getAsLong());
    }

    private NoAnswerException noAnswer(Outstanding unit, Request request) {
        String name = "Unit " + request.unit() + " on " + endpoint.name();
        if (!oddity.isEmpty()) {
            return new NoAnswerException(name + " gave no usable answer: " + oddity + ". Check its settings, timeout "
                    + "and the wiring, and that nothing else polls it.");
        }
        return new NoAnswerException(name + " does not answer within timeout. "
                + (unit.hasAnswered()
                        ? "It has answered before, so raise timeout, or check its power, the wiring and the address."
                        : endpoint.advice()));
    }
}
