/** Keeps what devices send, compressed and with summaries beside it. */
@NullMarked
package dev.pith.gateway.store;

import org.jspecify.annotations.NullMarked;
