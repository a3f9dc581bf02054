package dev.pith.codec.frame;

import dev.pith.codec.bits.ByteReader;
import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.MalformedException;
import dev.pith.codec.bits.Snapshot;
import dev.pith.codec.body.BodyDecoder;
import dev.pith.codec.column.Column;
import dev.pith.codec.column.ColumnTable;
import java.util.Arrays;

/** Rows as plain 64-bit words, for frames that coding would make longer. It bounds the size of every frame. */
final class StoredBody implements BodyDecoder {
    private final ByteReader in = new ByteReader();
    private final int[] bits;
    private byte[] bytes = {};

    StoredBody(int channels) {
        bits = new int[channels + 1];
    }

    static int maxLength(int channels, int rows) {
        return Bytes.varintLength(rows) + bitmapBytes(channels, rows) + Long.BYTES * rows * (channels + 1);
    }

    /** Returns the offset after the body. */
    static int write(ColumnTable table, int channels, byte[] out, int offset) {
        int bitmap = Bytes.putVarint(out, offset, table.size);
        int at = bitmap + bitmapBytes(channels, table.size);
        Arrays.fill(out, bitmap, at, (byte) 0);
        for (int row = 0; row < table.size; row++, at += Long.BYTES) {
            Bytes.putLong(out, at, table.times[row]);
        }
        for (int channel = 0, cell = 0; channel < channels; channel++) {
            Column column = table.columns[channel];
            for (int row = 0; row < table.size; row++, cell++) {
                if (column.missing[row]) {
                    out[bitmap + (cell >> 3)] |= (byte) (1 << (cell & 7));
                } else {
                    Bytes.putLong(out, at, column.cell(row));
                    at += Long.BYTES;
                }
            }
        }
        return at;
    }

    @Override
    public void reset() {}

    /** It learns nothing, and is never packed. */
    @Override
    public void transfer(Snapshot snapshot) {}

    @Override
    public long open(byte[] source, int offset, int end) {
        bytes = source;
        in.wrap(source, offset, end);
        return in.readCount((end - offset) / Long.BYTES, "stored rows");
    }

    @Override
    public void read(ColumnTable table) {
        int channels = bits.length - 1;
        int bitmap = in.skip(bitmapBytes(channels, table.size));
        for (int row = 0; row < table.size; row++) {
            table.times[row] = in.readLong();
        }
        bits[0] = table.size * Long.SIZE;
        for (int channel = 0, cell = 0; channel < channels; channel++) {
            Column column = table.columns[channel];
            for (int row = 0; row < table.size; row++, cell++) {
                column.missing[row] = (bytes[bitmap + (cell >> 3)] >> (cell & 7) & 1) != 0;
                if (column.missing[row]) {
                    column.missingCount++;
                } else {
                    column.setCell(row, in.readLong());
                }
            }
            bits[channel + 1] = table.size + (table.size - column.missingCount) * Long.SIZE;
        }
        if (in.remaining() != 0) {
            throw new MalformedException("bytes follow its last value");
        }
    }

    @Override
    public int position() {
        return in.position();
    }

    @Override
    public int bits(int column) {
        return bits[column];
    }

    private static int bitmapBytes(int channels, int rows) {
        return (channels * rows + 7) / 8;
    }
}
