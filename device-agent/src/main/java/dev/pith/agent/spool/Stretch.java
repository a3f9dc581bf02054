package dev.pith.agent.spool;

import dev.pith.codec.message.Message;
import java.util.List;

/**
 * Consecutive frames read from a run.
 *
 * @param first the index of the first. Any between the place asked for and this one are lost
 * @param frames none, if all up to the end of the run are lost
 * @param end the place that follows them
 */
public record Stretch(long first, List<Message.Frame> frames, Place end) {}
