package dev.pith.gateway.ingest;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Messages that wait for a transaction, taken from each sender in turn. When it is full it turns messages away, which
 * loses nothing, since agents send again. Large ones are turned away first, so a fleet that drains its backlogs leaves
 * room for the devices that are up to date. The caller guards it.
 */
final class FairQueue {
    /** Twice what an agent may have unacknowledged. */
    private static final long SENDER_BYTES = 1 << 20;

    private static final int SMALL_BYTES = 4 << 10;
    private static final int BOOKKEEPING_BYTES = 256;

    private static final class Line {
        final Deque<Incoming> messages = new ArrayDeque<>(2);
        long bytes;
    }

    private final long maxBytes;
    private final Map<String, Line> lines = new HashMap<>();
    private final Deque<Line> turns = new ArrayDeque<>();
    private long bytes;

    FairQueue(long maxBytes) {
        this.maxBytes = maxBytes;
    }

    boolean offer(Incoming message) {
        long cost = cost(message);
        Line line = lines.get(message.sender());
        // A sender's first large message goes before another's second, so that no backlog shuts out another.
        long ceiling = cost <= SMALL_BYTES && line == null ? maxBytes : line == null ? maxBytes / 4 * 3 : maxBytes / 2;
        if (bytes + cost > ceiling || (line != null && line.bytes + cost > SENDER_BYTES)) {
            return false;
        }
        if (line == null) {
            line = new Line();
            lines.put(message.sender(), line);
            turns.add(line);
        }
        line.messages.add(message);
        line.bytes += cost;
        bytes += cost;
        return true;
    }

    long bytes() {
        return bytes;
    }

    /** Takes messages until they come to {@code batchBytes}, or none are left. */
    List<Incoming> take(long batchBytes) {
        List<Incoming> batch = new ArrayList<>();
        long floor = bytes - batchBytes;
        while (bytes > floor && !turns.isEmpty()) {
            Line line = turns.remove();
            Incoming message = line.messages.remove();
            batch.add(message);
            line.bytes -= cost(message);
            bytes -= cost(message);
            if (line.messages.isEmpty()) {
                lines.remove(message.sender());
            } else {
                turns.add(line);
            }
        }
        return batch;
    }

    private static long cost(Incoming message) {
        return (long) message.payload().length + BOOKKEEPING_BYTES;
    }
}
