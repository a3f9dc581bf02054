/** Measures the memory, CPU and losses of a real agent that sends to a real gateway over TLS. */
@NullMarked
package dev.pith.bench.agent;

import org.jspecify.annotations.NullMarked;
