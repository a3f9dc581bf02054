package dev.pith.codec.bits;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** A reusable cursor over untrusted bytes. Reading past the end throws {@link MalformedException}. */
public final class ByteReader {
    private byte[] bytes = {};
    private int position;
    private int end;

    public void wrap(byte[] source, int offset, int limit) {
        bytes = source;
        position = offset;
        end = limit;
    }

    public int position() {
        return position;
    }

    public int remaining() {
        return end - position;
    }

    /** Steps over bytes and returns the offset of the first. */
    public int skip(int count) {
        if (count < 0 || count > end - position) {
            throw new MalformedException("a field runs past the end");
        }
        position += count;
        return position - count;
    }

    public int readByte() {
        return bytes[skip(1)] & 0xFF;
    }

    public long readLong() {
        return Bytes.getLong(bytes, skip(Long.BYTES));
    }

    public long readVarint() {
        long value = 0;
        for (int shift = 0; shift < Long.SIZE; shift += 7) {
            int next = readByte();
            if (shift == 63 && next > 1) {
                break;
            }
            value |= (long) (next & 0x7F) << shift;
            if (next < 0x80) {
                return value;
            }
        }
        throw new MalformedException("a varint has more than 64 bits");
    }

    /** Reads a varint that counts {@code what}, of which there may be at most {@code max}. */
    public int readCount(int max, String what) {
        long count = readVarint();
        if (count < 0 || count > max) {
            throw new MalformedException(
                    "it claims " + Long.toUnsignedString(count) + " " + what + ", and the limit is " + max);
        }
        return (int) count;
    }

    /** Reads a varint length and that many bytes of UTF-8. */
    public String readText(int maxBytes) {
        int length = readCount(maxBytes, "bytes of text");
        int start = skip(length);
        String text = new String(bytes, start, length, StandardCharsets.UTF_8);
        byte[] again = text.getBytes(StandardCharsets.UTF_8);
        if (!Arrays.equals(again, 0, again.length, bytes, start, start + length)) {
            throw new MalformedException("a text is not UTF-8");
        }
        return text;
    }
}
