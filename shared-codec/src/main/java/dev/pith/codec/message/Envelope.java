package dev.pith.codec.message;

import dev.pith.codec.bits.ByteReader;
import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.MalformedException;
import dev.pith.codec.frame.FrameException;
import dev.pith.codec.frame.FrameException.Fault;
import java.util.Arrays;
import java.util.zip.CRC32C;

/** What messages and acks share: a first byte of version and kind, the run, and a closing CRC-32C of it all. */
final class Envelope {
    static final int VERSION = 1;
    static final int RUN_BYTES = 6;
    static final int HEAD_BYTES = 1 + RUN_BYTES;
    static final int CHECKSUM_BYTES = 4;

    /** Counts stay below this, so that sums of a few of them cannot overflow. */
    private static final long COUNT_LIMIT = 1L << 56;

    /** Reads what lies between the run and the checksum. */
    interface Body<T> {
        T read(int kind, long run, ByteReader in);
    }

    private Envelope() {}

    static void checkRun(long run) {
        if (run < 0 || run > Message.MAX_RUN) {
            throw new IllegalArgumentException("A run is a number of 48 bits, and " + run + " is not");
        }
    }

    static void checkCounts(long... counts) {
        for (long count : counts) {
            if (count < 0 || count >= COUNT_LIMIT) {
                throw new IllegalArgumentException(Long.toUnsignedString(count) + " is too large for a count");
            }
        }
    }

    /** Writes the head and returns the offset after it. */
    static int begin(byte[] out, int kind, long run) {
        Bytes.putLong(out, 0, run << 8 | VERSION << 4 | kind);
        return HEAD_BYTES;
    }

    static byte[] finish(byte[] out, int length) {
        byte[] whole = Arrays.copyOf(out, length + CHECKSUM_BYTES);
        Bytes.putInt(whole, length, checksum(out, length));
        return whole;
    }

    static <T> T open(byte[] bytes, String what, Body<T> body) throws FrameException {
        int end = bytes.length - CHECKSUM_BYTES;
        if (end <= HEAD_BYTES) {
            throw new FrameException(
                    Fault.TRUNCATED, bytes.length, "The " + what + " has only " + bytes.length + " bytes.");
        }
        // Every version ends in this checksum, so foreign bytes are never mistaken for a newer format.
        if (checksum(bytes, end) != Bytes.getInt(bytes, end)) {
            throw new FrameException(
                    Fault.CHECKSUM, end, "The checksum fails, so this is a damaged " + what + " or not one of Pith's.");
        }
        int version = (bytes[0] & 0xFF) >>> 4;
        if (version != VERSION) {
            throw new FrameException(
                    Fault.UNSUPPORTED,
                    0,
                    "The " + what + " has version " + version + ", but this Pith reads only version " + VERSION
                            + ". Upgrade it.");
        }
        ByteReader in = new ByteReader();
        in.wrap(bytes, HEAD_BYTES, end);
        try {
            return body.read(bytes[0] & 0x0F, Bytes.getLong(bytes, 0) >>> 8 & Message.MAX_RUN, in);
        } catch (MalformedException | IllegalArgumentException e) {
            throw new FrameException(
                    Fault.MALFORMED,
                    in.position(),
                    "The " + what + " is malformed: " + e.getMessage() + ". Check the program that wrote it.");
        }
    }

    private static int checksum(byte[] bytes, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }
}
