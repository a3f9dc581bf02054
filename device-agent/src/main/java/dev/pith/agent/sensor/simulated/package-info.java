/** Made-up readings, for trying Pith without hardware and for measuring it. Nothing falls back on them. */
@NullMarked
package dev.pith.agent.sensor.simulated;

import org.jspecify.annotations.NullMarked;
