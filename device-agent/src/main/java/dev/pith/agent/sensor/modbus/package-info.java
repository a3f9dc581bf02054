/** Registers and bits of Modbus devices, over TCP or a serial line (RTU). */
@NullMarked
package dev.pith.agent.sensor.modbus;

import org.jspecify.annotations.NullMarked;
