package dev.pith.codec.frame;

import dev.pith.codec.column.Column;
import dev.pith.codec.column.Table;
import dev.pith.codec.lattice.LatticeSearch;
import dev.pith.codec.lattice.Quantiser;
import org.jspecify.annotations.Nullable;

/** Applies the channels' {@link Channel#maxError} to rows, leaving the caller's own as they are. */
final class ErrorBounds {
    private final LatticeSearch search = new LatticeSearch(false);
    private final Table moved = new Table();
    private final @Nullable Quantiser[] quantisers;

    ErrorBounds(StreamSchema schema, int maxRows) {
        quantisers = new Quantiser[schema.channels().size()];
        moved.columns = new Column[quantisers.length];
        for (int i = 0; i < quantisers.length; i++) {
            Channel channel = schema.channels().get(i);
            moved.columns[i] = new Column();
            if (channel.maxError() > 0) {
                boolean isDouble = channel.type() == ValueType.DOUBLE;
                quantisers[i] = new Quantiser(channel.maxError(), isDouble, channel.scale());
                moved.columns[i].shape(isDouble, maxRows);
            }
        }
    }

    /** The result is good until the next call. */
    Table apply(Table table) {
        moved.times = table.times;
        moved.size = table.size;
        for (int i = 0; i < quantisers.length; i++) {
            Quantiser quantiser = quantisers[i];
            if (quantiser == null) {
                moved.columns[i] = table.columns[i];
            } else {
                quantiser.apply(table.columns[i], table.size, moved.columns[i], search);
            }
        }
        return moved;
    }
}
