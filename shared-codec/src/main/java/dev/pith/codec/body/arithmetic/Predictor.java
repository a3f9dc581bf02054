package dev.pith.codec.body.arithmetic;

import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.Log2;
import dev.pith.codec.bits.Snapshot;

/**
 * Predicts how a column's level changes, given that its value does. There are four guesses: the last level, a straight
 * line, a running mean, and an adaptive filter on the column's own last changes and on its partners' present ones. The
 * one with the smallest recent errors is used. Judging them and adapting the filter cost more than predicting, so in
 * time they are done for only a sample of the values.
 */
final class Predictor {
    private static final int LAST = 0;
    private static final int LINE = 1;
    private static final int MEAN = 2;
    private static final int FILTER = 3;

    private static final int HISTORY = 6;
    private static final int WEIGHT_BITS = 20;
    private static final int MEAN_BITS = 5;
    private static final int COST_BITS = 8;

    /** A prime, so that the sample does not fall in step with the signal's period. */
    private static final int MAX_TRAINING_GAP = 37;

    private static final int TRAININGS_PER_GAP = 32;
    private static final int MAX_TRAININGS = MAX_TRAINING_GAP * TRAININGS_PER_GAP;

    /** New partners set the count back to this, so that their weights are learnt soon. */
    private static final int TRAININGS_KEPT = 128;

    /** The change that followed the last prediction. The next one takes it in, as it has all else in hand then. */
    private long latest;

    // The filter's inputs and their weights are fields, since arrays would treble the work of using them.

    /** The six changes before the last prediction, newest first. */
    private long change0, change1, change2, change3, change4, change5;

    private long weight0, weight1, weight2, weight3, weight4, weight5;

    /** What each partner has changed by since the column last did, and the first one before that, all shifted. */
    private long firstChange, secondChange, firstChangeBefore;

    private long firstWeight, secondWeight, firstWeightBefore;

    /** The running mean less the level, in 32nds. */
    private long toMean;

    private boolean partnered;

    /** The partners' levels at the last prediction. */
    private long firstThen, secondThen;

    /** A partner's change is shifted to the left and then to the right, one of them by 0. */
    private int firstLeft, firstRight, secondLeft, secondRight;

    private long typicalError;
    private long typicalInput;

    /** For each guess, a running sum of the logarithms of its errors. */
    private int lastCost, lineCost, meanCost, filterCost;

    /** A running sum of the logarithms of the changes, which only an encoder asks for. */
    private int sizeSum;

    private int choice;
    private int trainings;
    private int untilTraining;

    /** Starts afresh, with the same partners. */
    void reset() {
        latest = change0 = change1 = change2 = change3 = change4 = change5 = firstChange = 0;
        weight0 = weight1 = weight2 = weight3 = weight4 = weight5 = firstWeight = secondWeight = firstWeightBefore = 0;
        lastCost = lineCost = meanCost = filterCost = 0;
        toMean = typicalError = typicalInput = 0;
        choice = trainings = sizeSum = 0;
        untilTraining = 1;
    }

    /** Takes a plan's partners as new ones, which are now at these levels. */
    void setPartners(ColumnPlan plan, long firstLevel, long secondLevel) {
        takeShifts(plan);
        firstThen = firstLevel;
        secondThen = secondLevel;
        firstChange = firstWeight = secondWeight = firstWeightBefore = 0;
        trainings = Math.min(trainings, TRAININGS_KEPT);
    }

    /** Follows the plan's own transfer, and leaves out what the next prediction drops. */
    void transfer(Snapshot snapshot, ColumnPlan plan) {
        takeShifts(plan);
        latest = snapshot.of(latest);
        change0 = snapshot.of(change0);
        change1 = snapshot.of(change1);
        change2 = snapshot.of(change2);
        change3 = snapshot.of(change3);
        change4 = snapshot.of(change4);
        weight0 = snapshot.of(weight0);
        weight1 = snapshot.of(weight1);
        weight2 = snapshot.of(weight2);
        weight3 = snapshot.of(weight3);
        weight4 = snapshot.of(weight4);
        weight5 = snapshot.of(weight5);
        firstChange = snapshot.of(firstChange);
        firstWeight = snapshot.of(firstWeight);
        secondWeight = snapshot.of(secondWeight);
        firstWeightBefore = snapshot.of(firstWeightBefore);
        toMean = snapshot.of(toMean);
        firstThen = snapshot.of(firstThen);
        secondThen = snapshot.of(secondThen);
        typicalError = snapshot.of(typicalError);
        typicalInput = snapshot.of(typicalInput);
        lastCost = snapshot.of(lastCost);
        lineCost = snapshot.of(lineCost);
        meanCost = snapshot.of(meanCost);
        filterCost = snapshot.of(filterCost);
        sizeSum = snapshot.of(sizeSum);
        choice = snapshot.of(choice);
        trainings = snapshot.of(trainings);
        untilTraining = snapshot.of(untilTraining);
    }

    long lastChange() {
        return latest;
    }

    /** The logarithm of the typical change in 16ths of a bit, or -1 if there have been too few to tell. */
    int changeSize() {
        return trainings < 16 ? -1 : sizeSum >> 4;
    }

    /** Moves on to a row, and gives the change to expect in it. {@link #update} or {@link #reset} must follow. */
    long predict(ColumnStretch stretch, int row) {
        long fromPartners = partnered ? followPartners(stretch.firstLevels[row], stretch.secondLevels[row]) : 0;
        followMean();
        change5 = change4;
        change4 = change3;
        change3 = change2;
        change2 = change1;
        change1 = change0;
        change0 = latest;
        return choice == FILTER ? rounded(fromPartners + filterOwn(), WEIGHT_BITS) : simpleGuess();
    }

    /** Learns from the change that followed {@link #predict}. */
    void update(long change) {
        latest = change;
        if (--untilTraining == 0) {
            train();
        }
    }

    /** Does {@link #predict} and {@link #update} for each row whose level in the trace changes, and gives its residual. */
    void findResiduals(ColumnStretch stretch, int from, int to, long levelBefore) {
        int count = stretch.listChanges(from, to, levelBefore);
        for (int done = 0; done < count; ) {
            int next = Math.min(count, done + untilTraining);
            findUntrained(stretch, done, next);
            untilTraining -= next - done;
            if (untilTraining == 0) {
                train();
            }
            done = next;
        }
    }

    /** With no training in its loops, the compiler keeps what it needs in registers. */
    private void findUntrained(ColumnStretch stretch, int from, int to) {
        int[] rows = stretch.changedRows;
        long[] residuals = stretch.residuals;
        int i = from;
        // Unless the filter is in use, only the last few changes need to reach its inputs.
        for (; choice != FILTER && i < to - HISTORY; i++) {
            int row = rows[i];
            followMean();
            long expected = simpleGuess();
            latest = residuals[row];
            residuals[row] = ResidualCoder.residualOf(latest, expected);
        }
        for (; i < to; i++) {
            int row = rows[i];
            long expected = predict(stretch, row);
            latest = residuals[row];
            residuals[row] = ResidualCoder.residualOf(latest, expected);
        }
    }

    private void followMean() {
        toMean -= latest << MEAN_BITS;
        toMean -= toMean >> MEAN_BITS;
    }

    private long simpleGuess() {
        return choice == LAST ? 0 : choice == MEAN ? rounded(toMean, MEAN_BITS) : latest;
    }

    private void takeShifts(ColumnPlan plan) {
        partnered = (plan.partners[0] | plan.partners[1]) != 0;
        firstLeft = Math.max(0, plan.shifts[0]);
        firstRight = Math.max(0, -plan.shifts[0]);
        secondLeft = Math.max(0, plan.shifts[1]);
        secondRight = Math.max(0, -plan.shifts[1]);
        secondChange = firstChangeBefore = 0;
    }

    private long followPartners(long first, long second) {
        firstChangeBefore = firstChange;
        firstChange = (first - firstThen) << firstLeft >> firstRight;
        secondChange = (second - secondThen) << secondLeft >> secondRight;
        firstThen = first;
        secondThen = second;
        return filterPartners();
    }

    private long filterPartners() {
        return firstWeightBefore * firstChangeBefore + secondWeight * secondChange + firstWeight * firstChange;
    }

    private long filterOwn() {
        return weight5 * change5
                + weight4 * change4
                + weight3 * change3
                + weight2 * change2
                + weight1 * change1
                + weight0 * change0;
    }

    /** Judges the guesses, and takes a step of normalised least mean squares, with shifts for the divisions. */
    private void train() {
        trainings = Math.min(trainings + 1, MAX_TRAININGS);
        untilTraining = Math.min(MAX_TRAINING_GAP, 1 + trainings / TRAININGS_PER_GAP);
        long filtered = filterPartners() + filterOwn();
        sizeSum += Log2.coarse(Math.abs(latest)) - (sizeSum >> 4);
        lastCost = withError(lastCost, latest);
        lineCost = withError(lineCost, latest - change0);
        meanCost = withError(meanCost, latest - rounded(toMean, MEAN_BITS));
        filterCost = withError(filterCost, latest - rounded(filtered, WEIGHT_BITS));
        int simplest = Math.min(4 * lastCost + LAST, 4 * lineCost + LINE);
        choice = Math.min(simplest, Math.min(4 * meanCost + MEAN, 4 * filterCost + FILTER)) & 3;

        long sum = Math.abs(change0) + Math.abs(change1) + Math.abs(change2) + Math.abs(change3) + Math.abs(change4);
        sum += Math.abs(change5) + Math.abs(firstChange) + Math.abs(secondChange) + Math.abs(firstChangeBefore);
        typicalInput += sum - (typicalInput >> 5);
        int size = Bytes.bitLength((sum + (typicalInput >> 5)) | 1);
        long gain = clipped((latest << WEIGHT_BITS) - filtered, size) >> size;
        weight0 += rounded(gain * change0, size);
        weight1 += rounded(gain * change1, size);
        weight2 += rounded(gain * change2, size);
        weight3 += rounded(gain * change3, size);
        weight4 += rounded(gain * change4, size);
        weight5 += rounded(gain * change5, size);
        if (partnered) {
            // Partners are few and matter much, so their weights move faster.
            firstWeight += rounded(6 * gain * firstChange, size);
            secondWeight += rounded(6 * gain * secondChange, size);
            firstWeightBefore += rounded(gain * firstChangeBefore, size);
        }
    }

    private static int withError(int cost, long error) {
        return cost + Log2.coarse(Math.abs(error)) - (cost >> COST_BITS);
    }

    /** Keeps an error within twice the typical one, so that an outlier does not upset the weights. */
    private long clipped(long error, int size) {
        long limit = 2 * typicalError;
        long least = 1L << (WEIGHT_BITS - 6) << size;
        typicalError += (Math.min(Math.abs(error), 2 * limit + least) - typicalError) >> 3;
        return Math.max(-limit, Math.min(limit, error));
    }

    private static long rounded(long value, int fractionBits) {
        return (value + (1L << (fractionBits - 1))) >> fractionBits;
    }
}
