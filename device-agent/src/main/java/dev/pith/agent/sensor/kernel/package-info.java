/** Any sensor that the kernel has a driver for, through its hwmon or IIO files. */
@NullMarked
package dev.pith.agent.sensor.kernel;

import org.jspecify.annotations.NullMarked;
