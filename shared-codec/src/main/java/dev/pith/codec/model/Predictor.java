package dev.pith.codec.model;

import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.Log2;

/**
 * Predicts a channel's next level, given that its value changes. Four guesses run side by side, and the one with the
 * smallest recent errors is used: the last level, a straight line, a running mean, and an adaptive filter on the
 * channel's own last changes and on its partners' present ones.
 */
final class Predictor {
    private static final int WEIGHT_BITS = 20;
    private static final int MEAN_BITS = 5;

    private long level;

    /** The running mean less the level, in 32nds. */
    private long toMean;

    // The filter's inputs: the last changes, newest first, and the partners'.
    private long change1;
    private long change2;
    private long change3;
    private long change4;
    private long change5;
    private long change6;
    private long partner1;
    private long partner2;
    private long partnerBefore;

    private long weight1;
    private long weight2;
    private long weight3;
    private long weight4;
    private long weight5;
    private long weight6;
    private long partnerWeight1;
    private long partnerWeight2;
    private long partnerBeforeWeight;

    private long filtered;
    private long typicalError;
    private long typicalInput;

    // Running means of the logarithms of the errors.
    private int lastCost;
    private int lineCost;
    private int meanCost;
    private int filterCost;
    private int choice;

    /** Starts afresh from a level. */
    void anchor(long first) {
        level = first;
        toMean = 0;
        change1 = change2 = change3 = change4 = change5 = change6 = 0;
        weight1 = weight2 = weight3 = weight4 = weight5 = weight6 = 0;
        untilTraining = trainings = 0;
        typicalError = typicalInput = 0;
        lastCost = lineCost = meanCost = filterCost = choice = 0;
        forgetPartners();
    }

    void forgetPartners() {
        partner1 = partner2 = partnerBefore = 0;
        partnerWeight1 = partnerWeight2 = partnerBeforeWeight = 0;
    }

    long level() {
        return level;
    }

    long lastChange() {
        return change1;
    }

    long changeBeforeLast() {
        return change2;
    }

    /** The logarithm of the typical change, in 16ths of a bit. */
    int changeSize() {
        return lastCost / Math.max(1, Math.min(trainings, 1 << (7)));
    }

    /** Which guess is in use, from 0 to 3. */
    int choice() {
        return choice;
    }

    /** The lowest level that counts as at or above the prediction. */
    long predict(long firstPartnerChange, long secondPartnerChange) {
        partner1 = firstPartnerChange;
        partner2 = secondPartnerChange;
        return level
                + switch (choice) {
                    case 0 -> 0;
                    case 1 -> change1;
                    case 2 -> -(-toMean >> MEAN_BITS);
                    default -> -(-filter() >> WEIGHT_BITS);
                };
    }

    private long filter() {
        return weight1 * change1
                + weight2 * change2
                + weight3 * change3
                + weight4 * change4
                + weight5 * change5
                + weight6 * change6
                + partnerWeight1 * partner1
                + partnerWeight2 * partner2
                + partnerBeforeWeight * partnerBefore;
    }

    /** Learns from the level that followed {@link #predict}. */
    void update(long actual) {
        long change = actual - level;
        if (--untilTraining <= 0) {
            train(change);
        }
        toMean -= change << MEAN_BITS;
        toMean -= toMean >> (5);
        change6 = change5;
        change5 = change4;
        change4 = change3;
        change3 = change2;
        change2 = change1;
        change1 = change;
        partnerBefore = partner1;
        level = actual;
    }

    private int untilTraining, trainings;

    private void train(long change) {
        trainings = Math.min(trainings + 1, 1 << 20);
        untilTraining = Math.min((5), 1 + (trainings >> (6)));
        filtered = filter();
        long error = change - ((filtered + (1 << (WEIGHT_BITS - 1))) >> WEIGHT_BITS);
        lastCost += cost(change) - (lastCost >> (7));
        lineCost += cost(change - change1) - (lineCost >> (7));
        meanCost += cost(change - ((toMean + 16) >> MEAN_BITS)) - (meanCost >> (7));
        filterCost += cost(error) - (filterCost >> (7));
        int best = Math.min(Math.min(4 * (lastCost - (0)), 4 * (lineCost + (0)) + 1), Math.min(4 * meanCost + 2, 4 * (filterCost - (0)) + 3));
        choice = best & 3;
        adapt(change);
    }

    /** A step of normalised least mean squares, with a shift for the division and outliers clipped. */
    private void adapt(long change) {
        long inputs = Math.abs(change1)
                + Math.abs(change2)
                + Math.abs(change3)
                + Math.abs(change4)
                + Math.abs(change5)
                + Math.abs(change6)
                + Math.abs(partner1)
                + Math.abs(partner2)
                + Math.abs(partnerBefore);
        typicalInput += inputs - (typicalInput >> 5);
        int size = Bytes.bitLength(inputs + (typicalInput >> (5)) | 1);
        // The error over the size of the inputs, in the weights' unit.
        long error = (change << WEIGHT_BITS) - filtered;
        long limit = typicalError * (8) >> 2;
        typicalError += (Math.min(Math.abs(error), 4 * typicalError + (1L << WEIGHT_BITS << size >> 6)) - typicalError) >> 3;
        long gain = Math.max(-limit, Math.min(limit, error)) >> size;
        int shift = size + (1);
        long half = 1L << shift >> 1;
        weight1 += (gain * change1 + half) >> shift;
        weight2 += (gain * change2 + half) >> shift;
        weight3 += (gain * change3 + half) >> shift;
        weight4 += (gain * change4 + half) >> shift;
        weight5 += (gain * change5 + half) >> shift;
        weight6 += (gain * change6 + half) >> shift;
        partnerWeight1 += (gain * partner1 * (4) + half) >> shift;
        partnerWeight2 += (gain * partner2 * (4) + half) >> shift;
        partnerBeforeWeight += (gain * partnerBefore + half) >> shift;
    }

    private static int cost(long error) {
        return Log2.coarse(Math.abs(error) & Long.MAX_VALUE >> 1);
    }
}
