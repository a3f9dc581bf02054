/**
 * What agents and gateways say to each other, as bytes. An agent numbers the frames of all its streams in one series,
 * a <em>run</em>, and sends stretches of it as {@link dev.pith.codec.message.Message}s. The gateway takes them in
 * order, and its {@link dev.pith.codec.message.Ack} names the first frame that it lacks.
 */
@NullMarked
package dev.pith.codec.message;

import org.jspecify.annotations.NullMarked;
