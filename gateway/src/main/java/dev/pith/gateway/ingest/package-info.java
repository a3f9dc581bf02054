/** Decodes messages, stores each frame once and in order, and acknowledges only what is committed. */
@NullMarked
package dev.pith.gateway.ingest;

import org.jspecify.annotations.NullMarked;
