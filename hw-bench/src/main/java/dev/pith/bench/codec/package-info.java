/** Pith's coders and their peers behind one interface, from arrays to bytes and back. */
@NullMarked
package dev.pith.bench.codec;

import org.jspecify.annotations.NullMarked;
