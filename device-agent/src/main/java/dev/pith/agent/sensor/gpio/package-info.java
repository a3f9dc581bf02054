/** The Pi's own pins: their levels, and counts of their pulses. */
@NullMarked
package dev.pith.agent.sensor.gpio;

import org.jspecify.annotations.NullMarked;
