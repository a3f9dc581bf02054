package dev.pith.gateway.query;

import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.ValueType;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * A channel of a stream.
 *
 * @param channel its name, and its newest unit, type and max-error
 * @param values how many have arrived, missing ones not counted
 * @param bits what they took up on the link
 * @param latest the value with the newest time that is not far in the future, or null if all were missing
 */
public record ChannelInfo(
        Channel channel, long values, long bits, @Nullable Latest latest) {
    /**
     * A value and its time.
     *
     * @param value a {@link java.math.BigDecimal} from an integer or decimal channel, else any {@link Double}
     */
    public record Latest(long timeMillis, Number value) {
        /** A row that is dated further ahead of the present than this has the wrong time. */
        public static final long AHEAD_MILLIS = 5 * 60_000;
    }

    /** A cell that is not missing, as {@link Latest} would hold it. */
    public static Number valueOf(Rows rows, int row, int channel) {
        Channel described = rows.schema().channels().get(channel);
        return described.type() == ValueType.DOUBLE
                ? Double.valueOf(rows.getDouble(row, channel))
                : BigDecimal.valueOf(rows.getLong(row, channel), described.scale());
    }

    public double bitsPerValue() {
        return values == 0 ? 0 : (double) bits / values;
    }
}
