/** The adaptive models that drive the range coder, in integers alone. Not API. */
@NullMarked
package dev.pith.codec.model;

import org.jspecify.annotations.NullMarked;
