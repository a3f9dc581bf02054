package dev.pith.codec.block;

import dev.pith.codec.column.Column;
import dev.pith.codec.column.Table;
import dev.pith.codec.lattice.Parts;

/** What a {@link BlockDecoder} needs only while it reads a body. */
final class Workspace {
    final Gaps gaps = new Gaps();
    final Column intervals = new Column();
    final NumberReader numbers;
    final Parts parts;

    private Workspace(int capacity) {
        numbers = new NumberReader(capacity);
        parts = new Parts(capacity);
        intervals.longs = parts.indexes; // Integers are joined where they lie, which spares a copy.
    }

    /** The table's own, which is made anew only when the table has grown. */
    static Workspace of(Table table) {
        if (table.blockWorkspace instanceof Workspace kept && kept.intervals.longs.length >= table.size) {
            return kept;
        }
        Workspace made = new Workspace(table.times.length);
        table.blockWorkspace = made;
        return made;
    }
}
