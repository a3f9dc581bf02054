package dev.pith.bench.result;

import java.util.Map;

/**
 * One task over all the files.
 *
 * @param unit what the items are: values, symbols, tables or frames
 * @param perSecond its speed in items
 * @param bitsPerItem for each file the coded size; empty if the task codes nothing
 * @param allocatedBytesPerOperation what JMH's GC profiler counted for each frame or block, less JMH's own
 */
public record Measurement(
        String unit, Estimate perSecond, Map<String, Double> bitsPerItem, long allocatedBytesPerOperation) {
    /** The geometric mean over the files. */
    public double meanBits() {
        return Estimate.geometricMean(bitsPerItem.values());
    }
}
