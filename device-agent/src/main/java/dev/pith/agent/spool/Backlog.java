package dev.pith.agent.spool;

/**
 * What a spool holds that the gateway has not acknowledged.
 *
 * @param lastAckMillis when the gateway last answered, by the device's clock; 0 if it never has
 */
public record Backlog(long bytes, long rows, long lastAckMillis) {}
