/** What the agent's files and flags say, read and checked. */
@NullMarked
package dev.pith.agent.settings;

import org.jspecify.annotations.NullMarked;
