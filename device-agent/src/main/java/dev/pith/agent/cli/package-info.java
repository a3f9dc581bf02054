/** The {@code pith agent} program: its flags and settings, the wiring of its parts, and its tools. */
@NullMarked
package dev.pith.agent.cli;

import org.jspecify.annotations.NullMarked;
