package dev.pith.agent.running;

import dev.pith.agent.recorder.RowTooWideException;
import dev.pith.agent.recorder.StreamWriter;
import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.codec.frame.ValueType;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Records an input that has more channels than a frame of a small spool can hold. An input keeps every channel that it
 * has met, so one wide row would cost all that follow it. Here the stream has only the channels that rows use.
 */
final class WideStream {
    private final Function<StreamSchema, StreamWriter> opener;
    private @Nullable StreamWriter writer;

    /** Where each of the writer's channels is in the input's rows. */
    private List<Integer> sources = List.of();

    WideStream(Function<StreamSchema, StreamWriter> opener) {
        this.opener = opener;
    }

    /** A writer that has each channel for which the row has a value, or null if those alone are too many. */
    @Nullable
    StreamWriter writerFor(Rows row) {
        List<Integer> had = sources;
        IntPredicate used = channel -> !row.isMissing(0, channel);
        if (writer == null || !had.containsAll(select(row, used))) {
            close();
            open(row.schema(), select(row, used.or(had::contains)));
            if (writer == null && !had.isEmpty()) {
                open(row.schema(), select(row, used));
            }
        }
        return writer;
    }

    /** Appends a row to the writer that {@link #writerFor} gave for it. */
    void append(Rows row, StreamWriter out) {
        List<Channel> channels = out.schema().channels();
        for (int to = 0; to < channels.size(); to++) {
            int from = sources.get(to);
            if (row.isMissing(0, from)) {
                continue;
            }
            if (channels.get(to).type() == ValueType.DOUBLE) {
                out.setDouble(to, row.getDouble(0, from));
            } else {
                out.setLong(to, row.getLong(0, from));
            }
        }
        out.append(row.time(0));
    }

    @Nullable
    StreamWriter writer() {
        return writer;
    }

    void close() {
        if (writer != null) {
            writer.close();
            writer = null;
            sources = List.of();
        }
    }

    private void open(StreamSchema whole, List<Integer> wanted) {
        List<Integer> places = wanted.isEmpty() ? List.of(0) : wanted;
        List<Channel> channels = places.stream().map(whole.channels()::get).toList();
        try {
            writer = opener.apply(new StreamSchema(whole.name(), whole.timeUnit(), channels));
            sources = places;
        } catch (RowTooWideException e) {
            writer = null;
        }
    }

    private static List<Integer> select(Rows row, IntPredicate wanted) {
        return IntStream.range(0, row.schema().channels().size())
                .filter(wanted)
                .boxed()
                .toList();
    }
}
