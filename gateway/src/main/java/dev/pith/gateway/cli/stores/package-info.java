/** The commands that take data out of a store, and bring it back. */
@NullMarked
package dev.pith.gateway.cli.stores;

import org.jspecify.annotations.NullMarked;
