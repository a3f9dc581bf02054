/** A way in to aircompressor's Huffman classes, which are private to their package. */
@NullMarked
package io.airlift.compress.zstd;

import org.jspecify.annotations.NullMarked;
