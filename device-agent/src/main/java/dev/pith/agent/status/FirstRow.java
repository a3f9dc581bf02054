package dev.pith.agent.status;

import dev.pith.agent.sampling.RowSink;
import dev.pith.agent.sensor.Keeper;
import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.Rows;
import dev.pith.io.text.NumberText;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Keeps the first row that an input gives, to show a person that it works, and passes all rows on. */
public final class FirstRow implements RowSink {
    private final RowSink next;
    private volatile @Nullable Rows first;

    public FirstRow(RowSink next) {
        this.next = next;
    }

    @Override
    public void accept(Rows row, boolean dated) {
        if (first == null) {
            Rows copy = new Rows(row.schema(), 1);
            copy.append(row, 0);
            first = copy;
        }
        next.accept(row, dated);
    }

    @Override
    public void close(String stream) {
        next.close(stream);
    }

    @Override
    public Optional<Keeper> keeper() {
        return next.keeper();
    }

    public Optional<Rows> row() {
        return Optional.ofNullable(first);
    }

    /** Its names, values and units. */
    public Optional<String> text() {
        return row().map(row -> IntStream.range(0, row.schema().channels().size())
                .mapToObj(channel -> describe(row, channel))
                .collect(Collectors.joining(", ")));
    }

    private static String describe(Rows row, int index) {
        Channel channel = row.schema().channels().get(index);
        String value = row.isMissing(0, index) ? "missing" : NumberText.of(row, 0, index) + " " + channel.unit();
        return channel.name() + " " + value.strip();
    }
}
