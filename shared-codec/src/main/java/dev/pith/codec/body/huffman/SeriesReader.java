package dev.pith.codec.body.huffman;

import dev.pith.codec.bits.BitReader;
import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.MalformedException;
import dev.pith.codec.body.huffman.NumberReader.Form;
import dev.pith.codec.column.Column;
import dev.pith.codec.lattice.Lattice;
import dev.pith.codec.lattice.Parts;
import dev.pith.codec.lattice.PlainDecimals;

/** Reads what {@link SeriesWriter} wrote. */
final class SeriesReader {
    private final NumberReader numbers;

    SeriesReader(NumberReader numbers) {
        this.numbers = numbers;
    }

    void read(BitReader in, long[] values, int count, Series series) {
        int prediction = readHead(in, series);
        numbers.readAnyForm(in, values, count, series);
        toChanges(prediction, values, count, series, false);
        sum(prediction, values, count, series);
    }

    /** Reads the indexes of a column that has no offsets, and gives its cells. */
    void readCells(BitReader in, Parts parts, int count, Series series, Lattice lattice, Column cells) {
        long[] indexes = parts.indexes;
        int prediction = readHead(in, series);
        Form form = numbers.readAnyForm(in, indexes, count, series);
        int bits = maxBits(prediction, count, series);
        boolean plain = PlainDecimals.reaches(lattice, bits);
        if (plain && prediction == Modes.LAST && form == Form.BYTES) {
            series.base = PlainDecimals.fromChanges(lattice, bits, series.base, numbers.bytes(), count, cells.doubles);
            series.slope = 0;
            return;
        }
        int given = toChanges(prediction, indexes, count, series, true);
        if (!plain) {
            sum(prediction, indexes, given, series);
            parts.join(lattice, cells, given);
        } else if (prediction == Modes.CENTRE) {
            PlainDecimals.fromIndexes(lattice, bits, indexes, given, cells.doubles);
        } else {
            series.base = PlainDecimals.fromChanges(lattice, bits, series.base, indexes, given, cells.doubles);
        }
        if (given < count) {
            numbers.repeat(cells, given, count);
        }
    }

    /** Returns the prediction, and moves the series's base to the centre, or to the value before the first change. */
    private static int readHead(BitReader in, Series series) {
        int prediction = (int) in.read(Modes.CODE_BITS);
        if (prediction > Modes.LINE) {
            throw new MalformedException("a series names no known prediction");
        }
        series.base += Bytes.unzigzag(in.number(0));
        return prediction;
    }

    /** The most bits that a value's magnitude can have. A sum of many terms adds the bits of their count. */
    private int maxBits(int prediction, int count, Series series) {
        int bits = numbers.maxBits();
        if (prediction == Modes.LINE) {
            bits = Math.max(bits + Bytes.bitLength(count), Parts.bits(series.slope)) + 1;
        }
        if (prediction != Modes.CENTRE) {
            bits += Bytes.bitLength(count);
        }
        return Math.max(bits, Parts.bits(series.base)) + 1;
    }

    /**
     * Turns the numbers into changes, or under a centre into the values themselves. It returns how many it gave, which
     * may be fewer: see {@link NumberReader#toResiduals}.
     */
    private int toChanges(int prediction, long[] out, int count, Series series, boolean brief) {
        int given = count;
        if (prediction == Modes.CENTRE) {
            numbers.toWords(out, count);
            Residuals.toSigned(out, count, series.base);
        } else {
            given = numbers.toResiduals(out, count, brief && prediction == Modes.LAST);
        }
        if (prediction == Modes.LINE) {
            Residuals.sum(out, count, series.slope, out);
        }
        series.slope = prediction == Modes.LINE ? out[count - 1] : 0;
        return given;
    }

    private static void sum(int prediction, long[] changes, int count, Series series) {
        if (prediction != Modes.CENTRE) {
            Residuals.sum(changes, count, series.base, changes);
            series.base = changes[count - 1];
        }
    }
}
