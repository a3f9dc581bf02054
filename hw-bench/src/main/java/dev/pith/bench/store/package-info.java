/** {@code pith bench store}: what the gateway's database takes up, and how fast it aggregates. */
@NullMarked
package dev.pith.bench.store;

import org.jspecify.annotations.NullMarked;
