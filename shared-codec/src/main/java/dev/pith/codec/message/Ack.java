package dev.pith.codec.message;

import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.MalformedException;
import dev.pith.codec.frame.FrameException;

/**
 * A gateway's answer, sent only after it has committed.
 *
 * @param run the run that this is about
 * @param verdict what the agent should do
 * @param next every frame before this place in the run is stored, or is recorded as lost
 * @param revision the highest {@link Report#revision} that is stored
 * @param epochSeconds the gateway's clock, against which the agent checks its own
 */
public record Ack(long run, Verdict verdict, long next, long revision, long epochSeconds) {
    /** What the agent should do. After a refusal it keeps its frames and tries again later. */
    public enum Verdict {
        /** Go on. */
        STORED(8),
        /** Frames did not arrive: send again from {@code next}. */
        RESEND(9),
        /** Refused, since the gateway has as many devices as it allows. */
        TOO_MANY_DEVICES(10),
        /** Refused, since this device has as many streams as the gateway allows. */
        TOO_MANY_STREAMS(11),
        /** Refused, since frame {@code next} is in a newer format than the gateway reads. */
        NEWER_FORMAT(12);

        private final int kind;

        Verdict(int kind) {
            this.kind = kind;
        }

        private static Verdict of(int kind) {
            for (Verdict verdict : values()) {
                if (verdict.kind == kind) {
                    return verdict;
                }
            }
            throw new MalformedException("no ack is of kind " + kind);
        }
    }

    public Ack {
        Envelope.checkRun(run);
        Envelope.checkCounts(next, revision, epochSeconds);
    }

    public byte[] toBytes() {
        byte[] out = new byte[Envelope.HEAD_BYTES + 3 * Bytes.MAX_VARINT_BYTES];
        int at = Bytes.putVarint(out, Envelope.begin(out, verdict.kind, run), next);
        at = Bytes.putVarint(out, at, revision);
        return Envelope.finish(out, Bytes.putVarint(out, at, epochSeconds));
    }

    /** Checks and reads an ack. Bytes after the known fields are left for later releases, and ignored. */
    public static Ack parse(byte[] bytes) throws FrameException {
        return Envelope.open(
                bytes,
                "ack",
                (kind, run, in) -> new Ack(run, Verdict.of(kind), in.readVarint(), in.readVarint(), in.readVarint()));
    }
}
