package dev.pith.agent.pace;

import dev.pith.io.protocol.Tariff;

/**
 * What the rows ask of the link.
 *
 * @param rowBytesPerSecond the frames as they are sent, without what carries them
 * @param backlogBytes the same, for the frames that wait
 * @param latestBytes what the latest values take, which go ahead of rows that must wait
 * @param flushSeconds the usual time between flushes, below which there is nothing new to send
 */
public record Demand(double rowBytesPerSecond, long backlogBytes, int latestBytes, double flushSeconds, Tariff tariff) {
    /** What it would cost to send all that waits. */
    public long backlogCostBytes() {
        return (long) Math.ceil(tariff.carriedBytes((double) backlogBytes));
    }
}
