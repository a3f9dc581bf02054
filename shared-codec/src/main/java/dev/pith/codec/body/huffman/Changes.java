package dev.pith.codec.body.huffman;

import dev.pith.codec.column.Column;

/**
 * A quiet column told by its first cell and those that differ from the one before, so that the passes after this one
 * have only those to go through. Reusable.
 */
final class Changes {
    /** With more changes than one in so many rows, the branches here would cost more than those passes. */
    private static final int ROWS_A_CHANGE = NumberWriter.QUIET;

    final Column cells = new Column();
    final int[] rows;
    int size;

    Changes(int maxRows) {
        rows = new int[1 + maxRows / ROWS_A_CHANGE];
        cells.shape(false, rows.length);
        cells.shape(true, rows.length);
    }

    /** Takes the first {@code count} cells of a column, unless they change too often. */
    boolean take(Column column, int count) {
        cells.isDouble = column.isDouble;
        size = 0;
        for (int row = 0; row < count; row = endOfRepeats(column, row, count)) {
            if (size > count / ROWS_A_CHANGE) {
                return false;
            }
            cells.setCell(size, column.cell(row));
            rows[size++] = row;
        }
        return true;
    }

    private static int endOfRepeats(Column column, int from, int count) {
        long cell = column.cell(from);
        int row = from + 1;
        while (row < count && column.cell(row) == cell) {
            row++;
        }
        return row;
    }
}
