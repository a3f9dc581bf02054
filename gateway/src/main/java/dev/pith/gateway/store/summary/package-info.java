/**
 * The arithmetic of aggregates. Rows are cut into {@link dev.pith.gateway.store.summary.Part}s whose sums are exact, so
 * a window's result is the same however its rows were split, and is rounded once, at the end.
 */
@NullMarked
package dev.pith.gateway.store.summary;

import org.jspecify.annotations.NullMarked;
