/** Certificates and keys from PEM text, and what their failures mean. */
@NullMarked
package dev.pith.io.tls;

import org.jspecify.annotations.NullMarked;
