/**
 * Bits, bytes and varints over arrays that the caller owns. Not API. Pith's other modules, which are always built with
 * this one, write their own stored formats with {@code Bytes}, {@code ByteReader} and {@code MalformedException}, so that
 * there is one varint and one bounds-checked reader. They take the names of the tuning's properties
 * from {@code Variants}, and only {@code analyze} and the benchmarks, which show the codec at work, use more.
 */
@NullMarked
package dev.pith.codec.bits;

import org.jspecify.annotations.NullMarked;
