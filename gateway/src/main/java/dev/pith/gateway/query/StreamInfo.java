package dev.pith.gateway.query;

import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * A stream of a device.
 *
 * @param timeUnit that of its newest rows
 * @param rows all that were ever stored, those that retention has deleted included
 * @param firstMillis the earliest time of any row
 * @param lastMillis the latest time of any row, unless that is a misdated one in the future
 * @param pauseMillis the usual time between its rows or, if that is longer, between the frames that bring them
 * @param channels all that it has ever had, in order of first appearance
 */
public record StreamInfo(
        String device,
        String name,
        TimeUnit timeUnit,
        long rows,
        long firstMillis,
        long lastMillis,
        long pauseMillis,
        List<ChannelInfo> channels) {
    /** Whether an input gives this stream: under its own name, or as one of the parts into which it is split. */
    public static boolean isOfInput(String stream, String input) {
        return stream.equals(input) || stream.startsWith(input + ".");
    }
}
