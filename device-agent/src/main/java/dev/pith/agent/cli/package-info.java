/** {@code pith agent} and its commands. */
@NullMarked
package dev.pith.agent.cli;

import org.jspecify.annotations.NullMarked;
