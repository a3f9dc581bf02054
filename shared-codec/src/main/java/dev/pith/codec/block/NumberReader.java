package dev.pith.codec.block;

import dev.pith.codec.bits.BitReader;
import dev.pith.codec.bits.BitWriter;
import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.MalformedException;
import dev.pith.codec.prefix.LengthTable;
import dev.pith.codec.prefix.PrefixCode;
import dev.pith.codec.prefix.SymbolDecoder;
import java.util.Arrays;

/** Reads what {@link NumberWriter} wrote. Reusable. */
final class NumberReader {
    private final SymbolDecoder decoder = new SymbolDecoder(SymbolDecoder.MAX_TABLE_BITS);
    private final byte[] lengths = new byte[Buckets.SYMBOLS];
    private final byte[] symbols;
    private final long[] runs;
    private final long[] ends;
    private int maxTableBits = SymbolDecoder.MAX_TABLE_BITS;

    NumberReader(int capacity) {
        symbols = new byte[capacity + SymbolDecoder.SLACK_BYTES];
        runs = new long[capacity];
        ends = new long[capacity];
    }

    void setMaxTableBits(int bits) {
        maxTableBits = bits;
    }

    /** Reads {@code count} numbers and returns true, or returns false and leaves {@code out} if all of them are 0. */
    boolean read(BitReader in, long[] out, int count, Series series) {
        int mode = (int) in.read(Layout.CODE_BITS);
        if (mode != Layout.RUNS) {
            readSequence(in, mode, out, count, series.all);
            return true;
        }
        int found = in.readGamma(count + 1) - 1;
        if (found == 0) {
            return false;
        }
        readSequence(in, (int) in.read(Layout.CODE_BITS), runs, found, series.runs);
        readSequence(in, (int) in.read(Layout.CODE_BITS), ends, found, series.ends);
        Arrays.fill(out, 0, count, 0);
        for (int i = 0, at = 0; i < found; i++) {
            if (runs[i] < 0 || runs[i] >= count - at) {
                throw new MalformedException("a run of zeros goes past the last row");
            }
            at += (int) runs[i];
            out[at++] = ends[i];
        }
        return true;
    }

    private void readSequence(BitReader in, int mode, long[] out, int count, PrefixCode code) {
        if (mode == Layout.FIXED) {
            long least = in.number(0);
            in.readAll(out, count, least, in.readGamma(Long.SIZE + 1) - 1);
            return;
        }
        if (mode == Layout.NEW_TABLE) {
            code.assign(lengths, LengthTable.read(in, lengths, Buckets.SYMBOLS));
        } else if (mode == Layout.RUNS || code.isEmpty()) {
            throw new MalformedException(mode == Layout.RUNS ? "runs lie within runs" : "it reuses a table before any");
        }
        // A table pays for its building only if it is used several times for each of its entries.
        decoder.load(code, Math.max(1, Math.min(maxTableBits, Bytes.bitLength(count) - 2)));
        decoder.decode(in, symbols, count);
        int widest = Buckets.TAIL_BITS[code.symbolCount() - 1];
        if (widest == 0) {
            for (int i = 0; i < count; i++) {
                out[i] = symbols[i];
            }
        } else if (widest <= BitWriter.MAX_BITS) {
            in.readTails(out, symbols, count, Buckets.TAIL_BITS, Buckets.FIRST);
        } else {
            for (int i = 0; i < count; i++) {
                out[i] = Buckets.FIRST[symbols[i] & 0xFF] + in.bits(0, Buckets.TAIL_BITS[symbols[i] & 0xFF]);
            }
        }
    }
}
