/** The gateway program, whose commands are in the packages below. */
@NullMarked
package dev.pith.gateway.cli;

import org.jspecify.annotations.NullMarked;
