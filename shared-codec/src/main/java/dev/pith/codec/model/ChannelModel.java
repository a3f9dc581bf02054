package dev.pith.codec.model;

import static dev.pith.codec.model.ResidualCoder.*;

import dev.pith.codec.arithmetic.AdaptiveBits;
import dev.pith.codec.arithmetic.RangeCoder;
import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.Log2;
import dev.pith.codec.bits.MalformedException;
import dev.pith.codec.lattice.Lattice;
import dev.pith.codec.lattice.Placement;
import dev.pith.codec.lattice.Placement.Fit;
import dev.pith.codec.lattice.Precision;
import dev.pith.codec.model.Stretch.Trace;
import java.util.Arrays;

final class ChannelModel {
    final Plan plan;
    private final Lattice lattice;
    private final boolean encoding;
    private final Placement placement = new Placement();
    private final ChangeFlags changeFlags = new ChangeFlags();
    final ResidualCoder levels = new ResidualCoder((5));
    private final ResidualCoder ranks = new ResidualCoder((5));
    private final Predictor predictor = new Predictor();
    private final Dictionary dictionary;
    private final FitCoder fits = new FitCoder();
    private final AdaptiveBits flags = new AdaptiveBits(128);
    private long seen1, seen2;

    long cell;
    boolean anchored, even, exact;
    int rank, changes, history, run, lastRun, gaps, gapRun, lastGapRun, kind;
    int gain, hitRate, fitCost, sleep, awake, nap, valueHash;
    int symbol;

    ChannelModel(boolean ofDoubles, boolean encoding) {
        this.encoding = encoding;
        lattice = new Lattice(ofDoubles);
        plan = new Plan(lattice);
        dictionary = new Dictionary(ofDoubles, (192));
    }

    void reset() {
        lattice.reset();
        plan.partners[0] = plan.partners[1] = plan.shifts[0] = plan.shifts[1] = 0;
        changeFlags.reset();
        flags.reset();
        cell = seen1 = seen2 = 0;
        changes = -1;
        history = run = lastRun = gaps = gapRun = lastGapRun = kind = valueHash = lastSymbols = 0; exact = false;
        restart();
    }

    void restart() {
        anchored = false;
        even = lattice.isEven();
        predictor.anchor(0);
        fits.reset();
        dictionary.clear();
        levels.reset();
        ranks.reset();
        rank = -1;
        gain = fitCost = sleep = awake = 0;
        nap = (1024);
        hitRate = 1 << 15;
    }

    long level() {
        return predictor.level();
    }

    int changeSize() {
        return predictor.changeSize();
    }

    void setPartners(long first, long second) {
        seen1 = first;
        seen2 = second;
        predictor.forgetPartners();
    }

    private void codeMissing(RangeCoder io, Stretch s, Trace before) {
        int count = 0;
        for (int i = 0; i < s.size; i++) {
            int context = (gaps & 3) | (before.events[i] == 16 ? 4 : 0) | (gapRun == lastGapRun ? 8 : 0);
            int coded = flags.bit(io, 64 + context, s.missing[i] ? 1 : 0);
            gapRun++;
            if (coded > (gaps & 1)) { lastGapRun = gapRun - 1; gapRun = 0; }
            gaps = gaps << 1 | coded;
            s.missing[i] = coded != 0;
            count += coded;
        }
        s.missingCount = count;
    }

    void code(RangeCoder io, Stretch s, Trace own, Trace before, Trace first, Trace second) {
        boolean sparse = flags.flag(io, 16 + (kind >> 2), s.missingCount > 0);
        boolean constant = s.size >= 16 && flags.flag(io, 18 + (kind >> 1 & 1), s.constant);
        exact = constant ? exact : flags.flag(io, 20 + (kind & 1), s.exact);
        kind = (sparse ? 4 : 0) | (constant ? 2 : 0) | (exact ? 1 : 0);
        s.missingCount = 0;
        if (sparse) codeMissing(io, s, before);
        if (constant) {
            Arrays.fill(s.cells, 0, s.size, cell);
            Arrays.fill(own.levels, 0, s.size, predictor.level());
            Arrays.fill(own.events, 0, s.size, (byte) 31);
            run = Math.min(run + s.size, 1 << 20);
            changes = 0;
        } else {
            for (int i = 0; i < s.size; i++) {
                if (sparse && s.missing[i]) {
                    own.levels[i] = predictor.level();
                    continue;
                }
                long value = s.cells[i];
                int event = first.events[i];
                symbol = SAME;
                boolean quiet = Integer.bitCount(changes) < (20);
                if (!quiet || codeChanged(io, value != cell ? 1 : 0, event, before.events[i]) != 0) {
                    codeValue(io, value, s.indexes[i], quiet ? 1 : 0, event, first.levels[i], second.levels[i]);
                }
                int changed = symbol == SAME ? 0 : 1;
                changes = changes << 1 | changed;
                history = history << 4 | symbol;
                if (changed != 0) { lastRun = run; run = 0; } else run++;
                s.cells[i] = cell;
                own.levels[i] = predictor.level();
                own.events[i] = (byte) (changed != 0 ? symbol : 16 + Math.min(run, 15));
            }
        }
        for (int i = 0; sparse && i < s.size; i++) if (s.missing[i]) own.events[i] = 16;
    }

    private int codeChanged(RangeCoder io, int changed, int event, int before) {
        if (run >= (100)) {
            return flags.bit(io, 48 + (before >> 4) + (event >> 4) * 2 + (run == lastRun ? 4 : 0), changed);
        }
        int f = (1);
        return changeFlags.bit(io,
                run * 2 + (run == lastRun ? 1 : 0),
                (event * 4 + Math.min(run, 3)),
                f == 0 ? valueHash : f == 1 ? valueHash + Math.min(run, 2) : f == 2 ? before * 4 + Math.min(run, 3) : changes,
                (3) == 0 ? lastSymbols * 4 + Math.min(run, 3) : (3) == 1 ? changes : (3) == 2 ? Integer.bitCount(changes) * 8 + (changes & 7) : before * 4 + Math.min(run, 3),
                changed);
    }
    int lastSymbols;

    private static long scaled(long change, int shift) {
        return shift >= 0 ? change << shift : change >> -shift;
    }

    private int narrow(int kind, int event) {
        return switch (kind) {
            case 0 -> history & 15;
            case 1 -> history & 255;
            case 2 -> history & 4095;
            case 3 -> valueHash;
            case 4 -> Math.min(event, 16);
            case 5 -> valueHash * 16 + (history & 15);
            case 6 -> plan.partners[0] == 0 ? history & 255 : Math.min(event, 16) + 256;
            case 7 -> plan.partners[0] == 0 ? history & 15 : Math.min(event, 16) + 256;
            default -> history & 65535;
        };
    }

    private void codeValue(RangeCoder io, long value, long index, int state, int event, long first, long second) {
        long centre = predictor.predict(scaled(first - seen1, plan.shifts[0]), scaled(second - seen2, plan.shifts[1]));
        int pivot = 0;
        int found = -1;
        boolean ranked = false;
        if (sleep == 0 && rank >= 0) {
            pivot = centre == predictor.level() ? rank : dictionary.countBelowLevel(centre);
            found = encoding && value != cell ? dictionary.find(value) : -1;
            if (gain > 0) {
                long residual = squeeze(found - pivot, rank - pivot);
                int outcome = ranks.code(io, value == cell ? UNCHANGED : found < 0 || found == rank ? OTHER : RESIDUAL, residual, state, narrow((6), event));
                symbol = ranks.symbol;
                if (outcome == UNCHANGED) return;
                if (outcome == RESIDUAL) {
                    long coded = pivot + expand(ranks.finish(io, residual), rank - pivot);
                    if (coded < 0 || coded >= dictionary.size()) {
                        throw new MalformedException("a rank lies outside its dictionary");
                    }
                    found = (int) coded;
                    ranked = true;
                    cell = dictionary.cell(found);
                    placement.level = dictionary.level(found);
                }
                state = 1;
            }
        }
        if (!ranked && !codeLevel(io, value, index, centre, state, narrow((0), event))) {
            return;
        }
        long level = placement.level;
        seen1 = first;
        seen2 = second;
        if (anchored) {
            levels.learn(even ? squeeze(level - centre, predictor.level() - centre) : level - centre);
            predictor.update(level);
        } else {
            anchored = true;
            predictor.anchor(level);
        }
        valueHash = (int) ((level >> ((0) * Math.max(0, (levels.size >> 4) - 2))) * 0x9E37_79B9_7F4A_7C15L >>> 56);
        lastSymbols = (lastSymbols & 1) << 4 | symbol;
        if (sleep > 0) {
            sleep--;
        } else {
            remember(ranked ? found : dictionary.find(cell), pivot, ranked);
        }
    }

    private void remember(int found, int pivot, boolean ranked) {
        if (!ranked) {
            fitCost += (exact || placement.fit == Fit.EXACT ? 0 : 256 * placement.differenceBits() + 512) - fitCost >> 3;
        }
        int hit = ~found >>> 31;
        int saved = -(16 * 16 - (Log2.fine(hit != 0 ? hitRate : 65536 - hitRate) >> 4)) * (5) >> 3;
        hitRate += ((hit != 0 ? 65000 : 536) - hitRate) >> 4;
        if (hit != 0) {
            if (rank >= 0) {
                ranks.learn(squeeze(found - pivot, rank - pivot));
                saved += levels.size - ranks.size + (fitCost >> 4);
            }
            dictionary.touch(found);
            rank = found;
        } else {
            rank = dictionary.insert(~found, cell, placement.level);
        }
        gain += (saved + (-1)) * 16 - (gain >> (8));
        if (++awake >= (512)) {
            awake = 0;
            if (gain <= 0) {
                sleep = nap;
                nap = Math.min(2 * nap, 1 << 14);
                rank = -1;
                gain = 0;
            }
        }
    }

    private static long squeeze(long residual, long last) {
        long flip = last >> 63;
        long x = residual ^ flip;
        return (x - (((last ^ flip) - x) >>> 63)) ^ flip;
    }

    private static long expand(long residual, long last) {
        long flip = last >> 63;
        long x = residual ^ flip;
        return (x + (~(x - (last ^ flip)) >>> 63)) ^ flip;
    }

    /** Returns whether the value has a level. */
    private boolean codeLevel(RangeCoder io, long value, long exactIndex, long predicted, int state, int narrow) {
        int outcome = UNCHANGED;
        long index = exactIndex;
        long level = 0;
        if (encoding && value != cell) {
            outcome = RESIDUAL;
            if (!exact) {
                placement.locate(lattice, value, true);
                index = placement.index;
                outcome = placement.fit == Fit.RAW ? RAW : placement.fit == Fit.ZERO ? ZERO : RESIDUAL;
            }
            level = even ? index : lattice.levelAt(index);
            if (outcome == RESIDUAL && even && level == predictor.level()) outcome = OTHER;
        }
        long last = predictor.level() - predicted;
        if (levels.count == 0) {
            outcome = (int) io.below(outcome, OUTCOMES);
            symbol = outcome == UNCHANGED ? SAME : ESCAPE;
            if (outcome == RESIDUAL) {
                long base = even ? predicted : 0;
                index = base + Bytes.unzigzag(io.number(Bytes.zigzag(index - base)));
            }
        } else if (even) {
            long residual = squeeze(level - predicted, last);
            outcome = levels.code(io, outcome, residual, state, narrow);
            symbol = levels.symbol;
            if (outcome == RESIDUAL) index = predicted + expand(levels.finish(io, residual), last);
        } else {
            long centre = Math.max(-Precision.MAX_LEVEL, Math.min(Precision.MAX_LEVEL, predicted));
            outcome = levels.code(io, outcome, level - centre, state, narrow);
            symbol = levels.symbol;
            if (outcome == RESIDUAL) index = codeUneven(io, index, level, centre);
        }
        if (outcome != RESIDUAL) {
            if (outcome == UNCHANGED) return false;
            if (outcome == RAW) { cell = fits.raw(io, value); return false; }
            if (outcome == ZERO) { cell = 0; placement.level = 0; return true; }
            index = predictor.level();
        }
        placement.level = even ? index : encoding ? level : lattice.levelAt(index);
        if (exact) {
            cell = encoding ? value : lattice.cellAt(index);
        } else {
            placement.index = index;
            fits.code(io, placement, lattice);
            cell = encoding ? value : placement.cell(lattice);
        }
        return true;
    }

    private long codeUneven(RangeCoder io, long index, long level, long centre) {
        long width = 1L << levels.openBits;
        long low = levels.flip != 0 ? centre - levels.floor - width : centre + levels.floor;
        while (width > 1 && low < (2) * width && low > -((2) + 1) * width) {
            width >>= 1;
            low += width & -io.plain(~(level - low - width) >>> 63, 1);
        }
        Precision precision = lattice.precision();
        long first = precision.firstOrdinalFrom(low);
        long count = precision.firstOrdinalFrom(low + width) - first;
        if (count <= 0) {
            throw new MalformedException("a value lies between the numbers of its precision");
        }
        return first + io.below(index - first, count);
    }
}
