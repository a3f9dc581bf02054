/** What a run found, as it is kept in JSON, and the statistics behind it. */
@NullMarked
package dev.pith.bench.result;

import org.jspecify.annotations.NullMarked;
