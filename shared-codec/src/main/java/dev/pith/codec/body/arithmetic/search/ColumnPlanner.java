package dev.pith.codec.body.arithmetic.search;

import dev.pith.codec.bits.Snapshot;
import dev.pith.codec.body.arithmetic.ColumnPlan;
import dev.pith.codec.lattice.search.LatticeChooser;

/** The plan that an encoder wants for one column, and the searches that keep it up. Both outlive segments. */
final class ColumnPlanner {
    private static final int MAX_SEARCH_INTERVAL = 1 << 16;

    final LatticeChooser chooser;
    final RankTrial trial;
    final ColumnPlan plan;

    ColumnPlanner(boolean ofDoubles) {
        chooser = new LatticeChooser(ofDoubles, MAX_SEARCH_INTERVAL);
        trial = new RankTrial(ofDoubles);
        plan = new ColumnPlan(chooser.lattice());
    }

    void transfer(Snapshot snapshot) {
        chooser.transfer(snapshot);
        trial.transfer(snapshot, chooser.lattice());
        plan.transfer(snapshot);
    }

    /** Asks for a partner so many channels back, or none for 0, whose changes are 2^shift times smaller. */
    void setPartner(int which, int back, int shift) {
        int bounded = Math.max(-ColumnPlan.MAX_SHIFT, Math.min(ColumnPlan.MAX_SHIFT, shift));
        // The filter makes up for a shift that is a little off, whereas a new one costs what it has learnt.
        if (back != plan.partners[which] || Math.abs(bounded - plan.shifts[which]) > 3) {
            plan.partners[which] = back;
            plan.shifts[which] = bounded;
        }
    }
}
