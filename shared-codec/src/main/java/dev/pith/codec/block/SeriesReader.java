package dev.pith.codec.block;

import dev.pith.codec.bits.BitReader;
import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.MalformedException;
import java.util.Arrays;

/** Reads what {@link SeriesWriter} wrote. */
final class SeriesReader {
    private SeriesReader() {}

    static void read(BitReader in, NumberReader numbers, long[] values, int count, Series series) {
        int prediction = (int) in.read(Layout.CODE_BITS);
        if (prediction > Layout.LINE) {
            throw new MalformedException("a series names no known prediction");
        }
        long value = series.base + Bytes.unzigzag(in.number(0));
        long slope = prediction == Layout.LINE ? series.slope : 0;
        if (!numbers.read(in, values, count, series)) {
            if (slope == 0) {
                Arrays.fill(values, 0, count, value);
            } else {
                for (int i = 0; i < count; i++) {
                    value += slope;
                    values[i] = value;
                }
            }
        } else if (prediction == Layout.CENTRE) {
            for (int i = 0; i < count; i++) {
                values[i] = value + Bytes.unzigzag(values[i]);
            }
        } else if (prediction == Layout.LAST) {
            for (int i = 0; i < count; i++) {
                value += Bytes.unzigzag(values[i]);
                values[i] = value;
            }
        } else {
            for (int i = 0; i < count; i++) {
                slope += Bytes.unzigzag(values[i]);
                value += slope;
                values[i] = value;
            }
        }
        series.base = value;
        series.slope = slope;
    }
}
