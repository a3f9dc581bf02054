/** How every Pith program starts, fails and exits. */
@NullMarked
package dev.pith.io.cli;

import org.jspecify.annotations.NullMarked;
