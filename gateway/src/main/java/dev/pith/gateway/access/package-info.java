/** Who may connect to the embedded broker, and how they know that it is the right one. */
@NullMarked
package dev.pith.gateway.access;

import org.jspecify.annotations.NullMarked;
