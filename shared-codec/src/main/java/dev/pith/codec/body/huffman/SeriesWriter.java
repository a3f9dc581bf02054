package dev.pith.codec.body.huffman;

import dev.pith.codec.bits.BitWriter;
import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.Log2;
import dev.pith.codec.lattice.Parts;

/** Writes integers as their residuals from a centre, the last value or a straight line, judging by a sample. */
final class SeriesWriter {
    private static final int PROBES = 40;
    private static final int SETTLED = 3;

    private final NumberWriter numbers;
    private final SeriesSource values;
    private long centre;

    SeriesWriter(NumberWriter numbers) {
        this.numbers = numbers;
        values = new SeriesSource(numbers.numbers);
    }

    /** Writes the first {@code count} indexes, at least one. */
    void writeIndexes(BitWriter out, Parts parts, int count, Series series) {
        values.setIndexes(parts);
        write(out, count, series);
    }

    void writeOffsets(BitWriter out, Parts parts, int count, Series series) {
        values.setOffsets(parts);
        write(out, count, series);
    }

    /** Writes {@code count} indexes, of which the parts hold only those of some rows. The others repeat. */
    void writeRepeats(BitWriter out, Parts parts, Changes changes, int count, Series series) {
        values.setIndexes(parts);
        writeHead(out, Modes.LAST, values.get(0), series);
        for (int i = 1, next = 0; i < changes.size; i++) {
            numbers.zeros[i - 1] = (long) changes.rows[i] - next;
            numbers.nonZeros[i - 1] = Bytes.zigzag(values.get(i) - values.get(i - 1));
            next = changes.rows[i] + 1;
        }
        series.base = values.get(changes.size - 1);
        series.slope = 0;
        numbers.writeSparse(out, changes.size - 1, count, series);
    }

    private void write(BitWriter out, int count, Series series) {
        int prediction = predictionFor(count, series);
        long first = values.get(0);
        boolean far = count > 1 && Parts.bits(first - series.base) > 2 + Parts.bits(values.get(1) - first);
        long start = prediction == Modes.CENTRE ? centre : far ? first : series.base;
        writeHead(out, prediction, start, series);
        if (prediction == Modes.CENTRE) {
            values.fromCentre(count, start);
        } else if (prediction == Modes.LAST) {
            values.fromLast(count, start);
        } else {
            values.fromLine(count, start, series.slope);
        }
        series.base = prediction == Modes.CENTRE ? start : values.get(count - 1);
        series.slope = prediction == Modes.LINE ? values.get(count - 1) - values.get(count - 2) : 0;
        numbers.write(out, series);
    }

    private static void writeHead(BitWriter out, int prediction, long start, Series series) {
        out.write(prediction, Modes.CODE_BITS);
        out.number(Bytes.zigzag(start - series.base));
    }

    /** A choice that keeps being made is looked at less often. A centre has to be found anew each time. */
    private int predictionFor(int count, Series series) {
        boolean isSettled = series.agreements >= SETTLED
                && series.prediction != Modes.CENTRE
                && count >= NumberWriter.MIN_LONG_COUNT;
        if (!isSettled || series.agreements % SETTLED == 0) {
            int choice = choose(count, series.base);
            series.agreements = choice == series.prediction ? series.agreements : 0;
            series.prediction = choice;
        }
        series.agreements++;
        return series.prediction;
    }

    private int choose(int count, long base) {
        if (count < 4) {
            return Modes.LAST;
        }
        int stride = count / PROBES | 1;
        long sum = 0;
        int probes = 0;
        for (int i = 2; i < count; i += stride) {
            sum += values.get(i) - values.get(2);
            probes++;
        }
        long mean = values.get(2) + Math.floorDiv(sum + probes / 2, probes);
        int centreCost = 0;
        int lastCost = 0;
        int lineCost = 0;
        for (int i = 2; i < count; i += stride) {
            long change = values.get(i) - values.get(i - 1);
            centreCost += cost(values.get(i) - mean);
            lastCost += cost(change);
            lineCost += cost(change - values.get(i - 1) + values.get(i - 2));
        }
        // A centre that stays put costs nothing to send, and lets the previous table fit.
        centre = cost(mean - base) + 32 < centreCost / probes ? base : mean;
        // A sample can miss every change of a quiet channel, and those cost least after the last value.
        int margin = probes + 64;
        if (lastCost <= Math.min(centreCost, lineCost) + margin) {
            return Modes.LAST;
        }
        return centreCost < lineCost ? Modes.CENTRE : Modes.LINE;
    }

    private static int cost(long residual) {
        return Log2.coarse(Bytes.zigzag(residual) & ~Long.MIN_VALUE);
    }
}
