package dev.pith.codec.lattice;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.pith.codec.column.Column;
import dev.pith.codec.lattice.Precision.Kind;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PartsTest {
    @Test
    void numbersOfSoManyDigitsAreTheirOwnPointsInEveryDecade() {
        SplittableRandom random = new SplittableRandom(1);
        for (int digits = 1; digits <= DecimalMath.MAX_DIGITS; digits++) {
            Lattice lattice = new Lattice(true);
            lattice.setAll(Kind.DECIMAL, random.nextInt(12), digits);
            long last = lattice.precision().firstOrdinalFrom(DecimalMath.wholePower(15));
            long[] ordinals = random.longs(500, -last, last + 1).toArray();
            Parts parts = split(lattice, IntStream.range(0, 500).mapToDouble(i -> point(lattice, ordinals[i])));
            assertFalse(parts.hasUlps, lattice::describe);
            for (int i = 0; i < ordinals.length; i++) {
                assertEquals(ordinals[i], parts.indexes[i], lattice::describe);
            }
        }
    }

    @Test
    void valuesAtTheEndsOfDecadesComeBackFromTheirParts() {
        for (int digits = 1; digits <= DecimalMath.MAX_DIGITS; digits++) {
            Lattice lattice = new Lattice(true);
            lattice.setAll(Kind.DECIMAL, digits % 4, digits);
            for (int power = -4; power <= 17; power++) {
                double end = Double.parseDouble("1e" + power);
                double[] values = DoubleStream.of(end, Math.nextDown(end), Math.nextUp(end), end * 0.9996, 2.2 * end)
                        .flatMap(value -> DoubleStream.of(value, -value))
                        .toArray();
                Parts parts = split(lattice, DoubleStream.of(values));
                for (int i = 0; i < values.length; i++) {
                    long cell = Placement.plusUlps(lattice.cellAt(parts.indexes[i]), parts.hasUlps ? parts.ulps[i] : 0);
                    assertEquals(values[i], Double.longBitsToDouble(cell), lattice::describe);
                }
            }
        }
    }

    @Test
    void integersOfAnySizeGoToTheNearestStep() {
        SplittableRandom random = new SplittableRandom(2);
        for (long step : new long[] {2, 3, 10, 1000, 60_000_000_001L}) {
            Lattice lattice = new Lattice(false);
            lattice.setStep(step, random.nextLong(step));
            Column column = new Column();
            column.shape(false, 2000);
            for (int i = 0; i < 2000; i++) {
                column.longs[i] = random.nextLong() >> random.nextInt(2, 64);
            }
            Parts parts = new Parts(2000);
            parts.split(lattice, column, 2000);
            for (int i = 0; i < 2000; i++) {
                assertEquals(lattice.indexOf(column.longs[i]), parts.indexes[i], column.longs[i] + " by " + step);
            }
        }
    }

    private static double point(Lattice lattice, long ordinal) {
        return Double.longBitsToDouble(lattice.cellAt(ordinal));
    }

    private static Parts split(Lattice lattice, DoubleStream values) {
        Column column = new Column();
        column.isDouble = true;
        column.doubles = values.toArray();
        Parts parts = new Parts(column.doubles.length);
        parts.split(lattice, column, column.doubles.length);
        return parts;
    }
}
