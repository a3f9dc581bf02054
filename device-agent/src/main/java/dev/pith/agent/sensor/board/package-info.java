/** The machine's buses, pins and kernel files, and what to tell the user when they are not to be had. */
@NullMarked
package dev.pith.agent.sensor.board;

import org.jspecify.annotations.NullMarked;
