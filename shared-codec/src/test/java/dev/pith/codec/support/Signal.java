package dev.pith.codec.support;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Random;

/**
 * Kinds of simulated signal, from the ordinary to the perverse. A cell is an integer or the bits of a double. The same
 * seed gives the same cells on every processor.
 */
public enum Signal {
    SLOW_DECIMAL((random, i, walk) -> decimal(20 + walk / 50, 2)),
    NOISY_DECIMAL((random, i, walk) -> decimal(random.nextGaussian(), 3)),
    HALF_DEGREES((random, i, walk) -> bits(Math.rint(40 + walk) / 2 + 0.25)),
    ON_OFF((random, i, walk) -> bits(walk > 0 ? 1 : 0)),
    COUNTER((random, i, walk) -> bits(1e6 + 60.0 * i + Math.floorDiv(i, 300))),
    WAVE((random, i, walk) -> decimal(325 * StrictMath.sin(i * 0.31) + random.nextGaussian() / 10, 1)),
    IRREGULAR_STEPS((random, i, walk) -> decimal(StrictMath.pow(1.01, 500 + noise(random, 8)), 4)),
    COUNTS_TIMES_CONSTANT((random, i, walk) -> bits(noise(random, 30) * 0.0061 + 40.123456789)),
    CALIBRATED_COUNTS((random, i, walk) -> bits((9000 + noise(random, 30)) * 0.0061 - 40)),
    COUNTS_OVER_CONSTANT((random, i, walk) -> bits((200 + noise(random, 30)) / 3.6)),
    WIDENED_DECIMAL((random, i, walk) -> bits((float) ((213 + noise(random, 10)) / 10))),
    FLOATS((random, i, walk) -> bits((float) (100 + walk))),
    FLOATS_AROUND_ZERO((random, i, walk) -> bits(i % 17 == 0 ? 0 : (float) random.nextGaussian())),
    SIX_DIGITS((random, i, walk) -> significant(random.nextGaussian() * 5, 6)),
    TEN_DIGITS((random, i, walk) -> significant(95 + walk, 10)),
    AVERAGES((random, i, walk) -> {
        int count = i % 5 == 0 ? 2 + random.nextInt(5) : 1;
        double mean = (Math.rint(200 + walk) * count + random.nextInt(count)) / (10.0 * count);
        return i % 2 == 0 ? bits(mean) : significant(mean, 12);
    }),
    SUMS_OF_DECIMALS((random, i, walk) -> bits(Math.rint(100 + walk) * 0.1 + 0.2)),
    FULL_DOUBLES((random, i, walk) -> bits(walk + random.nextGaussian())),
    CHANGING_PRECISION((random, i, walk) -> decimal(walk * 3, i / 150 % 4 * 2)),
    DECIMALS_AND_NAN((random, i, walk) -> random.nextInt(4) == 0 ? bits(Double.NaN) : decimal(walk, 1)),
    ODD_DOUBLES((random, i, walk) -> oddDouble(random)),
    FLOATS_AND_ODD_DOUBLES(
            (random, i, walk) -> random.nextInt(40) == 0 ? oddDouble(random) : bits((float) random.nextGaussian())),
    DOUBLES_AND_ODD_DOUBLES(
            (random, i, walk) -> random.nextInt(40) == 0 ? oddDouble(random) : bits(random.nextGaussian())),
    ANY_MAGNITUDE((random, i, walk) -> significant(StrictMath.pow(10, walk), 2)),
    RANDOM_DOUBLES((random, i, walk) -> random.nextLong()),

    ADC_COUNTS(false, (random, i, walk) -> (long) (2048 + 4 * walk + noise(random, 3))),
    SHIFTED_COUNTS(false, (random, i, walk) -> 16 * (long) walk + (i % 97 == 0 ? 5 : 3)),
    SCALED_COUNTS(false, (random, i, walk) -> (long) Math.rint(noise(random, 20) * 61.035)),
    HUGE_COUNTER(false, (random, i, walk) -> Long.MAX_VALUE - 5000 + 17L * i),
    EXTREME_INTEGERS(false, (random, i, walk) -> random.nextInt(3) - 1 + ((long) random.nextInt(4) << 62)),
    ANY_LENGTH(false, (random, i, walk) -> random.nextLong() >> random.nextInt(64)),
    RANDOM_INTEGERS(false, (random, i, walk) -> random.nextLong());

    private static final long[] ODD_MAGNITUDES = {
        0,
        1,
        0x000F_FFFF_FFFF_FFFFL,
        0x7FF0_0000_0000_0000L,
        0x7FF8_0000_0000_0000L,
        0x7FF0_0000_0000_0001L,
        0x7FF8_0000_DEAD_BEEFL,
        Long.MAX_VALUE,
        bits(Double.MAX_VALUE),
        bits(Float.MAX_VALUE),
        bits(Float.MIN_VALUE),
        bits(0x1p51),
        bits(0x1p53),
        bits(0x1p63),
        bits(0.1),
        bits(Math.nextUp(0.1))
    };

    private interface Source {
        long cell(Random random, int index, double walk);
    }

    public final boolean isDouble;
    private final Source source;

    Signal(Source source) {
        this(true, source);
    }

    Signal(boolean isDouble, Source source) {
        this.isDouble = isDouble;
        this.source = source;
    }

    public long[] cells(long seed, int count) {
        Random random = new Random(seed);
        long[] cells = new long[count];
        double walk = 0;
        for (int i = 0; i < count; i++) {
            walk += random.nextGaussian();
            cells[i] = source.cell(random, i, walk);
        }
        return cells;
    }

    private static long bits(double value) {
        return Double.doubleToRawLongBits(value);
    }

    private static double noise(Random random, double deviation) {
        return Math.rint(random.nextGaussian() * deviation);
    }

    private static long decimal(double value, int places) {
        return parsed(new BigDecimal(value).setScale(places, RoundingMode.HALF_EVEN));
    }

    private static long significant(double value, int digits) {
        return parsed(new BigDecimal(value, new MathContext(digits)));
    }

    private static long parsed(BigDecimal number) {
        return bits(Double.parseDouble(number.toString()));
    }

    private static long oddDouble(Random random) {
        return ODD_MAGNITUDES[random.nextInt(ODD_MAGNITUDES.length)] | (random.nextBoolean() ? Long.MIN_VALUE : 0);
    }
}
