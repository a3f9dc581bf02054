package dev.pith.codec.bits;

/**
 * Reads what {@link BitWriter} wrote. Reading past the end is harmless and gives meaningless bits, so that loops need
 * not look out for it: {@link #checkWithinEnd} afterwards tells.
 */
public final class BitReader implements FieldCoder {
    private byte[] bytes = {};
    private int start;
    private int lengthBits;
    private int position;

    /** Reads {@code [offset, end)}, which is under 128 MiB long. */
    public void wrap(byte[] source, int offset, int end) {
        bytes = source;
        start = offset;
        lengthBits = (end - offset) * Byte.SIZE;
        position = 0;
    }

    /** The bits read since {@link #wrap}. */
    public int position() {
        return position;
    }

    public void seek(int bit) {
        position = bit;
    }

    public int remainingBits() {
        return lengthBits - position;
    }

    public void checkWithinEnd() {
        if (position > lengthBits) {
            throw new MalformedException("its bits run out");
        }
    }

    /** Refuses anything after the last bit read but the zeros that fill its byte. */
    public void checkAtEnd() {
        if (remainingBits() >= Byte.SIZE || read(remainingBits()) != 0) {
            throw new MalformedException("bits follow its last value");
        }
    }

    /** The bits from a position on, from the top of a word. At least 57 of them are real. */
    public long window(int bit) {
        int index = start + (bit >>> 3);
        return (index <= bytes.length - Long.BYTES ? Bytes.getLongBigEndian(bytes, index) : lastBytes(index))
                << (bit & 7);
    }

    /** A window rotated to the left by up to 57, from a bit that is not past {@link #lastWholeWindow}. */
    public long rotatedWindow(int bit, int distance) {
        return Long.rotateLeft(Bytes.getLongBigEndian(bytes, start + (bit >>> 3)), (bit & 7) + distance);
    }

    /** The last bit that lies in the first byte of a word within the array. It is negative if there is none. */
    public int lastWholeWindow() {
        return Math.min(bytes.length - start - Long.BYTES, lengthBits >>> 3) * Byte.SIZE + 7;
    }

    // A loop that is short of registers reads the array itself, and counts bits from the array's start.

    public byte[] bytes() {
        return bytes;
    }

    public long bitOfArray() {
        return (long) start * Byte.SIZE + position;
    }

    public void seekInArray(long bit) {
        position = (int) (bit - (long) start * Byte.SIZE);
    }

    /** How many windows surely lie within the array, if each starts up to 56 bits after the one before. */
    public int wholeWindows() {
        return Math.max(0, (bytes.length - start - (position >>> 3) - 1) / 7);
    }

    public static long window(byte[] bytes, long bit) {
        return Bytes.getLongBigEndian(bytes, (int) (bit >>> 3)) << ((int) bit & 7);
    }

    /** The top {@code count} bits of a window, 0 to 57. */
    public static long top(long window, int count) {
        return window >>> 1 >>> ~count;
    }

    /** Reads 0 to {@link BitWriter#MAX_BITS} bits. */
    public long read(int count) {
        long value = top(window(position), count);
        position += count;
        return value;
    }

    @Override
    public long bits(long ignored, int count) {
        return count <= BitWriter.MAX_BITS
                ? read(count)
                : read(count - Integer.SIZE) << Integer.SIZE | read(Integer.SIZE);
    }

    /** Reads what {@link BitWriter#writeAll} wrote, as many values from each window as it holds. */
    public void readAll(long[] values, int count, long least, int width) {
        long mask = ~(-1L << width);
        int bit = position;
        int i = 0;
        if (width <= BitWriter.MAX_BITS / 4) {
            for (; i < count - 3; i += 4, bit += 4 * width) {
                long window = Long.rotateLeft(window(bit), width);
                values[i] = least + (window & mask);
                window = Long.rotateLeft(window, width);
                values[i + 1] = least + (window & mask);
                window = Long.rotateLeft(window, width);
                values[i + 2] = least + (window & mask);
                values[i + 3] = least + (Long.rotateLeft(window, width) & mask);
            }
        } else if (width <= BitWriter.MAX_BITS / 2) {
            for (; i < count - 1; i += 2, bit += 2 * width) {
                long window = Long.rotateLeft(window(bit), width);
                values[i] = least + (window & mask);
                values[i + 1] = least + (Long.rotateLeft(window, width) & mask);
            }
        }
        position = bit;
        for (; i < count; i++) {
            values[i] = least + bits(0, width);
        }
    }

    /** Reads a gamma code, whose value must be at most {@code max}. */
    public int readGamma(int max) {
        int zeros = Long.numberOfLeadingZeros(window(position));
        long value = zeros < BitWriter.MAX_BITS / 2 ? read(2 * zeros + 1) : Long.MAX_VALUE;
        if (value > max) {
            throw new MalformedException("a count is over its limit of " + max);
        }
        return (int) value;
    }

    @Override
    public long number(long ignored) {
        int length = readGamma(Long.SIZE + 1) - 1;
        return length == 0 ? 0 : 1L << (length - 1) | bits(0, length - 1);
    }

    private long lastBytes(int index) {
        long word = 0;
        for (int i = index; i < bytes.length; i++) {
            word |= (bytes[i] & 0xFFL) << (56 - Byte.SIZE * (i - index));
        }
        return word;
    }
}
