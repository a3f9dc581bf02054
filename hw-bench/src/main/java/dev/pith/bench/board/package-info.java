/** The machine under the benchmarks: what it is, how fast, whether it is throttled, and room to work on it. */
@NullMarked
package dev.pith.bench.board;

import org.jspecify.annotations.NullMarked;
