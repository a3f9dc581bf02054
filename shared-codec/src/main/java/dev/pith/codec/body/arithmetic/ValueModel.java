package dev.pith.codec.body.arithmetic;

import static dev.pith.codec.body.arithmetic.ResidualCoder.OTHER;
import static dev.pith.codec.body.arithmetic.ResidualCoder.RAW;
import static dev.pith.codec.body.arithmetic.ResidualCoder.RESIDUAL;
import static dev.pith.codec.body.arithmetic.ResidualCoder.UNCHANGED;
import static dev.pith.codec.body.arithmetic.ResidualCoder.ZERO;

import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.MalformedException;
import dev.pith.codec.bits.Snapshot;
import dev.pith.codec.entropy.range.RangeCoder;
import dev.pith.codec.entropy.range.RangeDecoder;
import dev.pith.codec.entropy.range.RangeEncoder;
import dev.pith.codec.lattice.Lattice;
import dev.pith.codec.lattice.Parts;
import dev.pith.codec.lattice.Placement;
import dev.pith.codec.lattice.Placement.Fit;
import dev.pith.codec.lattice.Precision;
import org.jspecify.annotations.Nullable;

/**
 * Codes a column's next value: by its rank among those seen before if the plan says so, and else by the distance of its
 * point on the lattice from the prediction.
 */
final class ValueModel {
    private static final Parts NO_PARTS = new Parts(0);

    private final ColumnPlan plan;
    private final Parts parts;
    private final Lattice lattice;
    private final boolean encoding;
    private final Predictor predictor = new Predictor();
    private final ResidualCoder levels = new ResidualCoder(false);
    private final ResidualCoder ranks = new ResidualCoder(true);
    private final FitCoder fits = new FitCoder();
    private final Placement placement = new Placement();
    private final Dictionary dictionary;

    private long cell;

    /** Whether a value has been placed on this lattice, so that there is something to predict from. */
    private boolean anchored;

    private boolean even;
    private boolean onlyPoints;

    /** The rank of the last value that had a level, or -1 if the dictionary is not in use or empty. */
    private int rank;

    /** An encoder splits each stretch into {@code parts} before it is coded. A decoder has none. */
    ValueModel(ColumnPlan plan, boolean ofDoubles, @Nullable Parts parts) {
        this.plan = plan;
        this.lattice = plan.lattice;
        this.encoding = parts != null;
        this.parts = parts == null ? NO_PARTS : parts;
        dictionary = new Dictionary(ofDoubles);
    }

    void reset() {
        cell = 0;
        predictor.setPartners(0, 0, plan.shifts);
        restart();
    }

    /** Forgets what was learnt on the last lattice. */
    void restart() {
        anchored = false;
        even = lattice.isEven();
        predictor.anchor(0);
        levels.reset();
        fits.reset();
        forgetRanks();
    }

    void forgetRanks() {
        dictionary.clear();
        ranks.reset();
        rank = -1;
    }

    /** Follows the plan's own transfer. Ranks are forgotten whenever a plan starts to use them. */
    void transfer(Snapshot snapshot) {
        predictor.transfer(snapshot);
        levels.transfer(snapshot);
        fits.transfer(snapshot);
        cell = snapshot.of(cell);
        anchored = snapshot.of(anchored);
        even = snapshot.of(even);
        rank = snapshot.of(rank);
        if (plan.ranked) {
            ranks.transfer(snapshot);
            dictionary.transfer(snapshot, lattice);
        }
    }

    /** Says whether the following values are all exactly points of the lattice. */
    void expectPoints(boolean only) {
        onlyPoints = only;
    }

    long cell() {
        return cell;
    }

    long level() {
        return predictor.level();
    }

    Predictor predictor() {
        return predictor;
    }

    /**
     * Codes a value, which {@link #cell} then gives, and returns its symbol.
     *
     * @param row its place among the parts
     * @param notSame 1 if it is known to differ from the last one, and else 0
     */
    int code(RangeCoder io, long value, int row, int notSame, long firstPartner, long secondPartner) {
        long centre = predictor.predict(firstPartner, secondPartner);
        return rank < 0 ? codeLevel(io, value, row, notSame, centre) : codeRank(io, value, row, notSame, centre);
    }

    /** The usual case has a method for each direction, which leaves the compiler half as much to fit together. */
    private int codeLevel(RangeCoder io, long value, int row, int notSame, long centre) {
        if (!even || !levels.hasScale()) {
            return codeFirstOrUneven(io, value, row, notSame, centre);
        }
        return io instanceof RangeEncoder encoder
                ? encodeLevel(encoder, value, row, notSame, centre)
                : decodeLevel((RangeDecoder) io, notSame, centre);
    }

    private int encodeLevel(RangeEncoder io, long value, int row, int notSame, long centre) {
        if (value == cell) {
            return levels.encodeSame(io, notSame);
        }
        // A point that is not the last value is at another index, unless that value was none.
        long index = parts.indexes[row];
        int outcome = RESIDUAL;
        if (!onlyPoints || index == predictor.level()) {
            outcome = locate(value, row);
            index = placement.index;
        }
        if (outcome == RESIDUAL) {
            levels.encode(io, leaveOut(index - centre, predictor.level() - centre), notSame);
            accept(onlyPoints ? value : codeCell(io, value, index), index);
        } else {
            codeOutcome(io, value, levels.code(io, outcome, 0, notSame, 0));
        }
        return levels.symbol();
    }

    private int decodeLevel(RangeDecoder io, int notSame, long centre) {
        int outcome = levels.decode(io, notSame);
        if (outcome == RESIDUAL) {
            long residual = levels.finish(io, 0);
            long index = centre + putBack(residual, predictor.level() - centre);
            levels.learn(residual);
            accept(onlyPoints ? lattice.cellAt(index) : codeCell(io, 0, index), index);
        } else if (outcome != UNCHANGED) {
            codeOutcome(io, 0, outcome);
        }
        return levels.symbol();
    }

    private int codeRank(RangeCoder io, long value, int row, int notSame, long centre) {
        int pivot = centre == predictor.level() ? rank : dictionary.countBelow(centre);
        int last = rank - pivot;
        int outcome = UNCHANGED;
        long residual = 0;
        if (encoding && value != cell) {
            int found = dictionary.find(value);
            outcome = found < 0 || found == rank ? OTHER : RESIDUAL;
            residual = leaveOut(found - pivot, last);
        }
        outcome =
                ranks.code(io, outcome, residual, notSame, 31 * (int) predictor.level() + (int) predictor.lastChange());
        if (outcome != RESIDUAL) {
            return outcome == UNCHANGED ? ResidualCoder.SAME : codeLevel(io, value, row, 1, centre);
        }
        residual = ranks.finish(io, residual);
        long coded = pivot + putBack(residual, last);
        if (coded < 0 || coded >= dictionary.size()) {
            throw new MalformedException("a rank lies outside its dictionary");
        }
        rank = (int) coded;
        ranks.learn(residual);
        cell = dictionary.use(rank);
        predictor.update(dictionary.level(rank));
        return ranks.symbol();
    }

    /** Codes the first values, which come before there is a scale, and those on uneven lattices. */
    private int codeFirstOrUneven(RangeCoder io, long value, int row, int notSame, long predicted) {
        long centre = even ? predicted : Math.max(-Precision.MAX_LEVEL, Math.min(Precision.MAX_LEVEL, predicted));
        int outcome = UNCHANGED;
        long index = 0;
        long level = 0;
        if (encoding && value != cell) {
            outcome = locate(value, row);
            index = placement.index;
            level = even ? index : placement.level;
        }
        boolean scaled = levels.hasScale();
        outcome = scaled
                ? levels.code(io, outcome, level - centre, notSame, 0)
                : (int) io.below(outcome, ResidualCoder.OUTCOMES);
        if (outcome == RESIDUAL) {
            if (scaled) {
                index = UnevenPoints.code(
                        io, lattice.precision(), centre + levels.lowest(), levels.width(), level, index);
            } else {
                long base = even ? centre : 0;
                index = base + Bytes.unzigzag(io.number(Bytes.zigzag(index - base)));
            }
            level = encoding ? level : lattice.levelAt(index);
            if (anchored) {
                levels.learn(level - centre);
            }
            accept(codeCell(io, value, index), level);
        } else if (outcome != UNCHANGED) {
            codeOutcome(io, value, outcome);
        }
        return scaled ? levels.symbol() : outcome == UNCHANGED ? ResidualCoder.SAME : ResidualCoder.ESCAPE;
    }

    private void codeOutcome(RangeCoder io, long value, int outcome) {
        if (outcome == RAW) {
            cell = fits.raw(io, value);
        } else if (outcome == ZERO) {
            accept(0, 0);
        } else {
            accept(codeCell(io, value, predictor.level()), predictor.level());
        }
    }

    /** Places a value that differs from the last one, and says how it is to be coded. */
    private int locate(long value, int row) {
        if (onlyPoints && even) {
            placement.index = parts.indexes[row];
        } else {
            placement.locate(lattice, value, parts, row);
            if (placement.fit == Fit.RAW || placement.fit == Fit.ZERO) {
                return placement.fit == Fit.RAW ? RAW : ZERO;
            }
        }
        return even && placement.index == predictor.level() ? OTHER : RESIDUAL;
    }

    /** Codes how a value differs from the point at an index, if it may. */
    private long codeCell(RangeCoder io, long value, long index) {
        if (onlyPoints) {
            return encoding ? value : lattice.cellAt(index);
        }
        placement.index = index;
        fits.code(io, placement, lattice);
        return encoding ? value : placement.cell(lattice);
    }

    private void accept(long value, long level) {
        cell = value;
        if (anchored) {
            predictor.update(level);
        } else {
            anchored = true;
            predictor.anchor(level);
        }
        if (plan.ranked) {
            rank = dictionary.add(value, level);
        }
    }

    /** Closes the gap that the last value leaves among the residuals: it would have been coded as unchanged. */
    private static long leaveOut(long residual, long last) {
        long flip = last >> 63;
        long distance = residual ^ flip;
        return (distance - (((last ^ flip) - distance) >>> 63)) ^ flip;
    }

    private static long putBack(long residual, long last) {
        long flip = last >> 63;
        long distance = residual ^ flip;
        return (distance + (~(distance - (last ^ flip)) >>> 63)) ^ flip;
    }
}
