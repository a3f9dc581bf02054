/** The commands that start Pith's programs, here or on another machine. */
@NullMarked
package dev.pith.deploy;

import org.jspecify.annotations.NullMarked;
