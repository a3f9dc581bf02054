package dev.pith.codec.message;

import dev.pith.codec.bits.ByteReader;
import dev.pith.codec.bits.Bytes;

/**
 * What an agent tells of a run and of itself. A message that carries a report asks for an ack.
 *
 * @param origin tells apart the machines and state folders that send under one name
 * @param revision rises whenever {@code clock}, {@code shiftMillis} or {@code totalFrames} changes; the highest holds
 * @param clock the state of the clock that timed the run's rows
 * @param shiftMillis what to add to those times
 * @param totalFrames the number of frames in a run that has ended, or 0 if it may go on
 * @param missingFrames how many frames just before the message's first the agent no longer has
 * @param rowsThrough the rows in the run up to the end of this message, lost ones included
 * @param backlogBytes what waits in the spool behind this message
 * @param intervalSeconds the longest that the agent expects to leave between messages
 * @param earlierRows the rows of this origin's other runs that were acknowledged. A gateway that has never heard of
 *     the sender has lost them
 */
public record Report(
        int origin,
        long revision,
        ClockState clock,
        long shiftMillis,
        long totalFrames,
        long missingFrames,
        long rowsThrough,
        long backlogBytes,
        long intervalSeconds,
        long earlierRows) {
    static final int MAX_BYTES = Integer.BYTES + 1 + 8 * Bytes.MAX_VARINT_BYTES;

    /** 200 years, which in nanoseconds still fits in 64 bits. */
    public static final long MAX_SHIFT_MILLIS = 200L * 365 * 86_400_000;

    public Report {
        Envelope.checkCounts(
                revision, totalFrames, missingFrames, rowsThrough, backlogBytes, intervalSeconds, earlierRows);
        if (shiftMillis < -MAX_SHIFT_MILLIS || shiftMillis > MAX_SHIFT_MILLIS) {
            throw new IllegalArgumentException("A clock cannot be shifted by " + shiftMillis + " ms");
        }
    }

    /** A report from a sender that remembers no earlier runs. */
    public Report(
            int origin,
            long revision,
            ClockState clock,
            long shiftMillis,
            long totalFrames,
            long missingFrames,
            long rowsThrough,
            long backlogBytes,
            long intervalSeconds) {
        this(
                origin,
                revision,
                clock,
                shiftMillis,
                totalFrames,
                missingFrames,
                rowsThrough,
                backlogBytes,
                intervalSeconds,
                0);
    }

    int write(byte[] out, int offset) {
        Bytes.putInt(out, offset, origin);
        int at = Bytes.putVarint(out, offset + Integer.BYTES, revision);
        out[at++] = (byte) clock.code();
        at = Bytes.putVarint(out, at, Bytes.zigzag(shiftMillis));
        at = Bytes.putVarint(out, at, totalFrames);
        at = Bytes.putVarint(out, at, missingFrames);
        at = Bytes.putVarint(out, at, rowsThrough);
        at = Bytes.putVarint(out, at, backlogBytes);
        at = Bytes.putVarint(out, at, intervalSeconds);
        return Bytes.putVarint(out, at, earlierRows);
    }

    static Report read(byte[] bytes, ByteReader in) {
        return new Report(
                Bytes.getInt(bytes, in.skip(Integer.BYTES)),
                in.readVarint(),
                ClockState.ofCode(in.readByte()),
                Bytes.unzigzag(in.readVarint()),
                in.readVarint(),
                in.readVarint(),
                in.readVarint(),
                in.readVarint(),
                in.readVarint(),
                in.readVarint());
    }
}
