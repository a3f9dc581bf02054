package dev.pith.codec.body.arithmetic;

import dev.pith.codec.bits.Log2;
import dev.pith.codec.bits.Snapshot;
import dev.pith.codec.body.BodyDecoder;
import dev.pith.codec.column.Column;
import dev.pith.codec.column.ColumnTable;
import dev.pith.codec.entropy.range.RangeDecoder;
import java.util.Arrays;

/** Reads arithmetic bodies. */
public final class ArithmeticBodyDecoder implements BodyDecoder {
    private final RangeDecoder coder = new RangeDecoder();
    private final StreamModel model;
    private final long[] information;

    public ArithmeticBodyDecoder(boolean[] isDouble) {
        model = new StreamModel(isDouble);
        information = new long[model.columns()];
    }

    @Override
    public void reset() {
        model.reset();
    }

    @Override
    public void transfer(Snapshot snapshot) {
        model.transfer(snapshot);
        snapshot.all(information);
    }

    @Override
    public long open(byte[] bytes, int offset, int end) {
        coder.wrap(bytes, offset, end);
        return model.codeHead(coder, 0, 0);
    }

    @Override
    public void read(ColumnTable table) {
        if (!(table.arithmeticWorkspace instanceof ColumnStretch)) {
            table.arithmeticWorkspace = new ColumnStretch(ColumnStretch.MAX_ROWS, Integer.MAX_VALUE, false);
        }
        ColumnStretch stretch = (ColumnStretch) table.arithmeticWorkspace;
        Arrays.fill(information, 0);
        for (int from = 0; from < table.size; from += ColumnStretch.MAX_ROWS) {
            stretch.size = Math.min(ColumnStretch.MAX_ROWS, table.size - from);
            for (int column = 0; column < information.length; column++) {
                long before = coder.information();
                model.codeStretch(coder, column, model.plan(column), stretch);
                coder.checkWithinEnd();
                information[column] += coder.information() - before;
                if (column == 0) {
                    giveTimes(stretch, table.times, from);
                } else {
                    giveCells(stretch, table.columns[column - 1], from);
                }
            }
        }
        coder.finish();
    }

    private void giveTimes(ColumnStretch stretch, long[] times, int from) {
        long time = model.time;
        for (int i = 0; i < stretch.size; i++) {
            time += stretch.cells[i];
            times[from + i] = time;
        }
        model.time = time;
    }

    private static void giveCells(ColumnStretch stretch, Column column, int from) {
        if (column.isDouble) {
            for (int i = 0; i < stretch.size; i++) {
                column.doubles[from + i] = Double.longBitsToDouble(stretch.cells[i]);
            }
        } else {
            System.arraycopy(stretch.cells, 0, column.longs, from, stretch.size);
        }
        if (stretch.missingCount > 0) {
            System.arraycopy(stretch.missing, 0, column.missing, from, stretch.size);
            column.missingCount += stretch.missingCount;
        } else {
            Arrays.fill(column.missing, from, from + stretch.size, false);
        }
    }

    @Override
    public int position() {
        return coder.position();
    }

    @Override
    public int bits(int column) {
        return (int) ((information[column] + Log2.ONE_BIT / 2) / Log2.ONE_BIT);
    }
}
