/** What an agent says of itself, and the socket on which it is asked. */
@NullMarked
package dev.pith.agent.status;

import org.jspecify.annotations.NullMarked;
