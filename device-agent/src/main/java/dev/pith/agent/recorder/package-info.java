/**
 * The way from a reading to the gateway. Inputs append rows to a {@link dev.pith.agent.recorder.StreamWriter} of the
 * {@link dev.pith.agent.recorder.Recorder}, and the one thread of a {@link dev.pith.agent.recorder.Delivery} does all
 * the work on disk and network.
 */
@NullMarked
package dev.pith.agent.recorder;

import org.jspecify.annotations.NullMarked;
