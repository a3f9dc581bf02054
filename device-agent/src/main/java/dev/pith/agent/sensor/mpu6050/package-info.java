/** InvenSense's MPU-6050 on I2C: acceleration and rotation, through the chip's FIFO. */
@NullMarked
package dev.pith.agent.sensor.mpu6050;

import org.jspecify.annotations.NullMarked;
