package dev.pith.codec.reference;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** "The Huffman body", a bit at a time. A table maps each codeword, with a 1 put before it, to its symbol. */
final class HuffmanBody extends Fields implements Body {
    private static final class Series {
        final Map<Integer, Integer> all = new HashMap<>();
        final Map<Integer, Integer> runs = new HashMap<>();
        final Map<Integer, Integer> ends = new HashMap<>();
        long base;
        long slope;
    }

    private static final class Column {
        final Series indexes = new Series();
        final Series offsets = new Series();
        final Series marks = new Series();
        final Points points;
        long stray = NAN;

        Column(Points points) {
            this.points = points;
        }
    }

    private final boolean[] doubles;
    private final Column[] columns;
    private byte[] bytes;
    private int position;
    private int rows;
    private long time;

    HuffmanBody(boolean[] doubles) {
        this.doubles = doubles;
        columns = new Column[doubles.length];
        Arrays.setAll(columns, column -> new Column(new Points(doubles[column])));
    }

    @Override
    public Long[][] read(byte[] body) {
        bytes = body;
        position = 0;
        int first = rows == 0 ? 1 : 0;
        if (first == 1 || !flag()) {
            rows = Body.checkRows(number(), columns.length - 1);
        }
        Long[][] table = new Long[columns.length][rows];
        time = first == 1 ? unzig(number()) : time;
        long[] intervals = cells(0, rows - first);
        for (int row = 0; row < rows; row++) {
            time += row < first ? 0 : intervals[row - first];
            table[0][row] = time;
        }
        for (int column = 1; column < columns.length; column++) {
            int[] present = flag() ? gaps() : IntStream.range(0, rows).toArray();
            long[] cells = cells(column, present.length);
            for (int i = 0; i < present.length; i++) {
                table[column][present[i]] = cells[i];
            }
        }
        int left = 8 * body.length - position;
        Refused.unless(left < 8 && bits(left) == 0, "bits after the end");
        return table;
    }

    @Override
    long bits(int count) {
        long value = 0;
        for (int i = 0; i < count; i++, position++) {
            Refused.unless(position < 8 * bytes.length, "bits run out");
            value = 2 * value + ((bytes[position / 8] >> (7 - position % 8)) & 1);
        }
        return value;
    }

    @Override
    long number() {
        return numberOfLength(gamma(65) - 1);
    }

    private int gamma(int max) {
        int zeros = 0;
        while (!flag()) {
            Refused.unless(++zeros < 32, "gamma");
        }
        long value = numberOfLength(zeros + 1);
        Refused.unless(value <= max, "gamma");
        return (int) value;
    }

    /** The rows that are present. */
    private int[] gaps() {
        boolean missing = flag();
        int count = gamma(rows);
        long[] lengths = count > 1 ? numbers(count - 1, new Series()) : new long[0];
        int[] present = new int[rows];
        int found = 0;
        for (int i = 0, row = 0; i < count; i++, missing = !missing) {
            long length = i < count - 1 ? lengths[i] + 1 : rows - row;
            Refused.unless(length >= 1 && length <= rows - row, "gaps");
            for (int end = row + (int) length; row < end; row++) {
                if (!missing) {
                    present[found++] = row;
                }
            }
        }
        return Arrays.copyOf(present, found);
    }

    private long[] cells(int number, int count) {
        if (count == 0) {
            return new long[0];
        }
        boolean more = flag();
        if (more && flag()) {
            columns[number] = new Column(Points.read(this, doubles[number]));
        }
        Column column = columns[number];
        boolean hasOffsets = more && flag();
        boolean hasMarks = more && doubles[number] && flag();
        long[] cells = series(count, column.indexes);
        long[] offsets = hasOffsets ? series(count, column.offsets) : new long[count];
        long[] marks = hasMarks ? numbers(count, column.marks) : new long[count];
        for (int i = 0; i < count; i++) {
            cells[i] = column.points.cell(column.points.ordinal(cells[i]) + offsets[i]);
            column.stray = marks[i] == 2 ? bits(64) : column.stray;
            if (marks[i] != 0) {
                cells[i] = marks[i] == 1 || marks[i] == 2 ? column.stray : moved(cells[i], unzig(marks[i] - 2));
            }
        }
        return cells;
    }

    private long[] series(int count, Series series) {
        long prediction = bits(2);
        Refused.unless(prediction < 3, "prediction");
        series.base += unzig(number());
        long[] values = numbers(count, series);
        for (int i = 0; i < count; i++) {
            long residual = unzig(values[i]);
            series.slope = prediction == 2 ? series.slope + residual : 0;
            series.base += prediction == 1 ? residual : series.slope;
            values[i] = series.base + (prediction == 0 ? residual : 0);
        }
        return values;
    }

    private long[] numbers(int count, Series series) {
        long mode = bits(2);
        if (mode != 3) {
            return sequence(mode, count, series.all);
        }
        long[] numbers = new long[count];
        int found = gamma(count + 1) - 1;
        if (found > 0) {
            long[] runs = sequence(bits(2), found, series.runs);
            long[] ends = sequence(bits(2), found, series.ends);
            for (int i = 0, at = 0; i < found; i++) {
                Refused.unless(runs[i] >= 0 && runs[i] < count - at, "runs");
                at += (int) runs[i];
                numbers[at++] = ends[i];
            }
        }
        return numbers;
    }

    private long[] sequence(long mode, int count, Map<Integer, Integer> table) {
        long[] numbers = new long[count];
        if (mode == 0) {
            long least = number();
            int width = gamma(65) - 1;
            Arrays.setAll(numbers, i -> least + bits(width));
            return numbers;
        }
        if (mode == 2) {
            readTable(table);
        }
        Refused.unless(mode != 3 && !table.isEmpty(), "mode");
        long firstHalf = count >= 128 ? bits(len(count / 2 * 11L)) : 0;
        long middle = position + firstHalf;
        for (int i = 0; i < count; i++) {
            Refused.unless(count < 128 || i != count / 2 || position == middle, "halves");
            int codeword = 1;
            while (!table.containsKey(codeword)) {
                codeword = 2 * codeword + (int) bits(1);
            }
            numbers[i] = table.get(codeword);
        }
        for (int i = 0; i < count; i++) {
            int tail = (int) numbers[i] / 2 - 5;
            numbers[i] = numbers[i] < 16 ? numbers[i] : ((2 + numbers[i] % 2) << tail) + bits(tail);
        }
        return numbers;
    }

    private void readTable(Map<Integer, Integer> table) {
        int[] lengths = new int[136];
        double kraft = 0;
        for (int symbol = 0, length = 4; kraft < 1; ) {
            Refused.unless(symbol < lengths.length, "an incomplete code");
            int token = gamma(Integer.MAX_VALUE);
            if (token == 4) {
                symbol += gamma(lengths.length);
            } else {
                length += (int) unzig(token < 4 ? token - 1 : token - 2);
                Refused.unless(length >= 1 && length <= 11, "code length");
                lengths[symbol++] = length;
                kraft += 1.0 / (1 << length);
            }
        }
        Refused.unless(kraft == 1, "not a prefix code");
        table.clear();
        for (int length = 1, codeword = 2; length <= 11; length++, codeword *= 2) {
            for (int symbol = 0; symbol < lengths.length; symbol++) {
                if (lengths[symbol] == length) {
                    table.put(codeword++, symbol);
                }
            }
        }
    }
}
