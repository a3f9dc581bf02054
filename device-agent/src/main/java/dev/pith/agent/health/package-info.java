/** The agent's own stream, about its inputs, its backlog and the machine. */
@NullMarked
package dev.pith.agent.health;

import org.jspecify.annotations.NullMarked;
