package dev.pith.codec.block;

import dev.pith.codec.bits.BitReader;
import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.MalformedException;

/** Reads what {@link SeriesWriter} wrote. */
final class SeriesReader {
    private SeriesReader() {}

    static void read(BitReader in, NumberReader numbers, long[] values, int count, Series series) {
        int prediction = (int) in.read(Layout.CODE_BITS);
        if (prediction > Layout.LINE) {
            throw new MalformedException("a series names no known prediction");
        }
        long start = series.base + Bytes.unzigzag(in.number(0));
        if (prediction == Layout.CENTRE) {
            numbers.read(in, values, count, series);
            for (int i = 0; i < count; i++) {
                values[i] += start;
            }
        } else {
            numbers.readSums(in, values, count, series, prediction == Layout.LAST ? start : series.slope);
        }
        series.slope = prediction == Layout.LINE ? values[count - 1] : 0;
        if (prediction == Layout.LINE) {
            Residuals.sum(values, count, start);
        }
        series.base = prediction == Layout.CENTRE ? start : values[count - 1];
    }
}
