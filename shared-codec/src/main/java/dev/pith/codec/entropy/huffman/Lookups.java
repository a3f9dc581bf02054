package dev.pith.codec.entropy.huffman;

import dev.pith.codec.bits.Bytes;

/**
 * The innermost work of {@link HuffmanDecoder}, which describes the entries. A window is kept rotated so that the index
 * lies at its bottom. A cursor is laid out as the low end of an entry: the place in the output, above the bits used.
 */
final class Lookups {
    /** A window has 57 real bits, which serve seven lookups in a table up to this wide, and five in any. */
    static final int NARROW_BITS = 8;

    static final int SYMBOLS_SHIFT = 16;

    /** Set in a cursor whose stream was held still by an empty entry. */
    static final int STALLED = 1 << 31;

    private Lookups() {}

    static int perWindow(int tableBits) {
        return tableBits <= NARROW_BITS ? 7 : 5;
    }

    /**
     * Uses up a window of each stream, and returns the first cursor above the second.
     *
     * <p>It is written out so as to be too long for the compiler to inline. Within its caller's loop there are too few
     * registers for it, and it takes a quarter longer.
     */
    static long round(
            long[] table, byte[] out, long firstWindow, long secondWindow, int firstCursor, int secondCursor) {
        long windowA = firstWindow;
        long windowB = secondWindow;
        int a = firstCursor;
        int b = secondCursor;
        long entry;
        if (table.length <= 1 << NARROW_BITS) {
            entry = table[(int) windowA & (table.length - 1)];
            windowA = Long.rotateLeft(windowA, (int) entry);
            a = emit(entry, out, a);
            entry = table[(int) windowB & (table.length - 1)];
            windowB = Long.rotateLeft(windowB, (int) entry);
            b = emit(entry, out, b);

            entry = table[(int) windowA & (table.length - 1)];
            windowA = Long.rotateLeft(windowA, (int) entry);
            a = emit(entry, out, a);
            entry = table[(int) windowB & (table.length - 1)];
            windowB = Long.rotateLeft(windowB, (int) entry);
            b = emit(entry, out, b);
        }
        entry = table[(int) windowA & (table.length - 1)];
        windowA = Long.rotateLeft(windowA, (int) entry);
        a = emit(entry, out, a);
        entry = table[(int) windowB & (table.length - 1)];
        windowB = Long.rotateLeft(windowB, (int) entry);
        b = emit(entry, out, b);

        entry = table[(int) windowA & (table.length - 1)];
        windowA = Long.rotateLeft(windowA, (int) entry);
        a = emit(entry, out, a);
        entry = table[(int) windowB & (table.length - 1)];
        windowB = Long.rotateLeft(windowB, (int) entry);
        b = emit(entry, out, b);

        entry = table[(int) windowA & (table.length - 1)];
        windowA = Long.rotateLeft(windowA, (int) entry);
        a = emit(entry, out, a);
        entry = table[(int) windowB & (table.length - 1)];
        windowB = Long.rotateLeft(windowB, (int) entry);
        b = emit(entry, out, b);

        entry = table[(int) windowA & (table.length - 1)];
        windowA = Long.rotateLeft(windowA, (int) entry);
        a = emit(entry, out, a);
        entry = table[(int) windowB & (table.length - 1)];
        windowB = Long.rotateLeft(windowB, (int) entry);
        b = emit(entry, out, b);

        entry = table[(int) windowA & (table.length - 1)];
        a = emit(entry, out, a);
        a |= ((char) entry - 1) & STALLED;
        entry = table[(int) windowB & (table.length - 1)];
        b = emit(entry, out, b);
        b |= ((char) entry - 1) & STALLED;
        return (long) a << Integer.SIZE | Integer.toUnsignedLong(b);
    }

    static int emit(long entry, byte[] out, int cursor) {
        Bytes.putLong(out, cursor >>> Byte.SIZE, entry >>> SYMBOLS_SHIFT);
        return cursor + (char) entry;
    }
}
