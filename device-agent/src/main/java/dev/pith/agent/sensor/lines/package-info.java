/** Lines of CSV or JSON from standard input or a command. */
@NullMarked
package dev.pith.agent.sensor.lines;

import org.jspecify.annotations.NullMarked;
