/** The running gateway: its settings, and the wiring of its parts. */
@NullMarked
package dev.pith.gateway.cli.run;

import org.jspecify.annotations.NullMarked;
