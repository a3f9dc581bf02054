/** Texas Instruments' ADS1115 on I2C: four voltages at 16 bits. */
@NullMarked
package dev.pith.agent.sensor.ads1115;

import org.jspecify.annotations.NullMarked;
