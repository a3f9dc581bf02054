/** A fixed-point range coder, with static and adaptive models of single symbols. Not API. */
@NullMarked
package dev.pith.codec.arithmetic;

import org.jspecify.annotations.NullMarked;
