/** Keeps a second process out of a folder. */
@NullMarked
package dev.pith.io.lock;

import org.jspecify.annotations.NullMarked;
