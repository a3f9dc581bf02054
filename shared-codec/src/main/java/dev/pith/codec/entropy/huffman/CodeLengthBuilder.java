package dev.pith.codec.entropy.huffman;

import dev.pith.codec.bits.Sorting;
import java.util.Arrays;

/** Finds the code lengths that spend the fewest bits on given counts, with no length over a limit. Reusable. */
public final class CodeLengthBuilder {
    private static final int SYMBOL_BITS = 16;

    private final int maxLength;
    private final long[] leaves;
    private final long[] weights;
    private final long[] merged;
    private final int[] depths;
    private final int[] parents;
    private final boolean[][] isLeaf;

    /** For the codes that frames use. */
    public CodeLengthBuilder() {
        this(HuffmanCode.MAX_SYMBOLS, HuffmanCode.MAX_LENGTH);
    }

    /** For up to 65,536 symbols, which codes of {@code maxLength} bits must be able to tell apart. */
    public CodeLengthBuilder(int maxSymbols, int maxLength) {
        if (maxSymbols > 1 << Math.min(maxLength, SYMBOL_BITS)) {
            throw new IllegalArgumentException(maxSymbols + " symbols do not fit in codes of " + maxLength + " bits.");
        }
        this.maxLength = maxLength;
        leaves = new long[maxSymbols + 1];
        weights = new long[2 * maxSymbols];
        merged = new long[2 * maxSymbols];
        depths = new int[2 * maxSymbols];
        parents = new int[2 * maxSymbols];
        isLeaf = new boolean[maxLength][2 * maxSymbols];
    }

    /**
     * Sets the lengths of the first {@code symbolCount} symbols. A symbol that does not occur gets 0, and so does one
     * that is alone, since it needs no bits.
     *
     * @return the bits that the symbols take under these lengths
     */
    public long build(int[] counts, int symbolCount, byte[] lengths) {
        Arrays.fill(lengths, 0, symbolCount, (byte) 0);
        int used = 0;
        // Residuals grow rarer on both sides of a peak, so taking from the lighter end leaves them nearly sorted.
        for (int low = 0, high = symbolCount - 1; low <= high; ) {
            int fromLow = (counts[low] - counts[high]) >>> 31;
            int symbol = high - ((high - low) & -fromLow);
            low += fromLow;
            high -= 1 - fromLow;
            leaves[used] = (long) counts[symbol] << SYMBOL_BITS | (char) ~symbol;
            used += Integer.signum(counts[symbol]);
        }
        if (used < 2) {
            return 0;
        }
        Sorting.sort(leaves, used);
        huffman(used);
        if (depths[0] > maxLength) {
            packageMerge(used);
        }
        long bits = 0;
        for (int leaf = 0; leaf < used; leaf++) {
            lengths[(char) ~leaves[leaf]] = (byte) depths[leaf];
            bits += weight(leaf) * depths[leaf];
        }
        return bits;
    }

    private long weight(int leaf) {
        return leaves[leaf] >>> SYMBOL_BITS;
    }

    /** Huffman's merging, with two queues: merged nodes come into being in order of weight, so need no sorting. */
    private void huffman(int used) {
        leaves[used] = Long.MAX_VALUE;
        int leaf = 0;
        int node = used;
        int root = 2 * used - 2;
        for (int made = used; made <= root; made++) {
            weights[made] = Long.MAX_VALUE;
            long sum = 0;
            for (int child = 0; child < 2; child++) {
                long lightestLeaf = weight(leaf);
                long lightestNode = weights[node];
                int takesNode = (int) ((lightestNode - lightestLeaf) >>> 63);
                sum += lightestLeaf + ((lightestNode - lightestLeaf) & -takesNode);
                parents[leaf + ((node - leaf) & -takesNode)] = made;
                node += takesNode;
                leaf += 1 - takesNode;
            }
            weights[made] = sum;
        }
        depths[root] = 0;
        for (int i = root - 1; i >= 0; i--) {
            depths[i] = depths[parents[i]] + 1;
        }
    }

    /** Larmore and Hirschberg's package-merge, which is optimal under the limit but several times slower. */
    private void packageMerge(int used) {
        int size = 0;
        for (int level = maxLength - 1; level >= 0; level--) {
            int packages = size / 2;
            int leaf = 0;
            int taken = 0;
            for (size = 0; leaf < used || taken < packages; size++) {
                long pair = taken < packages ? weights[2 * taken] + weights[2 * taken + 1] : Long.MAX_VALUE;
                isLeaf[level][size] = leaf < used && weight(leaf) <= pair;
                if (isLeaf[level][size]) {
                    merged[size] = weight(leaf++);
                } else {
                    merged[size] = pair;
                    taken++;
                }
            }
            System.arraycopy(merged, 0, weights, 0, size);
        }
        // A leaf is as deep as the number of levels at which it is among the items chosen.
        Arrays.fill(depths, 0, used, 0);
        int chosen = 2 * used - 2;
        for (int level = 0; level < maxLength; level++) {
            int leaf = 0;
            for (int item = 0; item < chosen; item++) {
                if (isLeaf[level][item]) {
                    depths[leaf++]++;
                }
            }
            chosen = 2 * (chosen - leaf);
        }
    }
}
