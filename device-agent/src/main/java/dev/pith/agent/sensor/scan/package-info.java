/** Looks for attached sensors, and writes the settings for what it finds. */
@NullMarked
package dev.pith.agent.sensor.scan;

import org.jspecify.annotations.NullMarked;
