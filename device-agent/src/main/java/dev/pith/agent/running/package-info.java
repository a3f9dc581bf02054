/** The running agent, which wires its inputs to the recorder and watches over them. */
@NullMarked
package dev.pith.agent.running;

import org.jspecify.annotations.NullMarked;
