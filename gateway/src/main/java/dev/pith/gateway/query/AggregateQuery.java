package dev.pith.gateway.query;

import org.jspecify.annotations.Nullable;

/**
 * Asks for one channel's statistics, window by window.
 *
 * @param device null for the whole fleet
 * @param stream null for every stream that has the channel
 */
public record AggregateQuery(
        @Nullable String device, @Nullable String stream, String channel, Window window, TimeRange range) {}
