/** The command line of the benchmarks. */
@NullMarked
package dev.pith.bench;

import org.jspecify.annotations.NullMarked;
