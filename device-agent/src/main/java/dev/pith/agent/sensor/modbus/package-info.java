/**
 * Registers and bits of Modbus devices, over TCP or a serial line (RTU).
 *
 * <p>A {@code Device} reads its {@code Point}s in {@code Block}s, through the {@code Line} that it shares with the other
 * devices at one {@code Endpoint}. The framing is ours, since a library that pairs each request with the next answer
 * cannot tell a late one: {@code Outstanding} and {@code Votes} explain how that is done.
 */
@NullMarked
package dev.pith.agent.sensor.modbus;

import org.jspecify.annotations.NullMarked;
