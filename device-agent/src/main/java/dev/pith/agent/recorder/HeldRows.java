package dev.pith.agent.recorder;

import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.codec.frame.ValueType;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/**
 * Rows that wait for their stream's schema to stop growing. An absent value takes no room, so a flush's worth fits even
 * where each row has one channel of hundreds.
 */
final class HeldRows {
    /** Times and values together. They take 2 MB at most. */
    static final int MAX_CELLS = 1 << 15;

    @SuppressWarnings("ArrayRecordComponent") // Rows are never compared.
    private record Row(long time, TimeUnit unit, int[] channels, Number[] values) {}

    private final Deque<Row> rows = new ArrayDeque<>();
    private int cells;

    int size() {
        return rows.size();
    }

    int cells() {
        return cells;
    }

    boolean isFull() {
        return cells >= MAX_CELLS;
    }

    /** Whether each row of the one schema could be a row of the other, but for the types of their values. */
    static boolean grows(StreamSchema from, StreamSchema to) {
        List<Channel> before = from.channels();
        if (to.channels().size() < before.size() || to.timeUnit().compareTo(from.timeUnit()) > 0) {
            return false;
        }
        for (int i = 0; i < before.size(); i++) {
            Channel old = before.get(i);
            Channel next = to.channels().get(i);
            if (!next.equals(old) && !widens(old, next)) {
                return false;
            }
        }
        return true;
    }

    /** Whether no integer would be rounded in a channel that this schema gives to doubles. */
    boolean fit(StreamSchema schema) {
        for (Row row : rows) {
            for (int i = 0; i < row.channels.length; i++) {
                if (row.values[i] instanceof Long whole
                        && isDouble(schema, row.channels[i])
                        && (whole > 1L << 53 || whole < -(1L << 53))) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Returns how many values the row has. */
    int add(Rows source, int row) {
        StreamSchema schema = source.schema();
        int[] channels = IntStream.range(0, schema.channels().size())
                .filter(channel -> !source.isMissing(row, channel))
                .toArray();
        Number[] values = new Number[channels.length];
        for (int i = 0; i < channels.length; i++) {
            if (isDouble(schema, channels[i])) {
                values[i] = source.getDouble(row, channels[i]);
            } else {
                values[i] = source.getLong(row, channels[i]);
            }
        }
        rows.add(new Row(source.time(row), schema.timeUnit(), channels, values));
        cells += 1 + channels.length;
        return channels.length;
    }

    /** The channels in which some row has a value. */
    BitSet present() {
        BitSet present = new BitSet();
        rows.forEach(row -> Arrays.stream(row.channels).forEach(present::set));
        return present;
    }

    /** Appends the oldest rows to a batch, as many as it takes, and keeps them until they are {@link #remove}d. */
    void copyInto(Rows target, ListedChannels listed) {
        StreamSchema schema = target.schema();
        for (Row row : rows) {
            if (target.isFull()) {
                return;
            }
            int at = target.append(schema.timeUnit().convert(row.time, row.unit));
            for (int i = 0; i < row.channels.length; i++) {
                int place = listed.placeOf(row.channels[i]);
                if (isDouble(schema, place)) {
                    target.setDouble(at, place, row.values[i].doubleValue());
                } else {
                    target.setLong(at, place, row.values[i].longValue());
                }
            }
        }
    }

    void remove(int count) {
        for (int i = 0; i < count; i++) {
            cells -= 1 + rows.remove().channels.length;
        }
    }

    private static boolean widens(Channel old, Channel next) {
        return old.type() == ValueType.INTEGER
                && next.equals(Channel.ofDouble(old.name(), old.unit()).withMaxError(old.maxError()));
    }

    private static boolean isDouble(StreamSchema schema, int channel) {
        return schema.channels().get(channel).type() == ValueType.DOUBLE;
    }
}
