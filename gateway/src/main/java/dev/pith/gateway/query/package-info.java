/** What can be asked of the stored readings, and the shape of the answers. */
@NullMarked
package dev.pith.gateway.query;

import org.jspecify.annotations.NullMarked;
