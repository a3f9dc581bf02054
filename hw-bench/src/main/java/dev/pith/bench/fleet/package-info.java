/** A simulated fleet, with the real encoder and real MQTT, against a gateway in a process of its own. */
@NullMarked
package dev.pith.bench.fleet;

import org.jspecify.annotations.NullMarked;
