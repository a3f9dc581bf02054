/** What the benchmarks run on: the user's CSV files, or seeded signals. */
@NullMarked
package dev.pith.bench.data;

import org.jspecify.annotations.NullMarked;
