/** Counts what a device puts on a metered link, beside what JSON would. */
@NullMarked
package dev.pith.bench.link;

import org.jspecify.annotations.NullMarked;
