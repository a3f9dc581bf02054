package dev.pith.codec.body.huffman;

import dev.pith.codec.bits.BitReader;
import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.MalformedException;
import dev.pith.codec.column.Column;
import dev.pith.codec.entropy.huffman.HuffmanCode;
import dev.pith.codec.entropy.huffman.HuffmanDecoder;
import dev.pith.codec.entropy.huffman.LengthTable;
import java.util.Arrays;

/**
 * Reads what {@link NumberWriter} wrote. It leaves the numbers in the form that they were quickest read into, so that a
 * caller who can use that is spared a pass. Reusable.
 */
final class NumberReader {
    /** Where the numbers last read are. */
    enum Form {
        /** In the caller's array. */
        WORDS,
        /** In {@link #bytes}. */
        BYTES,
        /** Those that are not 0 are in {@link #ends}, and their places in {@link #positions}. */
        RUNS
    }

    /** Runs that are this long on average are quicker filled than summed and converted. */
    private static final int LONG_RUN = 12;

    private final HuffmanDecoder decoder = new HuffmanDecoder();
    private final byte[] lengths = new byte[Buckets.SYMBOLS];
    private final byte[] symbols;
    private final long[] positions;
    private final long[] ends;
    private int maxTableBits = HuffmanDecoder.MAX_TABLE_BITS;
    private Form form = Form.WORDS;
    private int found;
    private int maxBits;

    NumberReader(int capacity) {
        symbols = new byte[capacity + Math.max(HuffmanDecoder.SLACK_BYTES, Buckets.SLACK_BYTES)];
        positions = new long[capacity];
        ends = new long[capacity];
    }

    void setMaxTableBits(int bits) {
        maxTableBits = bits;
    }

    void read(BitReader in, long[] out, int count, Series series) {
        readAnyForm(in, out, count, series);
        toWords(out, count);
    }

    Form readAnyForm(BitReader in, long[] out, int count, Series series) {
        maxBits = 0;
        int mode = (int) in.read(Modes.CODE_BITS);
        if (mode != Modes.RUNS) {
            form = readSequence(in, mode, out, count, series.all, true);
            return form;
        }
        found = in.readGamma(count + 1) - 1;
        if (found > 0) {
            readSequence(in, (int) in.read(Modes.CODE_BITS), positions, found, series.runs, false);
            readSequence(in, (int) in.read(Modes.CODE_BITS), ends, found, series.ends, false);
        }
        for (int i = 0, at = 0; i < found; i++) {
            long zeros = positions[i];
            if (zeros < 0 || zeros >= count - at) {
                throw new MalformedException("a run of zeros goes past the last row");
            }
            at += (int) zeros;
            positions[i] = at++;
        }
        form = Form.RUNS;
        return form;
    }

    /** None of the numbers last read has more bits than these. */
    int maxBits() {
        return maxBits;
    }

    byte[] bytes() {
        return symbols;
    }

    /** Puts the numbers last read into the array that was given for them. */
    void toWords(long[] out, int count) {
        if (form == Form.BYTES) {
            Tails.widen(symbols, out, count);
        } else if (form == Form.RUNS) {
            scatter(out, count);
        }
    }

    /** Reads numbers of which most may be 0. It lists all that are not, and perhaps some that are, and returns how many. */
    int readSparse(BitReader in, long[] out, int count, Series series) {
        readAnyForm(in, out, count, series);
        if (form == Form.RUNS) {
            return found;
        }
        toWords(out, count);
        int kept = 0;
        for (int i = 0; i < count; i++) {
            positions[kept] = i;
            kept += (int) ((out[i] | -out[i]) >>> 63);
        }
        for (int i = 0; i < kept; i++) {
            ends[i] = out[(int) positions[i]];
        }
        return kept;
    }

    long listed(int which) {
        return ends[which];
    }

    int placeOfListed(int which) {
        return (int) positions[which];
    }

    /**
     * Does as {@link #toWords}, makes signed residuals of them, and returns how many it gave.
     *
     * @param brief lets it give a 0 and then only those that are not 0, where they are few. {@link #repeat} then puts in
     *     the values that repeat
     */
    int toResiduals(long[] out, int count, boolean brief) {
        if (form != Form.RUNS) {
            toWords(out, count);
            Residuals.toSigned(out, count, 0);
            return count;
        }
        Residuals.toSigned(ends, found, 0);
        if (brief && found < count / LONG_RUN) {
            out[0] = 0;
            System.arraycopy(ends, 0, out, 1, found);
            return found + 1;
        }
        scatter(out, count);
        return count;
    }

    /** Spreads over {@code count} rows the first cells of a column, which were made from the last brief sums. */
    void repeat(Column column, int given, int count) {
        for (int i = 0; i < given; i++) {
            ends[i] = column.cell(i);
        }
        for (int i = 0, from = 0; i < given; i++) {
            int to = i < given - 1 ? (int) positions[i] : count;
            column.fill(from, to, ends[i]);
            from = to;
        }
    }

    private void scatter(long[] out, int count) {
        Arrays.fill(out, 0, count, 0);
        for (int i = 0; i < found; i++) {
            out[(int) positions[i]] = ends[i];
        }
    }

    /**
     * This is kept over the 325 bytes up to which HotSpot inlines. Three copies of it would use up a caller's allowance,
     * and now and then leave a loop with calls in it, at a fifth of its speed.
     */
    private Form readSequence(BitReader in, int mode, long[] out, int count, HuffmanCode code, boolean mayBeBytes) {
        switch (mode) {
            case Modes.FIXED -> {
                long least = in.number(0);
                int width = in.readGamma(Long.SIZE + 1) - 1;
                in.readAll(out, count, least, width);
                maxBits = Math.max(Bytes.bitLength(least), width) + 1;
                return Form.WORDS;
            }
            case Modes.PREVIOUS_TABLE -> {
                if (code.isEmpty()) {
                    throw new MalformedException("it reuses a table before any");
                }
            }
            case Modes.NEW_TABLE -> {
                int sent = LengthTable.read(in, lengths, Buckets.SYMBOLS);
                code.assign(lengths, sent);
            }
            default -> throw new MalformedException("runs lie within runs");
        }
        int tableBits = Math.min(maxTableBits, HuffmanDecoder.tableBitsFor(code, count));
        decoder.load(code, tableBits);
        decoder.decode(in, symbols, count);
        in.checkWithinEnd();
        int alphabet = code.symbolCount();
        long largest = Buckets.number(alphabet - 1, -1);
        maxBits = Bytes.bitLength(largest);
        if (alphabet > Buckets.DIRECT && !Tails.areFew(code)) {
            Tails tails = Tails.FOURS.suits(code) ? Tails.FOURS : Tails.PAIRS.suits(code) ? Tails.PAIRS : Tails.SINGLES;
            tails.read(in, symbols, out, count, alphabet);
            return Form.WORDS;
        }
        int done = alphabet > Buckets.DIRECT ? Tails.readInPlace(in, symbols, count) : count;
        if (mayBeBytes && done == count) {
            return Form.BYTES;
        }
        Tails.readRest(in, symbols, out, done, count);
        return Form.WORDS;
    }
}
