/** The flags that several commands share: which gateway, which store, which times. */
@NullMarked
package dev.pith.gateway.cli.flags;

import org.jspecify.annotations.NullMarked;
