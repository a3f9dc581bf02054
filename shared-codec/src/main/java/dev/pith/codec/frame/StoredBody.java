package dev.pith.codec.frame;

import dev.pith.codec.bits.ByteReader;
import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.MalformedException;
import java.util.Arrays;

/** Rows as plain 64-bit words, for frames that coding would make longer. It bounds the size of every frame. */
final class StoredBody {
    private StoredBody() {}

    static int maxLength(int channels, int rows) {
        return Bytes.varintLength(rows) + bitmapBytes(channels, rows) + Long.BYTES * rows * (channels + 1);
    }

    /** Returns the offset after the body. */
    static int write(Rows rows, byte[] out, int offset) {
        int size = rows.size();
        int channels = rows.schema().channels().size();
        int bitmap = Bytes.putVarint(out, offset, size);
        int at = bitmap + bitmapBytes(channels, size);
        Arrays.fill(out, bitmap, at, (byte) 0);
        for (int row = 0; row < size; row++, at += Long.BYTES) {
            Bytes.putLong(out, at, rows.time(row));
        }
        for (int channel = 0, cell = 0; channel < channels; channel++) {
            Column column = rows.column(channel);
            for (int row = 0; row < size; row++, cell++) {
                if (column.missing[row]) {
                    out[bitmap + (cell >> 3)] |= (byte) (1 << (cell & 7));
                } else {
                    Bytes.putLong(out, at, column.bits(row));
                    at += Long.BYTES;
                }
            }
        }
        return at;
    }

    /** Reads the rest of {@code in}, which wraps {@code bytes}, and returns the number of rows. */
    static int read(ByteReader in, byte[] bytes, StreamSchema schema, Rows rows) {
        int channels = schema.channels().size();
        int size = in.readCount(Limits.maxRowsPerFrame(channels), "rows");
        if (size == 0 || size > in.remaining() / Long.BYTES) {
            throw new MalformedException("it claims " + size + " rows, which its length rules out");
        }
        int bitmap = in.skip(bitmapBytes(channels, size));
        rows.shape(schema, size);
        for (int row = 0; row < size; row++) {
            rows.times()[row] = in.readLong();
        }
        for (int channel = 0, cell = 0; channel < channels; channel++) {
            Column column = rows.column(channel);
            for (int row = 0; row < size; row++, cell++) {
                column.missing[row] = (bytes[bitmap + (cell >> 3)] >> (cell & 7) & 1) != 0;
                if (column.missing[row]) {
                    column.missingCount++;
                } else {
                    column.setBits(row, in.readLong());
                }
            }
        }
        if (in.remaining() != 0) {
            throw new MalformedException("bytes follow its last value");
        }
        return size;
    }

    private static int bitmapBytes(int channels, int rows) {
        return (channels * rows + 7) / 8;
    }
}
