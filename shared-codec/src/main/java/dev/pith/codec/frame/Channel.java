package dev.pith.codec.frame;

/**
 * One column of a stream.
 *
 * @param name unique in its stream
 * @param unit free text such as "hPa"; empty if unknown
 * @param type what the values are
 * @param scale the decimal places of a {@link ValueType#DECIMAL} channel, and 0 for the other types
 * @param maxError 0 for lossless; else the encoder may move each finite value by up to this much, in the channel's unit
 */
public record Channel(String name, String unit, ValueType type, int scale, double maxError) {
    public Channel {
        Limits.checkText(name, "The channel name", 1, Limits.MAX_NAME_BYTES);
        Limits.checkText(unit, "The unit", 0, Limits.MAX_UNIT_BYTES);
        int maxScale = type == ValueType.DECIMAL ? Limits.MAX_SCALE : 0;
        if (scale < 0 || scale > maxScale) {
            throw new IllegalArgumentException(
                    "Channel " + name + " has scale " + scale + ". Its type allows 0 to " + maxScale + ".");
        }
        if (!Double.isFinite(maxError) || maxError < 0) {
            throw new IllegalArgumentException(
                    "Channel " + name + " has max-error " + maxError + ". Give a finite number that is 0 or more.");
        }
        maxError = Math.abs(maxError); // -0.0 would make equal channels differ.
    }

    public static Channel ofInteger(String name, String unit) {
        return new Channel(name, unit, ValueType.INTEGER, 0, 0);
    }

    /** A channel whose value 2134 at scale 2 means 21.34. */
    public static Channel ofDecimal(String name, String unit, int scale) {
        return new Channel(name, unit, ValueType.DECIMAL, scale, 0);
    }

    public static Channel ofDouble(String name, String unit) {
        return new Channel(name, unit, ValueType.DOUBLE, 0, 0);
    }

    public Channel withMaxError(double bound) {
        return new Channel(name, unit, type, scale, bound);
    }
}
