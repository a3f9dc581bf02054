package dev.pith.gateway.query;

import dev.pith.codec.frame.Rows;

/**
 * Consecutive rows of one stream, with one schema.
 *
 * @param rows at least one, and the caller's to keep. Their schema names the stream
 * @param timeSuspect whether the device's clock was wrong for these rows, and their times could not be repaired
 */
public record RowBatch(String device, Rows rows, boolean timeSuspect) {}
