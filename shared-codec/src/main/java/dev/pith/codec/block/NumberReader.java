package dev.pith.codec.block;

import dev.pith.codec.bits.BitReader;
import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.MalformedException;
import dev.pith.codec.prefix.LengthTable;
import dev.pith.codec.prefix.PrefixCode;
import dev.pith.codec.prefix.SymbolDecoder;
import java.util.Arrays;

/** Reads what {@link NumberWriter} wrote. Reusable. */
final class NumberReader {
    private final SymbolDecoder decoder = new SymbolDecoder();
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

    /** Reads {@code count} numbers as signed residuals. {@link Bytes#zigzag} gives each back as it was written. */
    void read(BitReader in, long[] out, int count, Series series) {
        read(in, out, count, series, 0, 0);
    }

    /** Reads {@code count} residuals, and gives the running sums from {@code start}. */
    void readSums(BitReader in, long[] out, int count, Series series, long start) {
        read(in, out, count, series, start, -1);
    }

    private void read(BitReader in, long[] out, int count, Series series, long start, long keep) {
        int mode = (int) in.read(Layout.CODE_BITS);
        if (mode != Layout.RUNS) {
            readSequence(in, mode, out, count, series.all, start, keep);
            return;
        }
        int found = in.readGamma(count + 1) - 1;
        if (found == 0) {
            Arrays.fill(out, 0, count, start);
            return;
        }
        readSequence(in, (int) in.read(Layout.CODE_BITS), runs, found, series.runs, 0, 0);
        readSequence(in, (int) in.read(Layout.CODE_BITS), ends, found, series.ends, 0, 0);
        Arrays.fill(out, 0, count, 0);
        for (int i = 0, at = 0; i < found; i++) {
            long zeros = Bytes.zigzag(runs[i]);
            if (zeros < 0 || zeros >= count - at) {
                throw new MalformedException("a run of zeros goes past the last row");
            }
            at += (int) zeros;
            out[at++] = ends[i];
        }
        if (keep != 0) {
            Residuals.sum(out, count, start);
        }
    }

    private void readSequence(BitReader in, int mode, long[] out, int count, PrefixCode code, long start, long keep) {
        if (mode == Layout.FIXED) {
            long least = in.number(0);
            Residuals.fixed(in, count, least, in.readGamma(Long.SIZE + 1) - 1, out, start, keep);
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
        Residuals.expand(in, code, symbols, count, out, start, keep);
    }
}
