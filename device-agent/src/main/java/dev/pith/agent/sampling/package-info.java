/** Reads each input at its own pace on a thread of its own, and keeps going when one fails or hangs. */
@NullMarked
package dev.pith.agent.sampling;

import org.jspecify.annotations.NullMarked;
