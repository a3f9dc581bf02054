package dev.pith.codec.body.huffman;

import dev.pith.codec.bits.Snapshot;
import dev.pith.codec.entropy.huffman.HuffmanCode;

/** What both sides keep of a series of integers from one frame to the next. */
final class Series {
    /** The tables last sent: for all residuals, for the lengths of runs of zeros, and for what ends those runs. */
    final HuffmanCode all = new HuffmanCode();

    final HuffmanCode runs = new HuffmanCode();
    final HuffmanCode ends = new HuffmanCode();

    /** The last value, or the centre if that was the prediction. */
    long base;

    /** The last change under a straight-line prediction, and else 0. */
    long slope;

    // The rest is a writer's alone. These are its last choice of prediction, and for how many frames that has stood.
    int prediction;
    int agreements;

    // Whether the last residuals went as runs, and whether nearly all of them were 0.
    boolean isInRuns;
    boolean isQuiet;

    // For how many frames in a row the table for all residuals was used again, and the bits of 1,024 of its codewords.
    int reuses;
    int codewordRate;

    void reset() {
        all.clear();
        runs.clear();
        ends.clear();
        base = 0;
        slope = 0;
        isInRuns = false;
        isQuiet = false;
        reuses = 0;
    }

    void transfer(Snapshot snapshot) {
        all.transfer(snapshot);
        runs.transfer(snapshot);
        ends.transfer(snapshot);
        base = snapshot.of(base);
        slope = snapshot.of(slope);
        prediction = snapshot.of(prediction);
        agreements = snapshot.of(agreements);
        isInRuns = snapshot.of(isInRuns);
        isQuiet = snapshot.of(isQuiet);
        reuses = snapshot.of(reuses);
        codewordRate = snapshot.of(codewordRate);
    }
}
