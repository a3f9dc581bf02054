/** The machine's own sensors: temperature, load, memory and network. */
@NullMarked
package dev.pith.agent.sensor.host;

import org.jspecify.annotations.NullMarked;
