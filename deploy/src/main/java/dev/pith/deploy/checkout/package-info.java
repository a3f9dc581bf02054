/** Where the launcher and the built packages are. */
@NullMarked
package dev.pith.deploy.checkout;

import org.jspecify.annotations.NullMarked;
