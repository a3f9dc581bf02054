package dev.pith.codec.body.huffman;

import dev.pith.codec.bits.BitReader;
import dev.pith.codec.bits.BitWriter;
import dev.pith.codec.bits.Bytes;
import dev.pith.codec.lattice.Parts;
import dev.pith.codec.lattice.Placement;

/**
 * The last correction of a column of doubles: a number for each cell that says how many doubles it lies from the one
 * that its index and offset give. Cells that are nowhere near, such as NaN, are <em>strays</em> and go as they are.
 */
final class UlpMarks {
    // A mark is 0 for no distance, one of these, or NEW_STRAY plus the distance in zigzag form.
    private static final int SAME_STRAY = 1;
    private static final int NEW_STRAY = 2;

    /** From here on, a distance would take as many bits as the cell. */
    private static final int STRAY_BITS = 54;

    private UlpMarks() {}

    static void write(BitWriter out, NumberWriter writer, Parts parts, double[] values, int count, ColumnState state) {
        int[] rows = parts.rowsWithUlps;
        int found = parts.ulpCount;
        long[] marks = writer.nonZeros;
        for (int i = 0, next = 0; i < found; i++) {
            long distance = Bytes.zigzag(parts.ulps[rows[i]]);
            if (distance >>> STRAY_BITS == 0) {
                marks[i] = NEW_STRAY + distance;
            } else {
                long cell = Double.doubleToRawLongBits(values[rows[i]]);
                marks[i] = cell == state.lastStray ? SAME_STRAY : NEW_STRAY;
                state.lastStray = cell;
            }
            writer.zeros[i] = (long) rows[i] - next;
            next = rows[i] + 1;
        }
        writer.writeSparse(out, found, count, state.marks);
        for (int i = 0; i < found; i++) {
            if (marks[i] == NEW_STRAY) {
                out.bits(Double.doubleToRawLongBits(values[rows[i]]), Long.SIZE);
            }
        }
    }

    /** Reads the marks, for which {@code marks} is room, and applies them to the values. */
    static void read(BitReader in, NumberReader reader, long[] marks, double[] values, int count, ColumnState state) {
        int found = reader.readSparse(in, marks, count, state.marks);
        for (int which = 0; which < found; which++) {
            int i = reader.placeOfListed(which);
            long mark = reader.listed(which);
            if (mark == NEW_STRAY) {
                state.lastStray = in.bits(0, Long.SIZE);
            }
            if (mark == NEW_STRAY || mark == SAME_STRAY) {
                values[i] = Double.longBitsToDouble(state.lastStray);
            } else if (mark != 0) {
                long point = Double.doubleToRawLongBits(values[i]);
                values[i] = Double.longBitsToDouble(Placement.plusUlps(point, Bytes.unzigzag(mark - NEW_STRAY)));
            }
        }
    }
}
