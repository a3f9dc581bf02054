/** Bits, bytes and varints over arrays that the caller owns. Not API. */
@NullMarked
package dev.pith.codec.bits;

import org.jspecify.annotations.NullMarked;
