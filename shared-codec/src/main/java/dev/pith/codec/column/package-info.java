/** Rows as the coders see them: bare arrays, a column at a time. Not API. */
@NullMarked
package dev.pith.codec.column;

import org.jspecify.annotations.NullMarked;
