package dev.pith.gateway.ingest;

import dev.pith.codec.frame.Rows;
import dev.pith.io.csv.JsonSize;

/**
 * What one stream's rows would have cost as JSON. Formatting a number takes longer than decoding it, so rows are
 * sampled, and each measured row stands for those up to the next.
 */
final class JsonEstimate {
    /** A prime, so that samples do not fall in step with a pattern in the rows. */
    private static final int MAX_STRIDE = 101;

    /** Grows from 1, so that a stream of few rows is measured closely. */
    private int stride = 1;

    private int rowsUntilSample;
    private long bytesPerRow;

    long bytesOf(Rows rows) {
        long bytes = 0;
        int row = 0;
        while (row < rows.size()) {
            if (rowsUntilSample == 0) {
                Rows sample = new Rows(rows.schema(), 1);
                sample.append(rows, row);
                bytesPerRow = JsonSize.of(sample);
                rowsUntilSample = stride;
                stride = Math.min(MAX_STRIDE, stride + 1 + stride / 4);
            }
            int covered = Math.min(rowsUntilSample, rows.size() - row);
            bytes += covered * bytesPerRow;
            rowsUntilSample -= covered;
            row += covered;
        }
        return bytes;
    }
}
