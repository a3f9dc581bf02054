package dev.pith.codec.model;

final class Stretch {
    static final int MAX_ROWS = 256;

    final long[] cells = new long[MAX_ROWS];
    final boolean[] missing = new boolean[MAX_ROWS];
    long[] indexes = cells;
    int size;
    int missingCount;
    boolean constant;
    boolean exact;

    final Trace[] traces = new Trace[32];
    final Trace none = new Trace();

    Stretch() {
        for (int i = 0; i < 32; i++) traces[i] = new Trace();
    }

    static final class Trace {
        final long[] levels = new long[MAX_ROWS];
        final byte[] events = new byte[MAX_ROWS];
    }
}
