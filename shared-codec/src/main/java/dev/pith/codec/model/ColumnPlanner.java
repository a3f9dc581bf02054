package dev.pith.codec.model;

import dev.pith.codec.lattice.LatticeChooser;

/** An encoder's wishes for one column, and the searches that keep them up. They outlive segments. */
final class ColumnPlanner {
    private static final int MAX_SEARCH_INTERVAL = 1 << 16;

    final LatticeChooser chooser;
    final RankTrial trial;
    final Plan plan;

    ColumnPlanner(boolean ofDoubles) {
        chooser = new LatticeChooser(ofDoubles, MAX_SEARCH_INTERVAL);
        trial = new RankTrial(ofDoubles);
        plan = new Plan(chooser.lattice());
    }

    /** Wishes for a partner so many channels back, or none for 0, whose changes are 2^shift times smaller. */
    void setPartner(int which, int back, int shift) {
        int bounded = Math.max(-Plan.MAX_SHIFT, Math.min(Plan.MAX_SHIFT, shift));
        // The filter makes up for a shift that is a little off, whereas a new one costs what it has learnt.
        if (back != plan.partners[which] || Math.abs(bounded - plan.shifts[which]) > 3) {
            plan.partners[which] = back;
            plan.shifts[which] = bounded;
        }
    }
}
