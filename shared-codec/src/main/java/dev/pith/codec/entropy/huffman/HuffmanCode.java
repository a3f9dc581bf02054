package dev.pith.codec.entropy.huffman;

import dev.pith.codec.bits.MalformedException;
import dev.pith.codec.bits.Snapshot;
import org.jspecify.annotations.Nullable;

/**
 * A canonical Huffman code: shorter codewords come first, and those of one length count up in the order of their
 * symbols, so the lengths alone define it, and only they are sent. Reusable.
 *
 * <pre>
 *  symbol  length  codeword   as a part of all strings of 3 bits
 *    2       1       0        000 001 010 011
 *    0       2       10                       100 101
 *    1       3       110                              110
 *    3       3       111                                  111
 * </pre>
 *
 * <p>To get the next codeword, add 1, and append a 0 for each bit that it is longer. Invariant: the code is empty or
 * complete, which is to say that its parts fill the row exactly, or that Kraft's sum of 2<sup>-length</sup> is 1. So
 * any bits start with exactly one codeword, and no decoder has to check for bits that mean nothing.
 */
public final class HuffmanCode {
    public static final int MAX_SYMBOLS = 256;

    /** Five codewords fit in one read of 57 bits, and a table of 2^11 words, 16 KiB, in a small core's first cache. */
    static final int MAX_LENGTH = 11;

    /** The sum over a complete code of 2<sup>MAX_LENGTH - length</sup>. */
    public static final int KRAFT_TOTAL = 1 << MAX_LENGTH;

    // Copying these is quicker than Arrays.fill, which goes one by one through a short array.
    static final byte[] NO_LENGTHS = new byte[MAX_SYMBOLS];
    private static final short[] NO_ENDS = new short[MAX_LENGTH + 1];

    private final byte[] lengths = new byte[MAX_SYMBOLS];
    private final byte[] inCodeOrder = new byte[MAX_SYMBOLS];

    /** For each length, where its symbols end in {@link #inCodeOrder}. */
    private final short[] ends = new short[MAX_LENGTH + 1];

    /** For each length, where its codewords end in the row, out of {@link #KRAFT_TOTAL}. */
    private final short[] limits = new short[MAX_LENGTH + 1];

    private int symbolCount;

    // A decoder's notes: which of its kept tables this code had, and since the code last changed, how many symbols it
    // has read with it and which table it filled.
    int keptAt;
    int uses;
    long @Nullable [] builtFor;

    public boolean isEmpty() {
        return symbolCount == 0;
    }

    /** One more than the last symbol that has a codeword. */
    public int symbolCount() {
        return symbolCount;
    }

    public void clear() {
        System.arraycopy(NO_LENGTHS, 0, lengths, 0, symbolCount);
        symbolCount = 0;
        builtFor = null;
        uses = 0;
    }

    /** Takes the lengths of the first {@code count} symbols, 0 for those without a codeword, if Kraft's sum is 1. */
    public void assign(byte[] newLengths, int count) {
        clear();
        System.arraycopy(NO_ENDS, 0, ends, 0, ends.length);
        // Absent symbols are counted too, under 0, since a branch on them would often be mispredicted.
        for (int symbol = 0; symbol < count; symbol++) {
            int length = newLengths[symbol];
            if (length < 0 || length > MAX_LENGTH) {
                throw new MalformedException("a code length is outside 1 to " + MAX_LENGTH);
            }
            ends[length]++;
        }
        // Each entry first says where its length starts, and gets to its end as the symbols are placed.
        int kraft = 0;
        for (int length = 1, placed = 0; length <= MAX_LENGTH; length++) {
            int ofThisLength = ends[length];
            ends[length] = (short) placed;
            placed += ofThisLength;
            kraft += ofThisLength << (MAX_LENGTH - length);
            limits[length] = (short) kraft;
        }
        if (kraft != KRAFT_TOTAL) {
            throw new MalformedException("a table of code lengths has the Kraft sum " + kraft + "/" + KRAFT_TOTAL);
        }
        ends[0] = (short) (count - ends[0]);
        for (int symbol = 0; symbol < count; symbol++) {
            inCodeOrder[ends[newLengths[symbol]]++] = (byte) symbol;
        }
        ends[0] = 0;
        System.arraycopy(newLengths, 0, lengths, 0, count);
        symbolCount = count;
    }

    public void transfer(Snapshot snapshot) {
        int count = snapshot.of(symbolCount);
        if (!snapshot.isSaving()) {
            clear();
        }
        for (int symbol = 0; symbol < count; symbol++) {
            lengths[symbol] = (byte) snapshot.of(lengths[symbol]);
        }
        if (count > symbolCount) {
            assign(lengths, count);
        }
    }

    /** The length of a symbol's codeword, or 0 if it has none. */
    public int length(int symbol) {
        return lengths[symbol];
    }

    /** The part of {@link #KRAFT_TOTAL} that the symbols from this one on have, which is about their share of uses. */
    public int shareFrom(int first) {
        int share = 0;
        for (int symbol = first; symbol < symbolCount; symbol++) {
            share += (KRAFT_TOTAL >> lengths[symbol]) & (KRAFT_TOTAL - 1);
        }
        return share;
    }

    /** The bits that symbols with these counts would take, or -1 if one of them has no codeword. */
    public long cost(int[] counts, int count) {
        long bits = 0;
        for (int symbol = 0; symbol < count; symbol++) {
            if (lengths[symbol] == 0 && counts[symbol] != 0) {
                return -1;
            }
            bits += (long) lengths[symbol] * counts[symbol];
        }
        return bits;
    }

    /** Sets the entry of each symbol that has a codeword to that codeword, at the top of the word, plus its length. */
    void codewords(long[] entries) {
        // At the top of a word, the next codeword is this one plus its last bit, however much longer it is.
        long codeword = 0;
        for (int rank = 0, count = ends[MAX_LENGTH]; rank < count; rank++) {
            int symbol = symbolAt(rank);
            int length = lengths[symbol];
            entries[symbol] = codeword | length;
            codeword += 1L << -length;
        }
    }

    /** The symbol whose codeword starts at the top of the window and has at least so many bits, found without a table. */
    int match(long window, int minLength) {
        // As a part of the row, the codewords of each length end where those of the next begin.
        int point = (int) (window >>> -MAX_LENGTH);
        int length = minLength;
        for (int shorter = minLength; shorter < MAX_LENGTH; shorter++) {
            length += (limits[shorter] - 1 - point) >>> 31;
        }
        return symbolAt(ends[length] - 1 - ((limits[length] - 1 - point) >> (MAX_LENGTH - length)));
    }

    /** How many symbols have a codeword of at most this length. */
    int countUpTo(int length) {
        return ends[length];
    }

    /** The symbol with the given place in the order of codewords. */
    int symbolAt(int rank) {
        return inCodeOrder[rank] & 0xFF;
    }
}
