/** Reads CSV as people save it, and writes it in one normal form. */
@NullMarked
package dev.pith.io.csv;

import org.jspecify.annotations.NullMarked;
