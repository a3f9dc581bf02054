package dev.pith.agent.sensor.modbus;

import dev.pith.agent.sensor.Readings;
import dev.pith.agent.sensor.Sensor;
import dev.pith.codec.frame.Channel;
import dev.pith.io.text.Wording;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;

/**
 * Reads the points of one unit into a row. Whatever cannot be read stays missing, and costs the others nothing. It may
 * be read again after it is closed, and keeps what it has learnt of the device.
 */
final class Device implements Sensor {
    /** After so many requests in a row without an answer, the rest would only hold up the bus. */
    private static final int MAX_SILENCES = 2;

    /** Blocks that were cut up are tried whole again after so many reads, since some devices refuse only at night. */
    private static final int READS_PER_PLAN = 100;

    /** Closing a port throws away the late answer that would bring the line back in step. */
    private static final int SILENT_READS_BEFORE_CLOSING = 5;

    /** A point that stays silent while others answer is asked only at one read in so many. Each try takes a time-out. */
    private static final int READS_PER_RETRY = 10;

    private static final int SILENCES_BEFORE_RESTING = 3;

    private final Line line;
    private final int unit;
    private final List<Point> points;
    private final List<Channel> channels;
    private final Deque<Block> plan = new ArrayDeque<>();

    /** How often running each block has had no answer. */
    private final Map<Block, Integer> unanswered = new HashMap<>();

    private String silence = "";
    private long reads;
    private volatile long silentReads;

    // The read at hand.
    private final List<String> refused = new ArrayList<>();
    private String refusal = "";

    Device(Line line, int unit, List<Point> points) {
        this.line = line;
        this.unit = unit;
        this.points = points;
        this.channels = points.stream().map(Point::channel).toList();
    }

    @Override
    public synchronized void read(Readings out) throws IOException, InterruptedException {
        if (reads++ % READS_PER_PLAN == 0) {
            plan.clear();
            plan.addAll(Block.covering(points));
        }
        out.row(channels);
        refused.clear();
        Deque<Block> due = new ArrayDeque<>(plan);
        List<Block> done = new ArrayList<>();
        List<Block> silent = new ArrayList<>();
        boolean retries = silentReads > 0 || (reads - 1) % READS_PER_RETRY == 0;
        for (int silences = 0; !due.isEmpty() && silences < MAX_SILENCES; ) {
            Block block = due.remove();
            boolean divisible = block.points().size() > 1;
            int before = unanswered.getOrDefault(block, 0);
            if (!retries && !divisible && before >= SILENCES_BEFORE_RESTING) {
                silent.add(block);
                continue;
            }
            try {
                if (read(block, out)) {
                    done.add(block);
                } else {
                    due.addFirst(block.halves().get(1));
                    due.addFirst(block.halves().get(0));
                }
                silences = 0;
                unanswered.remove(block);
            } catch (Line.NoAnswerException e) {
                silence = String.valueOf(e.getMessage());
                unanswered.put(block, Math.min(before + 1, SILENCES_BEFORE_RESTING));
                if (divisible && before > 0) {
                    due.addAll(block.halves());
                } else {
                    silent.add(block);
                }
                silences++;
            }
        }
        // Some devices ignore addresses that they lack. Those go last, where they keep nothing else from being read.
        plan.clear();
        List.of(done, due, silent).forEach(plan::addAll);
        silentReads = done.isEmpty() ? silentReads + 1 : 0;
        if (done.isEmpty()) {
            throw new IOException(silence);
        }
        silent.addAll(due);
        if (!silent.isEmpty()) {
            List<String> names = silent.stream()
                    .flatMap(block -> block.points().stream())
                    .map(point -> point.channel().name())
                    .toList();
            out.fault("No value for " + Wording.list(names, names.size()) + ". " + silence);
        }
        if (!refused.isEmpty()) {
            out.fault("The device refused to give " + Wording.list(refused, refused.size()) + refusal);
        }
    }

    @Override
    public void close() throws IOException {
        if (silentReads == 0 || silentReads > SILENT_READS_BEFORE_CLOSING) {
            line.close();
        }
    }

    /** Returns false if the device refuses the block, and it can be cut up to find out which point is to blame. */
    private boolean read(Block block, Readings out) throws IOException, InterruptedException {
        Request request = block.request(unit);
        Point first = block.points().get(0);
        if (request.count() > Block.MAX_SLOTS) {
            readApart(first, out);
            return true;
        }
        Votes votes = line.read(request, out::keepAlive);
        Answer exception = votes.refusal();
        if (exception == null) {
            block.points().forEach(point -> decode(point, votes, answer -> slots(request, answer), out));
        } else if (exception.blamesRequest() && block.points().size() > 1) {
            return false;
        } else if (exception.blamesRequest() && first.hasScaleRegister()) {
            readApart(first, out);
        } else {
            block.points().forEach(point -> noteRefusal(point, point.value(unit), exception));
        }
        return true;
    }

    /** Reads a value between two looks at its scale. */
    private void readApart(Point point, Readings out) throws IOException, InterruptedException {
        Request scale = point.scale(unit);
        Request value = point.value(unit);
        List<Votes> looks = new ArrayList<>();
        for (Request request : List.of(scale, value, scale)) {
            Votes votes = line.read(request, out::keepAlive);
            Answer exception = votes.refusal();
            if (exception != null) {
                noteRefusal(point, request, exception);
                return;
            }
            looks.add(votes);
        }
        int exponent = onlyRegister(looks.get(0), scale);
        if (exponent != onlyRegister(looks.get(2), scale)) {
            out.fault("The scale of " + point.channel().name() + " changed while it was read, so it is missing.");
            return;
        }
        decode(
                point,
                looks.get(1),
                answer -> at ->
                        at == scale.address() ? exponent : slots(value, answer).applyAsInt(at),
                out);
    }

    private void decode(Point point, Votes votes, Function<Answer, IntUnaryOperator> slots, Readings out) {
        Answer chosen = votes.medianBy(answer -> point.rank(slots.apply(answer)));
        point.decode(slots.apply(chosen), out, points.indexOf(point));
    }

    private static IntUnaryOperator slots(Request request, Answer answer) {
        return at -> answer.slot(request.area(), at - request.address());
    }

    private static int onlyRegister(Votes votes, Request request) {
        return votes.medianBy(answer -> (short) answer.slot(request.area(), 0)).slot(request.area(), 0);
    }

    private void noteRefusal(Point point, Request request, Answer exception) {
        refused.add(point.channel().name() + " at address " + request.address());
        refusal = " (" + exception.exception() + ")."
                + (exception.blamesRequest()
                        ? " Check its table, and count addresses from 0: 40001 is holding register 0."
                        : "");
    }
}
