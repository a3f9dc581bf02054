/** The gateway program: its flags, its settings, and the wiring of its parts. */
@NullMarked
package dev.pith.gateway.cli;

import org.jspecify.annotations.NullMarked;
