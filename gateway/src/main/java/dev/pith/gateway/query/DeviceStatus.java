package dev.pith.gateway.query;

import dev.pith.io.protocol.FailingInput;
import dev.pith.io.protocol.FieldTag;
import dev.pith.io.protocol.SendMode;
import dev.pith.io.protocol.TaggedFields;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a device is doing.
 *
 * @param lastSeenMillis when its last message arrived, by the gateway's clock
 * @param rows all that were ever stored, less those that a user has deleted
 * @param bytes the payload of its messages
 * @param jsonBytes what its rows would have taken as JSON
 * @param backlogBytes what it last said was still waiting in its spool
 * @param gaps the stretches of frames that will never arrive
 * @param lostRows the rows that it has had to drop
 * @param nameClash whether two devices have been seen using this name at once
 * @param lostMillis when the last gap was noticed; 0 if that is not known
 * @param intervalSeconds the longest that it should leave between messages
 * @param told the fields of status that it has sent; none from an agent that speaks only version 1
 * @param asOfMillis the gateway's time when this was read
 */
public record DeviceStatus(
        String name,
        Presence presence,
        long lastSeenMillis,
        long rows,
        long bytes,
        long jsonBytes,
        long backlogBytes,
        long gaps,
        long lostRows,
        ClockState clock,
        boolean nameClash,
        long lostMillis,
        long intervalSeconds,
        List<FailingInput> failing,
        @Nullable DataUse dataUse,
        TaggedFields told,
        long asOfMillis) {
    private static final long SLACK_MILLIS = 60_000;

    /** The latest that its next message should arrive. */
    public long nextDueMillis() {
        return lastSeenMillis + 1000 * intervalSeconds;
    }

    /** What sets its pace. */
    public SendMode sendMode() {
        return SendMode.ofCode(told.count(FieldTag.SEND_MODE));
    }

    public boolean hasLostData() {
        return gaps > 0 || lostRows > 0;
    }

    public boolean isOverBudget() {
        return presence != Presence.RETIRED && dataUse != null && dataUse.isOverBudget();
    }

    /** Whether the input behind a stream is failing. */
    public boolean isFailing(String stream) {
        return failing.stream().anyMatch(input -> StreamInfo.isOfInput(stream, input.name()));
    }

    /** How long a stream's row may wait on the device for a message, with nothing holding it up. */
    public long waitMillis(StreamInfo stream) {
        // One that sends each flush may be silent for hours, but only while it has no rows.
        return sendMode() == SendMode.EACH_FLUSH
                ? Math.min(1000 * intervalSeconds, stream.pauseMillis())
                : 1000 * intervalSeconds;
    }

    /** Whether a newer value of the stream than one of this time should have arrived by now. */
    public boolean isStale(StreamInfo stream, long timeMillis) {
        if (presence != Presence.ONLINE || clock == ClockState.SUSPECT) {
            return presence != Presence.ONLINE;
        }
        long pauseMillis = stream.pauseMillis();
        // An input may fail in one channel and go on in the others, so its failure only shortens the patience.
        if (isFailing(stream.name()) && timeMillis < lastSeenMillis - Math.min(pauseMillis, 600_000)) {
            return true;
        }
        // A value that came with the last message holds for as long as the next is not late.
        return timeMillis < lastSeenMillis - pauseMillis - SLACK_MILLIS
                && timeMillis < asOfMillis - 2 * pauseMillis - waitMillis(stream) - SLACK_MILLIS;
    }

    /** How far its next message is overdue. */
    public enum Presence {
        ONLINE,
        LATE,
        OFFLINE,
        /** It has been taken out of service, so nothing is expected of it. */
        RETIRED
    }

    /** What is known of the device's clock. */
    public enum ClockState {
        /** Nothing speaks against it. */
        GOOD,
        /** It was wrong and has been set, and the rows from before have their true times. */
        REPAIRED,
        /** It is wrong, and its rows are flagged. */
        SUSPECT
    }
}
