/** The agent's log, behind SLF4J. */
@NullMarked
package dev.pith.agent.log;

import org.jspecify.annotations.NullMarked;
