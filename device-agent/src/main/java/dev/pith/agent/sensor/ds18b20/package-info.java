/** DS18B20 thermometers on the kernel's 1-Wire bus. */
@NullMarked
package dev.pith.agent.sensor.ds18b20;

import org.jspecify.annotations.NullMarked;
