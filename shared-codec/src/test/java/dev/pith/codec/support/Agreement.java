package dev.pith.codec.support;

import dev.pith.codec.frame.FrameDecoder;
import dev.pith.codec.frame.FrameException;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.reference.ReferenceDecoder;
import dev.pith.codec.reference.Refused;
import java.util.List;
import java.util.Objects;

/** Runs the library's decoder beside the reference. */
public final class Agreement {
    private Agreement() {}

    /** Returns how many frames both decode before both refuse one, and throws if they differ in any way. */
    public static int check(List<byte[]> frames) {
        FrameDecoder fast = new FrameDecoder(Recording.STREAM_ID);
        ReferenceDecoder plain = new ReferenceDecoder(Recording.STREAM_ID);
        Rows rows = new Rows();
        for (int number = 0; number < frames.size(); number++) {
            byte[] frame = frames.get(number);
            List<List<Long>> got = null;
            List<List<Long>> expected = null;
            String refusals = "";
            try {
                fast.decode(frame, 0, frame.length, rows);
                got = Recording.rowsOf(rows);
            } catch (FrameException e) {
                refusals += " The library: " + e.getMessage();
            }
            try {
                expected = plain.decode(frame);
            } catch (Refused e) {
                refusals += " The reference: " + e.getMessage();
            }
            if (!Objects.equals(expected, got)) {
                throw new AssertionError("The decoders differ on frame " + number + "." + refusals);
            }
            if (got == null) {
                return number;
            }
        }
        return frames.size();
    }
}
