/** Bosch's BME280 and BMP280 on I2C: temperature, pressure and, on the first, humidity. */
@NullMarked
package dev.pith.agent.sensor.bme280;

import org.jspecify.annotations.NullMarked;
