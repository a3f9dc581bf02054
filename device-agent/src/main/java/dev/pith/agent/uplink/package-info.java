/** Sends what the spool holds until the gateway has acknowledged it. */
@NullMarked
package dev.pith.agent.uplink;

import org.jspecify.annotations.NullMarked;
