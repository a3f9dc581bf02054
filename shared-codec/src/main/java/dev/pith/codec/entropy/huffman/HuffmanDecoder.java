package dev.pith.codec.entropy.huffman;

import static dev.pith.codec.entropy.huffman.Lookups.STALLED;
import static dev.pith.codec.entropy.huffman.Lookups.SYMBOLS_SHIFT;

import dev.pith.codec.bits.BitReader;
import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.MalformedException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads what {@link HuffmanEncoder} wrote, through a table that yields up to six symbols a lookup. Reusable.
 *
 * <p>The plain way to decode, {@link HuffmanCode#match}, tries one length after another. A table does that ahead of
 * time for every string of w bits. Residuals of sensors have short codewords, so an entry holds all that end within
 * those bits. For the code drawn in {@link HuffmanCode}, and a width of 3:
 *
 * <pre>
 *  next bits  000    001  010  011  100  101  110  111
 *  symbols    2 2 2  2 2  2 0  2    0 2  0    1    3
 *  bits used  3      2    3    1    3    2    3    3
 * </pre>
 *
 * <p>An entry is one word:
 *
 * <pre>
 *  63                                 16 15       8 7         0
 * +-------------------------------------+----------+-----------+
 * | sixth | ...       | second | first  | symbols  | bits used |
 * +-------------------------------------+----------+-----------+
 * </pre>
 *
 * <p>The bits used lie lowest because a rotation reads only the low six bits of its count, so rotating by the entry
 * needs no mask. The symbols lie in the order of a little-endian store, so all are written at once, and the next store
 * overwrites the bytes beyond them. No field can overflow into its neighbour, so adding two entries joins them. An
 * entry is 0 where the first codeword is longer than the table is wide: it yields nothing and uses nothing.
 *
 * <p>Each lookup waits for the one before. The two halves of a sequence are therefore decoded in step, so that the
 * processor overlaps their chains.
 */
public final class HuffmanDecoder {
    /** More than a round of lookups can yield, with a last store that is a word wide. */
    private static final int ROUND_BYTES = 64;
    /** The room that the output needs beyond its last symbol, as each half may run on for a round. */
    public static final int SLACK_BYTES = 2 * ROUND_BYTES;

    public static final int MAX_TABLE_BITS = HuffmanCode.MAX_LENGTH;

    private static final int MAX_PER_ENTRY = 6;
    private static final int ONE_SYMBOL = 1 << Byte.SIZE;
    private static final long COUNTS_MASK = (1 << SYMBOLS_SHIFT) - 1;

    private static final int USES_TO_KEEP = 256;
    private static final int KEPT_TABLES = 64;
    private static final int KEPT_BITS = Lookups.NARROW_BITS;

    /** No table lacks more entries than there are symbols, since the code is complete. */
    private static final long[] EMPTY = new long[HuffmanCode.MAX_SYMBOLS];

    /** A table for each width. One is built from those that are narrower. */
    private final long[][] tables = new long[MAX_TABLE_BITS + 1][];

    /** The same with the place of the first symbol left free. */
    private final long[][] rests = new long[MAX_TABLE_BITS][];

    /** For each codeword in order, the entry that yields it alone. */
    private final long[] heads = new long[HuffmanCode.MAX_SYMBOLS];

    /** Tables of the usual width stay, since the next frame often uses a channel's code again. */
    private final long[][] kept = new long[KEPT_TABLES][1 << KEPT_BITS];

    private final @Nullable HuffmanCode[] keptCodes = new HuffmanCode[KEPT_TABLES];
    private int nextKept;

    private HuffmanCode code = new HuffmanCode();
    private long[] table = {};
    private int tableBits;

    /** The lookups of a round, which one window serves. */
    private int lookups;

    // Invariant: bitA and bitB are at the starts of the codewords of out[a] and out[b].
    private int bitA;
    private int bitB;
    private int a;
    private int b;

    public HuffmanDecoder() {
        Arrays.setAll(tables, width -> new long[1 << width]);
        Arrays.setAll(rests, width -> new long[1 << width]);
    }

    /** The width for so many symbols. A table pays for its building only if each entry is used several times. */
    public static int tableBitsFor(int count) {
        return Math.max(1, Math.min(MAX_TABLE_BITS, Bytes.bitLength(count) - 2));
    }

    /** The same for so many more of a code. Short sequences add up, since a table that is kept serves them all. */
    public static int tableBitsFor(HuffmanCode code, int count) {
        code.uses = Math.min(code.uses + count, USES_TO_KEEP);
        return Math.max(tableBitsFor(count), code.uses == USES_TO_KEEP ? KEPT_BITS : 0);
    }

    /** Builds the table for a code, which must stay as it is while in use. The width changes only the speed. */
    public void load(HuffmanCode newCode, int bits) {
        code = newCode;
        tableBits = bits;
        int shortest = newCode.length(newCode.symbolAt(0));
        lookups = Lookups.perWindow(bits);
        table = tables[bits];
        if (bits == KEPT_BITS) {
            boolean isKept = keptCodes[newCode.keptAt] == newCode;
            if (!isKept) {
                newCode.keptAt = nextKept;
                HuffmanCode ousted = keptCodes[nextKept];
                if (ousted != null) {
                    ousted.uses = 0;
                }
                keptCodes[nextKept] = newCode;
                nextKept = (nextKept + 1) % KEPT_TABLES;
            }
            table = kept[newCode.keptAt];
            if (isKept && newCode.builtFor == table) {
                return;
            }
            newCode.builtFor = table;
        }
        for (int rank = 0, fitting = newCode.countUpTo(bits); rank < fitting; rank++) {
            int symbol = newCode.symbolAt(rank);
            heads[rank] = ((long) symbol << SYMBOLS_SHIFT) | ONE_SYMBOL | newCode.length(symbol);
        }
        // What follows a codeword is looked up in a table narrower by its length, so those within the shortest
        // codeword of the full width are never needed.
        for (int width = 1; width <= bits - shortest; width++) {
            build(width, rests[width]);
            makeRoom(rests[width], width >= MAX_PER_ENTRY * shortest);
        }
        build(bits, table);
    }

    /** Reads {@code count} symbols into the start of {@code out}. */
    public void decode(BitReader in, byte[] out, int count) {
        if (count < HuffmanEncoder.MIN_SPLIT) {
            in.seek(finish(in, in.position(), out, 0, count));
            return;
        }
        int half = count / 2;
        int firstBits = (int) in.read(HuffmanEncoder.overheadBits(count));
        int middle = in.position() + firstBits;
        bitA = in.position();
        bitB = middle;
        a = 0;
        // The second half is kept out of reach of the first until that is done.
        b = half + ROUND_BYTES;
        decodeRounds(in, out, half, count + ROUND_BYTES);
        in.seek(finish(in, bitB, out, b, count + ROUND_BYTES));
        int endOfA = finish(in, bitA, out, a, half);
        System.arraycopy(out, half + ROUND_BYTES, out, half, count - half);
        if (endOfA != middle) {
            throw new MalformedException("a stream of codewords does not have its stated length");
        }
    }

    /** Goes on until a half has reached its end or passed it, since nothing within a round looks for that. */
    private void decodeRounds(BitReader in, byte[] out, int endA, int endB) {
        long[] table = this.table;
        int lastBit = in.lastWholeWindow();
        while (a < endA && b < endB && Math.max(bitA, bitB) <= lastBit) {
            long windowA = in.rotatedWindow(bitA, tableBits);
            long windowB = in.rotatedWindow(bitB, tableBits);
            long cursors = Lookups.round(table, out, windowA, windowB, a << Byte.SIZE, b << Byte.SIZE);
            int cursorA = (int) (cursors >>> Integer.SIZE);
            int cursorB = (int) cursors;
            a = (cursorA & ~STALLED) >>> Byte.SIZE;
            b = (cursorB & ~STALLED) >>> Byte.SIZE;
            bitA += cursorA & 0xFF;
            bitB += cursorB & 0xFF;
            if ((cursorA & STALLED) != 0) {
                bitA = decodeLong(in, bitA, out, a++);
            }
            if ((cursorB & STALLED) != 0) {
                bitB = decodeLong(in, bitB, out, b++);
            }
        }
    }

    /** Decodes one stream up to {@code end}, spoiling up to 7 bytes after it, and returns the bit that it ends at. */
    private int finish(BitReader in, int firstBit, byte[] out, int from, int end) {
        long[] table = this.table;
        int bit = firstBit;
        int at = from;
        while (at < end) {
            long window = Long.rotateLeft(in.window(bit), tableBits);
            int cursor = at << Byte.SIZE;
            long entry = 0;
            for (int left = 1 << lookups; left != 1 && cursor < end << Byte.SIZE; left >>= 1) {
                entry = table[(int) window & (table.length - 1)];
                window = Long.rotateLeft(window, (int) entry);
                cursor = Lookups.emit(entry, out, cursor);
            }
            at = cursor >>> Byte.SIZE;
            bit += cursor & 0xFF;
            if (entry == 0) {
                bit = decodeLong(in, bit, out, at++);
            }
        }
        // The last lookups may have read on into bits that are not this stream's. Give back what they made of them.
        while (at > end) {
            bit -= code.length(out[--at] & 0xFF);
        }
        return bit;
    }

    private int decodeLong(BitReader in, int bit, byte[] out, int at) {
        int symbol = code.match(in.window(bit), tableBits + 1);
        out[at] = (byte) symbol;
        return bit + code.length(symbol);
    }

    /**
     * Fills the table of a width. A codeword of n bits starts 2^(width - n) strings, which in a canonical code directly
     * follow those of the codeword before. What comes after it in them is every string of width - n bits, in order:
     * a whole narrower table. So each entry is one addition, and no bits are decoded to build it.
     */
    private void build(int width, long[] table) {
        int at = 0;
        int rank = 0;
        for (int fitting = code.countUpTo(Math.max(0, width - 2)); rank < fitting; rank++) {
            long head = heads[rank];
            long[] rest = rests[width - (byte) head];
            int from = 0;
            // Four at a time, in a form that the compiler does not unroll further: most of these loops are very short.
            do {
                table[at] = rest[from] + head;
                table[at + 1] = rest[from + 1] + head;
                table[at + 2] = rest[from + 2] + head;
                table[at + 3] = rest[from + 3] + head;
                at += 4;
                from = (from + 4) & (rest.length - 1);
            } while (from != 0);
        }
        for (int fitting = code.countUpTo(width - 1); rank < fitting; rank++) {
            table[at++] = rests[1][0] + heads[rank];
            table[at++] = rests[1][1] + heads[rank];
        }
        int exact = code.countUpTo(width) - rank;
        System.arraycopy(heads, rank, table, at, exact);
        System.arraycopy(EMPTY, 0, table, at + exact, table.length - at - exact);
    }

    /** Moves the symbols of each entry up by one, first dropping the last of any that is full. */
    private void makeRoom(long[] table, boolean mayBeFull) {
        for (int at = 0; mayBeFull && at < table.length; at++) {
            if ((char) table[at] >= MAX_PER_ENTRY * ONE_SYMBOL) {
                table[at] -= ONE_SYMBOL + code.length((int) (table[at] >>> -Byte.SIZE));
            }
        }
        for (int at = 0; at < table.length; at++) {
            table[at] = (table[at] & COUNTS_MASK) | (table[at] & ~COUNTS_MASK) << Byte.SIZE;
        }
    }
}
