/** Sends the rows of CSV files through the agent's spool and uplink. */
@NullMarked
package dev.pith.agent.replay;

import org.jspecify.annotations.NullMarked;
