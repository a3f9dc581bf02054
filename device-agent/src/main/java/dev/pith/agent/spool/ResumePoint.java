package dev.pith.agent.spool;

import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.ValueType;

/**
 * How far a source that can be read again, such as a file, has been recorded.
 *
 * @param rows how many of its rows
 * @param digest a hash of those rows, which tells another file of the same name from this one
 */
public record ResumePoint(long rows, long digest) {
    public static final ResumePoint START = new ResumePoint(0, 0);

    /** The point after rows {@code from} (inclusive) to {@code to} (exclusive), however the source is cut in batches. */
    public ResumePoint plus(Rows batch, int from, int to) {
        // Each cell is hashed with its place and the hashes are added, so columns can be walked one at a time.
        long sum = digest;
        for (int row = from; row < to; row++) {
            sum += mix(batch.time(row), rows + row - from, -1);
        }
        for (int channel = 0; channel < batch.schema().channels().size(); channel++) {
            boolean isDouble = batch.schema().channels().get(channel).type() == ValueType.DOUBLE;
            for (int row = from; row < to; row++) {
                if (!batch.isMissing(row, channel)) {
                    sum += mix(bits(batch, row, channel, isDouble), rows + row - from, channel);
                }
            }
        }
        return new ResumePoint(rows + to - from, sum);
    }

    /** Equal numbers give equal bits, since a column of integers turns to doubles when its file gains a fraction. */
    private static long bits(Rows batch, int row, int channel, boolean isDouble) {
        return Double.doubleToRawLongBits(
                isDouble ? batch.getDouble(row, channel) : (double) batch.getLong(row, channel));
    }

    private static long mix(long value, long row, int channel) {
        long hash = (value ^ value >>> 32) + (row * 1024 + channel) * 0x9E3779B97F4A7C15L;
        hash = (hash ^ hash >>> 29) * 0xBF58476D1CE4E5B9L;
        return hash ^ hash >>> 32;
    }
}
