package dev.pith.codec.lattice;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.codec.lattice.Precision.Kind;
import java.math.BigInteger;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class PlainDecimalsTest {
    @Test
    void productsGiveTheBitsOfADivisionForAllIndexesWithinReach() {
        SplittableRandom random = new SplittableRandom(1);
        for (int places = 0; places <= DecimalMath.MAX_PLACES; places++) {
            for (long step : new long[] {1, 2, 5, 25, 34, 1024}) {
                Lattice lattice = decimals(places);
                lattice.setStep(step, random.nextLong(step));
                assertTrue(PlainDecimals.reaches(lattice, 12));
                for (int bits = 1; PlainDecimals.reaches(lattice, bits); bits++) {
                    long most = 1L << bits;
                    check(
                            lattice,
                            bits,
                            LongStream.concat(LongStream.of(0, most, -most), random.longs(100, -most, most)));
                }
            }
        }
    }

    @Test
    void soTheyDoForQuotientsThatLieNearestToTheMiddleOfTwoDoubles() {
        for (int places = 1; places <= 10; places++) {
            Lattice lattice = decimals(places);
            BigInteger fives = BigInteger.valueOf(5).pow(places);
            long period = fives.longValueExact();
            for (int shift = 0; shift < 64; shift++) {
                // Times 2^shift, these are 1 off a multiple of 5^places, which is as near as any can be.
                long first = BigInteger.TWO.pow(shift).modInverse(fives).longValueExact();
                for (int bits = 1; PlainDecimals.reaches(lattice, bits); bits++) {
                    long most = 1L << bits;
                    long top = most / period * period;
                    LongStream near = LongStream.of(top - first, top - period + first, first - top);
                    check(lattice, bits, near.filter(index -> Math.abs(index) <= most));
                }
            }
        }
    }

    private static Lattice decimals(int places) {
        Lattice lattice = new Lattice(true);
        lattice.setAll(Kind.DECIMAL, places, 0);
        return lattice;
    }

    private static void check(Lattice lattice, int bits, LongStream some) {
        long[] indexes = some.toArray();
        double[] values = new double[indexes.length];
        PlainDecimals.fromIndexes(lattice, bits, indexes, indexes.length, values);
        for (int i = 0; i < indexes.length; i++) {
            assertEquals(lattice.cellAt(indexes[i]), Double.doubleToRawLongBits(values[i]), lattice::describe);
        }
    }
}
