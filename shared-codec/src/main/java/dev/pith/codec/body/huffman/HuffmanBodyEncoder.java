package dev.pith.codec.body.huffman;

import dev.pith.codec.bits.BitWriter;
import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.Snapshot;
import dev.pith.codec.body.BodyEncoder;
import dev.pith.codec.column.Column;
import dev.pith.codec.column.ColumnTable;
import dev.pith.codec.lattice.Lattice;
import dev.pith.codec.lattice.Parts;
import dev.pith.codec.lattice.search.LatticeChooser;
import dev.pith.codec.lattice.search.LatticeSearch;

/** Writes Huffman bodies: the intervals between the times and then each channel, a whole column at a time. */
public final class HuffmanBodyEncoder implements BodyEncoder {
    private static final int MAX_SEARCH_INTERVAL = 1 << 18;

    /** More than the fields and the tables of a column. */
    private static final int COLUMN_OVERHEAD_BYTES = 1024;

    /** More than a cell's share of the gaps, its index, its offset and its mark, with a stray. */
    private static final int MAX_CELL_BYTES = 40;

    private final BitWriter bits = new BitWriter();
    private final LatticeSearch search = new LatticeSearch(false);
    private final MissingCells gaps = new MissingCells();
    private final Column intervals = new Column();
    private final Column present = new Column();
    private final Lattice plain = new Lattice(true);
    private final NumberWriter numbers;
    private final SeriesWriter series;
    private final Parts parts;
    private final Changes changes;
    private final ColumnState[] states;
    private final LatticeChooser[] choosers;

    /** Holds the longest body that is of use and one column more, so that no loop has to watch for the end. */
    private final byte[] buffer;

    private int size;
    private long time;

    public HuffmanBodyEncoder(boolean[] isDouble, int maxRows, int maxBodyBytes) {
        numbers = new NumberWriter(maxRows);
        series = new SeriesWriter(numbers);
        parts = Parts.deferring(maxRows);
        changes = new Changes(maxRows);
        intervals.shape(false, maxRows);
        present.shape(false, maxRows);
        present.shape(true, maxRows);
        states = ColumnState.forTimesAnd(isDouble);
        choosers = new LatticeChooser[states.length];
        for (int column = 0; column < states.length; column++) {
            choosers[column] = new LatticeChooser(column > 0 && isDouble[column - 1], MAX_SEARCH_INTERVAL);
        }
        buffer = new byte[maxBodyBytes + COLUMN_OVERHEAD_BYTES + MAX_CELL_BYTES * maxRows];
    }

    @Override
    public void reset() {
        ColumnState.reset(states);
        size = 0;
    }

    @Override
    public void transfer(Snapshot snapshot) {
        for (int column = 0; column < states.length; column++) {
            states[column].transfer(snapshot);
            choosers[column].transfer(snapshot);
        }
        size = snapshot.of(size);
        time = snapshot.of(time);
    }

    @Override
    public int encode(ColumnTable table, byte[] out, int offset, int limit) {
        bits.wrap(buffer, 0);
        boolean first = size == 0;
        if (first || !bits.flag(table.size == size)) {
            size = (int) bits.number(table.size);
        }
        if (first) {
            time = table.times[0];
            bits.number(Bytes.zigzag(time));
        }
        Residuals.changes(table.times, size, time, intervals.longs);
        int count = first ? size - 1 : size;
        if (first) {
            System.arraycopy(intervals.longs, 1, intervals.longs, 0, count);
        }
        time = table.times[size - 1];
        if (count > 0) {
            writeCells(0, intervals, count);
        }
        for (int column = 1; column < states.length && bits.end() <= limit - offset; column++) {
            Column values = table.columns[column - 1];
            if (bits.flag(values.missingCount > 0)) {
                gaps.write(bits, numbers, values, size, present);
            }
            if (values.missingCount < size) {
                writeCells(column, values.missingCount > 0 ? present : values, size - values.missingCount);
            }
        }
        if (bits.end() > limit - offset) {
            return -1;
        }
        System.arraycopy(buffer, 0, out, offset, bits.end());
        return offset + bits.end();
    }

    private void writeCells(int column, Column cells, int count) {
        LatticeChooser chooser = choosers[column];
        ColumnState state = states[column];
        boolean wasQuiet =
                count >= NumberWriter.MIN_LONG_COUNT && state.indexes.isQuiet && state.indexes.prediction == Modes.LAST;
        if (count > 1 && (cells.isConstant(count) ? changes.take(cells, 1) : wasQuiet && changes.take(cells, count))) {
            chooser.split(changes.cells, changes.size, parts, search);
            if (!parts.hasOffsets && !parts.hasUlps) {
                writeFlags(state, chooser.lattice(), !state.lattice.sameAs(chooser.lattice()), cells);
                series.writeRepeats(bits, parts, changes, count, state.indexes);
                return;
            }
            parts.split(chooser.lattice(), cells, count);
        } else {
            chooser.split(cells, count, parts, search);
        }
        int start = bits.bitCount();
        writeParts(state, chooser.lattice(), !state.lattice.sameAs(chooser.lattice()), cells, count);
        // Corrections on top of an index can take more than the cell does. On the plainest lattice there are none.
        if ((parts.hasOffsets || parts.hasUlps) && bits.bitCount() - start > (Long.SIZE + 1L) * count + 256) {
            bits.rewind(start);
            plain.setPlain(cells.isDouble);
            parts.split(plain, cells, count);
            writeParts(state, plain, true, cells, count);
        }
    }

    private void writeParts(ColumnState state, Lattice lattice, boolean isNew, Column cells, int count) {
        writeFlags(state, lattice, isNew, cells);
        series.writeIndexes(bits, parts, count, state.indexes);
        if (parts.hasOffsets) {
            series.writeOffsets(bits, parts, count, state.offsets);
        }
        if (parts.hasUlps) {
            UlpMarks.write(bits, numbers, parts, cells.doubles, count, state);
        }
    }

    private void writeFlags(ColumnState state, Lattice lattice, boolean isNew, Column cells) {
        if (bits.flag(isNew || parts.hasOffsets || parts.hasUlps)) {
            if (bits.flag(isNew)) {
                state.lattice.copy(lattice);
                state.lattice.code(bits);
                state.restart();
            }
            bits.flag(parts.hasOffsets);
            if (cells.isDouble) {
                bits.flag(parts.hasUlps);
            }
        }
    }
}
