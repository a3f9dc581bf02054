/** Turns named values in text, from a script or a topic, into rows whose channels are learnt on the way. */
@NullMarked
package dev.pith.agent.sensor.fields;

import org.jspecify.annotations.NullMarked;
