/** What the codec sees in a channel, for tools that explain it. Not part of the API. */
@NullMarked
package dev.pith.codec.survey;

import org.jspecify.annotations.NullMarked;
