package dev.pith.agent.sensor.modbus;

import java.io.EOFException;
import java.io.IOException;
import java.net.SocketException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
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

    /** After an outage, more strays than this are worth a request that shows them to be lost. */
    private static final int FEW_STRAYS = 3;

    /** A value that changes from one answer to the next takes more answers to be borne out. */
    private static final int SPARE_REQUESTS = 4;

    private final Endpoint endpoint;
    private final Duration timeout;

    /** Fair, so that a unit that is slow to fail does not keep the others from the bus. */
    private final Lock turn = new ReentrantLock(true);

    /** By unit. It outlasts the connection, as a late answer can. */
    private final Map<Integer, Outstanding> units = new HashMap<>();

    private @Nullable Wire wire;

    /** What came in place of an answer during the read at hand, as a clause. */
    private String oddity = "";

    Line(Endpoint endpoint, Duration timeout) {
        this.endpoint = endpoint;
        this.timeout = timeout;
    }

    boolean isSetUpAs(Line other) {
        return endpoint.equals(other.endpoint) && timeout.equals(other.timeout);
    }

    /** The answer to this very request, which may be an exception. */
    Answer read(Request request) throws IOException, InterruptedException {
        turn.lockInterruptibly();
        try {
            oddity = "";
            Outstanding unit = units.computeIfAbsent(request.unit(), unused -> new Outstanding());
            long nowNanos = System.nanoTime();
            if (unit.hasOld(nowNanos)) {
                hearOut();
            }
            unit.forgetOld(nowNanos);
            return outvoteStrays(unit, request);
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

    /** Asks until more answers bear one out than there can be strays. With none owed, that is once. */
    private Answer outvoteStrays(Outstanding unit, Request request) throws IOException, InterruptedException {
        int strays = unit.strays(request);
        boolean provedInStep = false;
        List<Answer> answers = new ArrayList<>();
        while (answers.size() <= 2 * strays + SPARE_REQUESTS) {
            Answer answer = exchange(unit, request);
            if (answer == null) {
                throw noAnswer(request);
            }
            if (answer.isException()) {
                return answer;
            }
            if (answers.isEmpty() && !provedInStep && strays > FEW_STRAYS && isInStep(unit, request)) {
                provedInStep = true;
                unit.keepNewest(request, FEW_STRAYS);
                strays = unit.strays(request);
                continue; // That answer came before the proof.
            }
            answers.add(0, answer);
            for (Answer each : answers) {
                if (each.isBorneOut(request, answers, strays + 1)) {
                    return each;
                }
            }
        }
        if (unit.isUnlikeOthers(request)) {
            return answers.get(0);
        }
        Request longer = request.grown(1);
        Answer unmistakable =
                longer.address() == request.address() && unit.strays(longer) == 0 ? exchange(unit, longer) : null;
        if (unmistakable != null && !unmistakable.isException()) {
            return unmistakable;
        }
        oddity = "an earlier answer is overdue, and those since do not agree";
        throw noAnswer(request);
    }

    /** Whether the unit answers a read of another table, which it does only when it is done with all before. */
    private boolean isInStep(Outstanding unit, Request request) throws IOException, InterruptedException {
        Area other = request.area() == Area.HOLDING ? Area.INPUT : Area.HOLDING;
        return !unit.owesAny(other) && exchange(unit, new Request(request.unit(), other, request.address(), 1)) != null;
    }

    /** Waits out the last request's time. On a line that is never idle, each answer may be running one behind. */
    private void hearOut() throws IOException, InterruptedException {
        Wire open = wire;
        try {
            if (open instanceof RtuWire) {
                for (Answer answer = open.receive(); answer != null; answer = open.receive()) {
                    settle(answer, false);
                }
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
            unit.sent(request, System.nanoTime());
            sent = true;
            Answer answer = await(open, request);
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
        Outstanding from = units.get(answer.unit());
        return from != null && from.settle(answer, inTime, System.nanoTime());
    }

    private NoAnswerException noAnswer(Request request) {
        String unit = "Unit " + request.unit() + " on " + endpoint.name();
        return new NoAnswerException(
                oddity.isEmpty()
                        ? unit + " does not answer within timeout. " + endpoint.advice()
                        : unit + " gave no usable answer: " + oddity + ". Check its settings, timeout and the wiring, "
                                + "and that nothing else polls it.");
    }
}
