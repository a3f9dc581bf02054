package dev.pith.deploy.simulation;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.codec.frame.Rows;
import dev.pith.codec.message.ClockState;
import dev.pith.gateway.store.write.IngestStore;
import dev.pith.gateway.store.write.ReceivedFrame;
import dev.pith.gateway.store.write.RunState;
import dev.pith.io.protocol.TaggedFields;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;

/** A store that keeps whatever it is given, doubles too, and whose commits can fail in either direction. */
final class MemoryStore implements IngestStore {
    /** A stored row, with its run's shift applied. */
    record Row(int id, long millis, ClockState clock) {}

    private record RunKey(String sender, long run) {}

    private record SegmentKey(RunKey run, int stream) {}

    private record Kept(RunKey run, String stream, int id, long millis, boolean usesDeviceClock) {}

    double failureRate;

    /** Breaks the ack rule: a commit that fails looks as if it had worked, so the acks go out regardless. */
    boolean hidesFailures;

    long watchedUntilMillis;

    private final Random random;
    private final Map<RunKey, RunState> runs = new LinkedHashMap<>();
    private final Map<SegmentKey, List<byte[]>> segments = new HashMap<>();
    private final Map<RunKey, Long> frameCounts = new HashMap<>();
    private final Map<RunKey, Long> earlierRows = new HashMap<>();
    private final Map<RunKey, String> lateRuns = new HashMap<>();
    private final Map<String, TaggedFields> statuses = new HashMap<>();
    private final List<Kept> rows = new ArrayList<>();
    private final List<Gap> gaps = new ArrayList<>();

    MemoryStore(Random random) {
        this.random = random;
    }

    List<Row> rows(String device, String stream) {
        List<Row> found = new ArrayList<>();
        for (Kept row : rows) {
            RunState run = runs.get(row.run());
            if (run.device().equals(device) && row.stream().equals(stream)) {
                found.add(
                        new Row(row.id(), row.millis() + (row.usesDeviceClock() ? run.shiftMillis() : 0), run.clock()));
            }
        }
        return found;
    }

    MemoryStore backup() {
        MemoryStore backup = new MemoryStore(random);
        backup.restore(this);
        return backup;
    }

    /** Keeps the backup's contents alone. */
    void restore(MemoryStore backup) {
        replace(runs, backup.runs);
        replace(segments, backup.segments);
        segments.replaceAll((key, frames) -> new ArrayList<>(frames));
        replace(frameCounts, backup.frameCounts);
        replace(earlierRows, backup.earlierRows);
        replace(statuses, backup.statuses);
        rows.clear();
        rows.addAll(backup.rows);
        gaps.clear();
        gaps.addAll(backup.gaps);
    }

    TaggedFields status(String device) {
        return statuses.getOrDefault(device, TaggedFields.NONE);
    }

    long lostRows(String device) {
        return gaps.stream()
                .filter(gap -> gap.device().equals(device))
                .mapToLong(Gap::rows)
                .sum();
    }

    @Override
    public Transaction begin() {
        return new Undoable();
    }

    /** Whether a run was begun here, or got rows, after one that was recorded later. */
    boolean hasLateRun(String device) {
        List<Long> starts = runs.values().stream()
                .filter(run -> run.device().equals(device))
                .map(this::earlierRowsOf)
                .toList();
        return lateRuns.containsValue(device)
                || !starts.equals(starts.stream().sorted().toList());
    }

    private long earlierRowsOf(RunState run) {
        return earlierRows.getOrDefault(new RunKey(run.sender(), run.run()), 0L);
    }

    private static <K, V> void replace(Map<K, V> map, Map<K, V> contents) {
        map.clear();
        map.putAll(contents);
    }

    private final class Undoable implements Transaction {
        private final Deque<Runnable> undo = new ArrayDeque<>();
        private final Set<String> locked = new HashSet<>();

        @Override
        public void lock(String sender) {
            locked.add(sender);
        }

        @Override
        public Optional<RunState> run(String sender, long run) {
            assertTrue(locked.contains(sender), "a sender is read before it is locked");
            return Optional.ofNullable(runs.get(new RunKey(sender, run)));
        }

        @Override
        public Optional<RunState> newestRun(String sender) {
            return runs.values().stream()
                    .filter(run -> run.sender().equals(sender))
                    .reduce((older, newer) -> newer);
        }

        @Override
        public long newestRunOf(String sender, int origin) {
            return runs.values().stream()
                    .filter(run -> run.sender().equals(sender) && run.origin() == origin)
                    .reduce((older, newer) -> newer)
                    .orElseThrow()
                    .run();
        }

        @Override
        public long storedFrames(String sender, long run) {
            return frameCounts.getOrDefault(new RunKey(sender, run), 0L);
        }

        @Override
        public void putRun(RunState run) {
            RunKey key = new RunKey(run.sender(), run.run());
            if (runs.containsKey(key) && run.rows() > runs.get(key).rows() && isOvertaken(run)) {
                put(lateRuns, key, run.device());
            }
            put(runs, key, run);
        }

        @Override
        public List<byte[]> openSegment(String sender, long run, int stream) {
            RunKey key = new RunKey(sender, run);
            assertFalse(runs.get(key).ended(), "a segment is asked for after the store may have packed it");
            return List.copyOf(segments.getOrDefault(new SegmentKey(key, stream), List.of()));
        }

        @Override
        public void append(ReceivedFrame frame, Rows decoded) {
            RunKey run = new RunKey(frame.run().sender(), frame.run().run());
            SegmentKey segment = new SegmentKey(run, frame.stream());
            if (frame.opensSegment()) {
                put(segments, segment, new ArrayList<>());
            }
            add(segments.get(segment), frame.bytes());
            put(frameCounts, run, frameCounts.getOrDefault(run, 0L) + 1);
            for (int row = 0; row < decoded.size(); row++) {
                int id = NumberedRows.check(decoded, row);
                add(rows, new Kept(run, decoded.schema().name(), id, decoded.time(row), frame.usesDeviceClock()));
            }
        }

        @Override
        public OptionalLong rowsHeardOf(String sender, int origin, long claimedRows) {
            return runs.values().stream()
                    .filter(run -> run.sender().equals(sender) && run.origin() == origin)
                    .mapToLong(run -> earlierRowsOf(run) + run.rows())
                    .reduce((older, newer) -> older == claimedRows ? older : newer);
        }

        @Override
        public void putEarlierRows(RunState run, long count) {
            RunKey key = new RunKey(run.sender(), run.run());
            put(earlierRows, key, Math.max(count, earlierRows.getOrDefault(key, 0L)));
        }

        @Override
        public boolean isOvertaken(RunState run) {
            return runs.values().stream()
                    .filter(other -> other.sender().equals(run.sender()) && other.origin() == run.origin())
                    .dropWhile(other -> other.run() != run.run())
                    .skip(1)
                    .anyMatch(later -> earlierRowsOf(later) >= earlierRowsOf(run) + run.rows());
        }

        @Override
        public void addGap(Gap gap) {
            add(gaps, gap);
        }

        @Override
        public void addContact(Contact contact) {}

        @Override
        public void updateStatus(String device, TaggedFields changes) {
            put(statuses, device, status(device).updatedBy(changes));
        }

        @Override
        public void clearStatus(String device) {
            put(statuses, device, TaggedFields.NONE);
        }

        @Override
        public long watchedUntilMillis(String device) {
            return watchedUntilMillis;
        }

        @Override
        public void setAside(String sender, long atMillis, String reason, byte[] bytes) {}

        @Override
        public List<Origin> origins(String sender) {
            return runs.values().stream()
                    .filter(run -> run.sender().equals(sender))
                    .map(run -> new Origin(run.origin(), run.device()))
                    .distinct()
                    .toList();
        }

        @Override
        public void separate(String sender, int origin, String device) {
            throw new AssertionError(sender + " is taken for two devices");
        }

        @Override
        public int deviceCount() {
            return 0;
        }

        @Override
        public boolean hasRoomForStream(String device, String stream, int maxStreams) {
            return true;
        }

        @Override
        public void commit() throws IOException {
            boolean fails = random.nextDouble() < failureRate;
            // A commit may also work, and its answer be lost.
            if (!fails || random.nextBoolean()) {
                undo.clear();
            }
            if (fails && !hidesFailures) {
                throw new IOException("The commit failed");
            }
        }

        @Override
        public void close() {
            undo.forEach(Runnable::run);
        }

        private <K, V> void put(Map<K, V> map, K key, V value) {
            V before = map.put(key, value);
            undo.push(() -> map.compute(key, (same, now) -> before));
        }

        private <T> void add(List<T> list, T item) {
            list.add(item);
            undo.push(() -> list.remove(list.size() - 1));
        }
    }
}
