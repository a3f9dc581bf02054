/** Texas Instruments' INA219 on I2C: voltage, current and power. */
@NullMarked
package dev.pith.agent.sensor.ina219;

import org.jspecify.annotations.NullMarked;
