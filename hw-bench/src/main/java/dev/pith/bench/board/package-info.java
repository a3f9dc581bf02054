/** The machine under the benchmarks, and whether it is throttled. */
@NullMarked
package dev.pith.bench.board;

import org.jspecify.annotations.NullMarked;
