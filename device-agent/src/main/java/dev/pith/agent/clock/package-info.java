/** Gives rows their times, notices when the wall clock steps, and works out what the earlier times should have been. */
@NullMarked
package dev.pith.agent.clock;

import org.jspecify.annotations.NullMarked;
