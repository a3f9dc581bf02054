package dev.pith.codec.body.huffman;

import dev.pith.codec.column.Column;
import dev.pith.codec.column.ColumnTable;
import dev.pith.codec.lattice.Parts;

/** What a {@link HuffmanBodyDecoder} needs only while it reads a body. */
final class Workspace {
    final MissingCells gaps = new MissingCells();
    final Column intervals = new Column();
    final NumberReader numbers;
    final SeriesReader series;
    final Parts parts;
    final long[] stretches;

    private Workspace(int capacity) {
        numbers = new NumberReader(capacity);
        series = new SeriesReader(numbers);
        parts = Parts.forJoining(capacity);
        stretches = new long[capacity];
        intervals.longs = parts.indexes; // Integers are joined where they lie, which spares a copy.
    }

    /** The table's own, which is made anew only when the table has grown. */
    static Workspace of(ColumnTable table) {
        if (table.huffmanWorkspace instanceof Workspace kept && kept.intervals.longs.length >= table.size) {
            return kept;
        }
        Workspace made = new Workspace(table.times.length);
        table.huffmanWorkspace = made;
        return made;
    }
}
