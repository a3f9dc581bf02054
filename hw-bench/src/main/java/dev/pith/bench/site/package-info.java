/** Real programs on loopback, for the measurements of the whole system. */
@NullMarked
package dev.pith.bench.site;

import org.jspecify.annotations.NullMarked;
