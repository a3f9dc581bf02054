package dev.pith.gateway.query;

import dev.pith.codec.frame.Channel;
import org.jspecify.annotations.Nullable;

/**
 * A channel of a stream.
 *
 * @param channel its name, and its newest unit, type and max-error
 * @param values how many have arrived, missing ones not counted
 * @param bits what they took up on the link
 * @param latest the value recorded last, or null if all were missing
 */
public record ChannelInfo(
        Channel channel, long values, long bits, @Nullable Latest latest) {
    /**
     * A value and its time.
     *
     * @param value a {@link java.math.BigDecimal} from an integer or decimal channel, else any {@link Double}
     */
    public record Latest(long timeMillis, Number value) {}

    public double bitsPerValue() {
        return values == 0 ? 0 : (double) bits / values;
    }
}
