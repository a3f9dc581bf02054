package dev.pith.codec.body.huffman;

import dev.pith.codec.bits.BitReader;
import dev.pith.codec.bits.BitWriter;
import dev.pith.codec.bits.MalformedException;
import dev.pith.codec.column.Column;

/** Which cells of a column are missing, sent as the lengths of stretches that are present and missing in turn. */
final class MissingCells {
    private final Series tables = new Series();

    /** Writes the stretches, and moves the cells that are present to the start of {@code present}. */
    void write(BitWriter out, NumberWriter writer, Column column, int size, Column present) {
        long[] lengths = writer.numbers.words;
        int stretches = 0;
        present.isDouble = column.isDouble;
        for (int start = 0, kept = 0, end; start < size; start = end) {
            end = column.endOfStretch(start, size);
            if (!column.missing[start]) {
                System.arraycopy(column.cells(), start, present.cells(), kept, end - start);
                kept += end - start;
            }
            lengths[stretches++] = end - start - 1L;
        }
        out.flag(column.missing[0]);
        out.writeGamma(stretches);
        // The last stretch goes on to the end.
        if (stretches > 1) {
            tables.reset();
            writer.numbers.take(stretches - 1);
            writer.write(out, tables);
        }
    }

    /** Marks the missing cells of a column. It leaves each stretch's length in an array, and returns how many. */
    int read(BitReader in, NumberReader reader, long[] lengths, Column column, int size) {
        boolean missing = in.flag(false);
        int stretches = in.readGamma(size);
        tables.reset();
        if (stretches > 1) {
            reader.read(in, lengths, stretches - 1, tables);
        }
        column.setAllPresent(size);
        for (int i = 0, row = 0; i < stretches; i++, missing = !missing) {
            long length = i < stretches - 1 ? lengths[i] + 1 : size - row;
            if (length < 1 || length > size - row) {
                throw new MalformedException("a stretch of missing values goes past the last row");
            }
            if (missing) {
                column.appendMissing(row, (int) length);
            }
            lengths[i] = length;
            row += (int) length;
        }
        return stretches;
    }

    /** Moves the cells at the start of a column out to the rows that are not missing. */
    static void spread(Column column, int size, long[] lengths, int stretches) {
        for (int i = stretches - 1, row = size, from = size - column.missingCount; row > from; i--) {
            int length = (int) lengths[i];
            row -= length;
            if (!column.missing[row]) {
                from -= length;
                System.arraycopy(column.cells(), from, column.cells(), row, length);
            }
        }
    }
}
