/** Microchip's MCP3008 on SPI: eight voltages at 10 bits. */
@NullMarked
package dev.pith.agent.sensor.mcp3008;

import org.jspecify.annotations.NullMarked;
