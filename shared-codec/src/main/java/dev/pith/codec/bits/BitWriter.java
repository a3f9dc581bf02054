package dev.pith.codec.bits;

/** Packs bits, high bit first. It stores whole words, so the array needs 8 bytes beyond the last bit. */
public final class BitWriter implements FieldCoder {

    /** The most bits that one {@link #write} takes: a word, less the up to 7 bits that wait for their byte. */
    public static final int MAX_BITS = 56;

    /** An entry that has no field, at which {@link #writeCodes} stops. Its count is too large for a word. */
    public static final long NO_CODE = MAX_BITS + 1;

    private byte[] bytes = {};
    private int start;
    // Invariant: the low pendingBits (under 8) bits of pending are those of the unfinished byte at position.
    private int position;
    private long pending;
    private int pendingBits;

    public void wrap(byte[] target, int offset) {
        bytes = target;
        start = offset;
        position = offset;
        pendingBits = 0;
    }

    /** The bits written since {@link #wrap}. */
    public int bitCount() {
        return (position - start) * Byte.SIZE + pendingBits;
    }

    /** The offset after the last byte that holds a bit. Zeros fill that byte. */
    public int end() {
        return position + (pendingBits + 7) / Byte.SIZE;
    }

    /** Writes a value that fits in {@code count} bits, 0 to {@link #MAX_BITS}. */
    public void write(long value, int count) {
        pending = (pending << count) | value;
        int held = pendingBits + count;
        Bytes.putLongBigEndian(bytes, position, pending << -held);
        position += held >>> 3;
        pendingBits = held & 7;
    }

    @Override
    public long bits(long value, int count) {
        if (count <= MAX_BITS) {
            long field = value & ~(-1L << count);
            write(field, count);
            return field;
        }
        long field = value & (-1L >>> -count);
        write(field >>> Integer.SIZE, count - Integer.SIZE);
        write(field & 0xFFFF_FFFFL, Integer.SIZE);
        return field;
    }

    /** Writes a positive number in Elias's gamma code: its bits, after one zero fewer than there are of them. */
    public void writeGamma(int value) {
        write(value, gammaBits(value));
    }

    public static int gammaBits(int value) {
        return 2 * Bytes.bitLength(value) - 1;
    }

    /** Writes any unsigned number: its bit length plus one in the gamma code, then the bits under its top one. */
    @Override
    public long number(long value) {
        int length = Bytes.bitLength(value);
        writeGamma(length + 1);
        bits(value, Math.max(0, length - 1));
        return value;
    }

    public static int numberBits(long value) {
        int length = Bytes.bitLength(value);
        return gammaBits(length + 1) + Math.max(0, length - 1);
    }

    /** Writes each value less {@code least}, which fits in {@code width} bits. */
    public void writeAll(long[] values, int count, long least, int width) {
        int i = 0;
        if (width <= MAX_BITS / 4) {
            // Taking the least from each of four fields is one subtraction from the word that joins them.
            long leasts = least * (1L + (1L << width)) * (1L + (1L << (2 * width)));
            for (; i < count - 3; i += 4) {
                long joined = (values[i] << width) + values[i + 1];
                joined = (joined << width) + values[i + 2];
                joined = (joined << width) + values[i + 3];
                write(joined - leasts, 4 * width);
            }
        } else if (width <= MAX_BITS / 2) {
            for (; i < count - 1; i += 2) {
                write((values[i] - least) << width | (values[i + 1] - least), 2 * width);
            }
        }
        for (; i < count; i++) {
            bits(values[i] - least, width);
        }
    }

    /** Takes back all that was written since {@link #bitCount} was {@code at}. */
    public void rewind(int at) {
        position = start + (at >>> 3);
        pendingBits = at & 7;
        pending = (bytes[position] & 0xFFL) >>> (Byte.SIZE - pendingBits);
    }

    /**
     * Writes the entry of each symbol in {@code [from, to)}. An entry is a field of up to 11 bits at the top of a word, and
     * their count at its bottom.
     *
     * <p>Eight are joined, from the last to the first. A shift reads only the low bits of its count, so shifting by an
     * entry makes room for its field. What the counts leave in the joined word lies under the fields, and is shifted out.
     * The form of this loop decides whether the compiler has registers enough for it, so time any change.
     *
     * @return false if it has stopped at {@link #NO_CODE}
     */
    public boolean writeCodes(byte[] symbols, int from, int to, long[] entries) {
        int i = from;
        for (; i < to - 7; i += 8) {
            long eight = Bytes.getLong(symbols, i);
            long joined = 0;
            int count = 0;
            for (int shift = 56; shift >= 0; shift -= Byte.SIZE) {
                long entry = entries[(int) (eight >>> shift) & 0xFF];
                joined = joined >>> entry | entry;
                count += (int) entry;
            }
            if (count <= MAX_BITS) {
                write(joined >>> -count, count);
            } else if (!writeSingly(symbols, i, i + 8, entries)) {
                return false;
            }
        }
        return writeSingly(symbols, i, to, entries);
    }

    /** The same for the first {@code to} of some wider keys, which all have entries. */
    public void writeCodes(char[] keys, int to, long[] entries) {
        int i = 0;
        for (; i < to - 7; i += 8) {
            long joined = 0;
            int count = 0;
            for (int key = 7; key >= 0; key--) {
                long entry = entries[keys[i + key]];
                joined = joined >>> entry | entry;
                count += (int) entry;
            }
            if (count <= MAX_BITS) {
                write(joined >>> -count, count);
            } else {
                writeSingly(keys, i, i + 8, entries);
            }
        }
        writeSingly(keys, i, to, entries);
    }

    private void writeSingly(char[] keys, int from, int to, long[] entries) {
        for (int i = from; i < to; i++) {
            write(entries[keys[i]] >>> -entries[keys[i]], (int) entries[keys[i]]);
        }
    }

    private boolean writeSingly(byte[] symbols, int from, int to, long[] entries) {
        for (int i = from; i < to; i++) {
            long entry = entries[symbols[i] & 0xFF];
            if (entry == NO_CODE) {
                return false;
            }
            write(entry >>> -entry, (int) entry);
        }
        return true;
    }

    /** Fills in a field of {@code count} bits that was written as zeros when {@link #bitCount} was {@code at}. */
    public void patch(int at, int count, int value) {
        int index = start + (at >>> 3);
        Bytes.putLongBigEndian(
                bytes, index, Bytes.getLongBigEndian(bytes, index) | (long) value << (Long.SIZE - count - (at & 7)));
        rewind(bitCount());
    }
}
