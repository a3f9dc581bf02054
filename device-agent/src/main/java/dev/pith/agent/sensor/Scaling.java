package dev.pith.agent.sensor;

import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.Limits;
import java.math.BigDecimal;
import java.math.MathContext;

/** Turns a converter's counts into a decimal channel's steps by {@code count * step + offset}, with no rounding. */
public final class Scaling {
    /** At this many digits a step that has no end is off by less than a tenth of a count over 16 bits. */
    private static final MathContext ENDLESS_STEP = new MathContext(7);

    private final int places;
    private final long multiplier;
    private final long addend;

    /**
     * Takes the size of one count and the value at count 0, both in the channel's unit.
     *
     * @throws ArithmeticException if they have more digits than a channel holds
     */
    public Scaling(BigDecimal step, BigDecimal offset) {
        places = Math.max(0, Math.max(placesOf(step), placesOf(offset)));
        if (places > Limits.MAX_SCALE) {
            throw new ArithmeticException("More than " + Limits.MAX_SCALE + " decimal places");
        }
        multiplier = step.movePointRight(places).longValueExact();
        addend = offset.movePointRight(places).longValueExact();
    }

    public static Scaling of(BigDecimal step) {
        return new Scaling(step, BigDecimal.ZERO);
    }

    /** The step {@code span / counts}: exact where that ends within twelve digits, as it does for powers of two. */
    public static BigDecimal step(double span, double counts) {
        BigDecimal step = BigDecimal.valueOf(span).divide(BigDecimal.valueOf(counts), MathContext.DECIMAL128);
        return step.stripTrailingZeros().precision() <= 12 ? step : step.round(ENDLESS_STEP);
    }

    public Channel channel(String name, String unit) {
        return places == 0 ? Channel.ofInteger(name, unit) : Channel.ofDecimal(name, unit, places);
    }

    /**
     * The value to record for a count.
     *
     * @throws ArithmeticException if it does not fit 64 bits
     */
    public long steps(long count) {
        return Math.addExact(Math.multiplyExact(count, multiplier), addend);
    }

    private static int placesOf(BigDecimal number) {
        return number.stripTrailingZeros().scale();
    }
}
