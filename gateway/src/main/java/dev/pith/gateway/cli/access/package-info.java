/** The commands that say who may connect to the embedded broker. */
@NullMarked
package dev.pith.gateway.cli.access;

import org.jspecify.annotations.NullMarked;
