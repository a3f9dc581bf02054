package dev.pith.bench.suite;

/** An inner loop with its tables built for one channel. It codes one block of that channel's symbols at a time. */
interface BlockCoder {
    /** Writes to the start of {@code out}, and returns the length. */
    int encode(byte[] symbols, byte[] out);

    /** Reads {@code [offset, end)} into the start of {@code symbols}, which has room to spare. */
    void decode(byte[] in, int offset, int end, byte[] symbols, int count);
}
