/**
 * The codec's API. Describe a stream with a {@link dev.pith.codec.frame.StreamSchema}, fill {@link
 * dev.pith.codec.frame.Rows}, and seal them with a {@link dev.pith.codec.frame.FrameEncoder}; a {@link
 * dev.pith.codec.frame.FrameDecoder} does the reverse. Schemas and options are immutable. Everything else belongs to
 * one thread at a time.
 */
@NullMarked
package dev.pith.codec.frame;

import org.jspecify.annotations.NullMarked;
