package dev.pith.codec.body.huffman;

import dev.pith.codec.bits.BitReader;
import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.Snapshot;
import dev.pith.codec.body.BodyDecoder;
import dev.pith.codec.column.Column;
import dev.pith.codec.column.ColumnTable;
import dev.pith.codec.lattice.Parts;

/** Reads Huffman bodies. */
public final class HuffmanBodyDecoder implements BodyDecoder {
    private final BitReader in = new BitReader();
    private final ColumnState[] states;
    private final int[] bits;
    private final int maxTableBits;
    private int start;
    private long size;
    private long time;
    private boolean first;

    /** Its lookup tables are at most {@code maxTableBits} wide, which changes only its speed. */
    public HuffmanBodyDecoder(boolean[] isDouble, int maxTableBits) {
        this.maxTableBits = maxTableBits;
        states = ColumnState.forTimesAnd(isDouble);
        bits = new int[states.length];
    }

    @Override
    public void reset() {
        ColumnState.reset(states);
        size = 0;
    }

    @Override
    public void transfer(Snapshot snapshot) {
        for (ColumnState state : states) {
            state.transfer(snapshot);
        }
        snapshot.all(bits);
        size = snapshot.of(size);
        time = snapshot.of(time);
    }

    @Override
    public long open(byte[] bytes, int offset, int end) {
        start = offset;
        in.wrap(bytes, offset, end);
        first = size == 0;
        if (first || !in.flag(false)) {
            size = in.number(0);
        }
        return size;
    }

    @Override
    public void read(ColumnTable table) {
        Workspace work = Workspace.of(table);
        work.numbers.setMaxTableBits(maxTableBits);
        int mark = in.position();
        for (int column = 0; column < states.length; column++) {
            if (column == 0) {
                readTimes(table, work);
            } else {
                readChannel(states[column], table.columns[column - 1], table.size, work);
            }
            in.checkWithinEnd();
            bits[column] = in.position() - mark;
            mark = in.position();
        }
        in.checkAtEnd();
    }

    @Override
    public int position() {
        return start + (in.position() + Math.min(0, in.remainingBits())) / Byte.SIZE;
    }

    @Override
    public int bits(int column) {
        return bits[column];
    }

    private void readTimes(ColumnTable table, Workspace work) {
        long[] times = table.times;
        int skipped = first ? 1 : 0;
        if (first) {
            time = Bytes.unzigzag(in.number(0));
            times[0] = time;
        }
        int count = table.size - skipped;
        if (count > 0) {
            readCells(states[0], work.intervals, count, work);
        }
        long[] intervals = work.intervals.longs;
        long sum = time;
        for (int i = 0; i < count; i++) {
            sum += intervals[i];
            times[skipped + i] = sum;
        }
        time = sum;
    }

    private void readChannel(ColumnState state, Column column, int rows, Workspace work) {
        if (!in.flag(false)) {
            column.setAllPresent(rows);
            readCells(state, column, rows, work);
            return;
        }
        int stretches = work.gaps.read(in, work.numbers, work.stretches, column, rows);
        if (column.missingCount < rows) {
            readCells(state, column, rows - column.missingCount, work);
            MissingCells.spread(column, rows, work.stretches, stretches);
        }
    }

    private void readCells(ColumnState state, Column cells, int count, Workspace work) {
        Parts parts = work.parts;
        boolean more = in.flag(false);
        if (more && in.flag(false)) {
            state.lattice.code(in);
            state.restart();
        }
        parts.hasOffsets = more && in.flag(false);
        boolean hasMarks = more && cells.isDouble && in.flag(false);
        if (parts.hasOffsets) {
            work.series.read(in, parts.indexes, count, state.indexes);
            work.series.read(in, parts.offsets, count, state.offsets);
            parts.join(state.lattice, cells, count);
        } else {
            work.series.readCells(in, parts, count, state.indexes, state.lattice, cells);
        }
        if (hasMarks) {
            UlpMarks.read(in, work.numbers, parts.ulps, cells.doubles, count, state);
        }
    }
}
