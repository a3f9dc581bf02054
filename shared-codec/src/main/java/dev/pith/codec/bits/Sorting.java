package dev.pith.codec.bits;

/** Sorts short arrays in place. {@code Arrays.sort} will not do: it allocates when it meets a long ascending run. */
public final class Sorting {
    private static final int[] SHELL_GAPS = {57, 23, 10, 4, 1};

    private Sorting() {}

    public static void sort(long[] values, int count) {
        for (int gap : SHELL_GAPS) {
            if (gap > 1 && gap * 6 > count) {
                continue;
            }
            for (int i = gap; i < count; i++) {
                long value = values[i];
                int at = i;
                for (; at >= gap && values[at - gap] > value; at -= gap) {
                    values[at] = values[at - gap];
                }
                values[at] = value;
            }
        }
    }
}
