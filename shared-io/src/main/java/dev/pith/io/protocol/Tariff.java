package dev.pith.io.protocol;

/**
 * The {@link LinkCosts} on one link, and what a budget buys at them. The agent and {@code pith analyze} share these sums.
 *
 * @param keepAliveSeconds the silence after which an open connection costs a ping
 * @param maxMessageBytes the longest payload that the broker allows
 */
public record Tariff(double keepAliveSeconds, int maxMessageBytes) {
    /** Under a budget, an agent sends at least this often. */
    public static final int MAX_PAUSE_SECONDS = 86_400;

    /** What so many bytes of frames cost in full messages, which is far more if those must be small. */
    public double carriedBytes(double frameBytes) {
        return frameBytes * Math.max(LinkCosts.BULK_FACTOR, 1 + (double) LinkCosts.MESSAGE_BYTES / maxMessageBytes);
    }

    /** What one send and the pause before it cost, beside the frames. */
    public double sendBytes(double pauseSeconds) {
        return LinkCosts.sendBytes(pauseSeconds, keepAliveSeconds);
    }

    /** The shortest pause between sends that so many bytes a second pay for. Infinite if the rows take them all. */
    public double affordablePauseSeconds(double bytesPerSecond, double rowBytesPerSecond) {
        double spare = bytesPerSecond - carriedBytes(rowBytesPerSecond);
        if (spare <= 0) {
            return Double.POSITIVE_INFINITY;
        }
        // A longer pause may need a ping more, which may need a longer pause. The cost is bounded, so this ends.
        double bytes = LinkCosts.MESSAGE_BYTES;
        while (sendBytes(bytes / spare) > bytes) {
            bytes = Math.ceil(sendBytes(bytes / spare));
        }
        return bytes / spare;
    }

    /** What rows cost a second if they are sent as seldom as may be. */
    public double leastBytesPerSecond(double rowBytesPerSecond) {
        return carriedBytes(rowBytesPerSecond) + sendBytes(MAX_PAUSE_SECONDS) / MAX_PAUSE_SECONDS;
    }

    /** The most that rows may take a second of so many bytes: the inverse of {@link #leastBytesPerSecond}. */
    public double sustainableRowBytesPerSecond(double bytesPerSecond) {
        return (bytesPerSecond - leastBytesPerSecond(0)) / carriedBytes(1);
    }
}
