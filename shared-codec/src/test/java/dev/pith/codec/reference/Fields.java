package dev.pith.codec.reference;

/** The plain fields that each body defines, and the format's conventions. */
abstract class Fields {
    static final long NAN = 0x7FF8_0000_0000_0000L;

    abstract long bits(int count);

    abstract long number();

    final boolean flag() {
        return bits(1) == 1;
    }

    final long numberOfLength(long length) {
        return length == 0 ? 0 : (1L << (length - 1)) + bits((int) length - 1);
    }

    static int len(long x) {
        return 64 - Long.numberOfLeadingZeros(x);
    }

    static long clamp(long x, long low, long high) {
        return Math.max(low, Math.min(high, x));
    }

    static long unzig(long u) {
        return (u & 1) == 0 ? u >>> 1 : ~(u >>> 1);
    }

    static long ordered(long x) {
        return x < 0 ? x ^ Long.MAX_VALUE : x;
    }

    static long moved(long cell, long ulps) {
        return ordered(ordered(cell) + ulps);
    }

    static long lg(long x) {
        int length = len(x + 1);
        return 16L * (length - 1) + (((x + 1) << (64 - length) >>> 59) & 15);
    }
}
