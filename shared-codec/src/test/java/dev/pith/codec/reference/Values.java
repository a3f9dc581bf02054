package dev.pith.codec.reference;

import dev.pith.codec.reference.Residual.Outcome;
import java.util.ArrayList;
import java.util.List;

/** "Values". */
final class Values {
    private static final class Entry {
        long cell;
        long level;
        boolean fresh = true;
    }

    private final boolean doubles;
    private final List<Entry> entries = new ArrayList<>();
    private Points points;
    private Residual levels = new Residual();
    private Residual ranks = new Residual();
    private Fits fits = new Fits();
    private int[] shifts = {0, 0};
    private boolean ranked;
    private int rank;
    private int hand;

    /** Null until the column is anchored. */
    private Prediction prediction;

    long cell;

    Values(boolean doubles) {
        this.doubles = doubles;
        points = new Points(doubles);
    }

    long level() {
        return prediction == null ? 0 : prediction.level;
    }

    void restart(Range in) {
        points = Points.read(in, doubles);
        levels = new Residual();
        fits = new Fits();
        prediction = null;
        forgetRanks();
    }

    void setRanked(boolean now) {
        if (now != ranked) {
            forgetRanks();
        }
        ranked = now;
    }

    void setPartners(long first, long second, int[] newShifts) {
        shifts = newShifts;
        if (prediction != null) {
            prediction.setPartners(first, second, shifts);
        }
    }

    int read(Range in, boolean known, boolean exact, long p, long s) {
        long centre = prediction == null ? 0 : prediction.predict(p, s);
        if (!entries.isEmpty()) {
            int pivot = centre == level() ? rank : search(centre);
            Outcome outcome = ranks.read(in, known, 31 * level() + prediction.changes[0]);
            if (outcome == Outcome.RESIDUAL) {
                long found = pivot + ranks.finish(in, rank - pivot);
                Refused.unless(found >= 0 && found < entries.size(), "rank");
                rank = (int) found;
                entries.get(rank).fresh = true;
                cell = entries.get(rank).cell;
                prediction.update(entries.get(rank).level, p, s);
            }
            if (outcome == Outcome.RESIDUAL || outcome == Outcome.UNCHANGED) {
                return ranks.last;
            }
        }
        boolean first = levels.seen == 0;
        Outcome outcome = first
                ? List.of(Outcome.values()).get((int) in.below(5))
                : levels.read(in, known || !entries.isEmpty(), null);
        switch (outcome) {
            case RESIDUAL -> {
                long index = index(in, points.uneven ? Fields.clamp(centre, -Points.LIMIT, Points.LIMIT) : centre);
                accept(fits.read(in, points, index, exact), points.level(index), p, s);
            }
            case OTHER -> accept(fits.read(in, points, level(), exact), level(), p, s);
            case ZERO -> accept(0, 0, p, s);
            case RAW -> cell = fits.raw(in);
            case UNCHANGED -> {
                return 14;
            }
        }
        return first ? 15 : levels.last;
    }

    private long index(Range in, long centre) {
        long index;
        if (levels.seen == 0) {
            index = Fields.unzig(in.number()) + (points.uneven ? 0 : centre);
        } else if (!points.uneven) {
            return centre + levels.finish(in, level() - centre);
        } else {
            long span = 1L << levels.width;
            long low = levels.negative ? centre - levels.floor - span : centre + levels.floor;
            while (span > 1 && -2 * span < low && low < span) {
                span >>= 1;
                low += in.flag() ? span : 0;
            }
            long count = points.first(low + span) - points.first(low);
            Refused.unless(count > 0, "no such point");
            index = points.first(low) + in.below(count);
        }
        if (prediction != null) {
            levels.learn(points.level(index) - centre);
        }
        return index;
    }

    private void accept(long value, long level, long p, long s) {
        cell = value;
        if (prediction == null) {
            prediction = new Prediction(level);
            prediction.setPartners(p, s, shifts);
        } else {
            prediction.update(level, p, s);
        }
        if (ranked) {
            add(level);
            rank = countBelowCell();
        }
    }

    private void add(long level) {
        if (entries.stream().anyMatch(entry -> entry.cell == cell)) {
            return;
        }
        while (entries.size() == 160) {
            hand = (hand + 73) % 160;
            if (entries.get(hand).fresh) {
                entries.get(hand).fresh = false;
            } else {
                entries.remove(hand);
            }
        }
        Entry entry = new Entry();
        entry.cell = cell;
        entry.level = level;
        entries.add(countBelowCell(), entry);
    }

    private int countBelowCell() {
        return (int)
                entries.stream().filter(entry -> key(entry.cell) < key(cell)).count();
    }

    private long key(long value) {
        return doubles ? Fields.ordered(value) : value;
    }

    private int search(long level) {
        int i = 0;
        for (int span = entries.size(); span > 0; span >>= 1) {
            if (entries.get(i + (span >> 1)).level < level) {
                i += span - (span >> 1);
            }
        }
        return i;
    }

    private void forgetRanks() {
        ranks = new Residual();
        entries.clear();
        hand = 0;
    }
}
