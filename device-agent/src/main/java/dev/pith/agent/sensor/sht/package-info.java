/** Sensirion's SHT3x and SHT4x on I2C: temperature and humidity. */
@NullMarked
package dev.pith.agent.sensor.sht;

import org.jspecify.annotations.NullMarked;
