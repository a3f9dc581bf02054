/** Canonical, length-limited Huffman codes: building, sending, encoding and decoding. Not API. */
@NullMarked
package dev.pith.codec.prefix;

import org.jspecify.annotations.NullMarked;
