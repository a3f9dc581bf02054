package dev.pith.codec.lattice.search;

import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.Log2;
import dev.pith.codec.lattice.DecimalMath;
import dev.pith.codec.lattice.Lattice;
import dev.pith.codec.lattice.Lattice.Spacing;
import dev.pith.codec.lattice.Placement;
import dev.pith.codec.lattice.Placement.Fit;
import dev.pith.codec.lattice.Precision;
import dev.pith.codec.lattice.Precision.Kind;
import java.util.Arrays;

/**
 * Finds the lattice on which a sample of a channel costs the least, by pricing candidates. Only encoders search, so
 * this can improve without a new format. One instance serves all the channels of an encoder.
 */
public final class LatticeSearch {
    static final int MAX_SAMPLE = 128;

    private static final long NO_LIMIT = Long.MAX_VALUE;
    private static final int GRID_PRICE_BITS = 48;
    private static final int CHANGE_PRICE_BITS = 12;
    private static final int MAX_ADC_COUNT = 1 << 16;

    /** A float lattice's unit lies this far below the typical change. */
    private static final int LEVEL_BITS_UNDER_CHANGE = 16;

    private final boolean forArithmetic;
    private final Placement placement = new Placement();
    private final GridFit grid = new GridFit(MAX_SAMPLE);
    private final Lattice present = new Lattice(true);
    private final Lattice candidate = new Lattice(true);
    private final Lattice best = new Lattice(true);
    private final Lattice base = new Lattice(true);
    private final int[] fitCounts = new int[Fit.values().length];
    private final int[] withPlaces = new int[DecimalMath.MAX_PLACES + 1];
    private final int[] withDigits = new int[DecimalMath.MAX_DIGITS + 1];
    private final long[] cells = new long[MAX_SAMPLE];
    private int count;
    private long presentCost;
    private long bestCost;

    /** A search for the arithmetic model, or for a coder that knows neither fractions nor uneven lattices. */
    public LatticeSearch(boolean forArithmetic) {
        this.forArithmetic = forArithmetic;
    }

    /** The sample, for the caller to fill in order of time. */
    long[] sample() {
        return cells;
    }

    /**
     * Replaces a lattice if another is clearly better for the first {@code size} cells of the sample.
     *
     * @param thorough whether to spend some 100 microseconds more, where that could pay
     */
    boolean improve(Lattice current, int size, boolean thorough) {
        count = size;
        bestCost = NO_LIMIT;
        present.copy(current);
        presentCost = cost(current, NO_LIMIT);
        if (current.precision().kind() == Kind.INTEGER) {
            offerEven(Kind.INTEGER, 0);
        } else {
            offerDecimals();
            offerFloats();
        }
        base.copy(best);
        if (grid.fit(base.precision(), cells, count)) {
            offerGrids();
        }
        if (thorough && best.precision().kind() != Kind.INTEGER) {
            offerCalibration();
        }
        if (bestCost + CHANGE_PRICE_BITS * Log2.ONE_BIT * count / MAX_SAMPLE + presentCost / 256 < presentCost) {
            current.copy(best);
            return true;
        }
        return false;
    }

    private void offerDecimals() {
        Arrays.fill(withPlaces, 0);
        Arrays.fill(withDigits, 0);
        double largest = 0;
        int decimals = 0;
        for (int i = 0; i < count; i++) {
            double value = Math.abs(Double.longBitsToDouble(cells[i]));
            int places = DecimalMath.places(value, 0);
            if (places < 0 || value * DecimalMath.power(places) >= DecimalMath.power(DecimalMath.MAX_DIGITS - 1)) {
                // Arithmetic may have left noise on a much shorter decimal.
                int noisy = DecimalMath.places(value, 4 * Placement.NOISE_ULPS);
                places = noisy >= 0 && value * DecimalMath.power(noisy) < 1e12 ? noisy : places;
            }
            if (places >= 0) {
                decimals++;
                withPlaces[places]++;
                long scaled = (long) Math.rint(value * DecimalMath.power(places));
                while (scaled != 0 && scaled % 10 == 0) {
                    scaled /= 10;
                }
                withDigits[Math.min(DecimalMath.MAX_DIGITS, DecimalMath.digits(scaled))]++;
                largest = Math.max(largest, value);
            }
        }
        if (decimals <= count / 4) {
            return;
        }
        int mostPlaces = 0;
        for (int places = 0, covered = 0; places < withPlaces.length; places++) {
            covered += withPlaces[places];
            if (withPlaces[places] > 0) {
                mostPlaces = places;
                if (covered > count / (forArithmetic ? 4 : 2)) {
                    offerEven(Kind.DECIMAL, places);
                }
            }
        }
        // Smaller values than the sample's will come, and places to spare cost nothing under a limit on digits.
        int places = Math.min(DecimalMath.MAX_PLACES, mostPlaces + 2);
        while (places > 0 && largest * DecimalMath.power(places) > DecimalMath.MAX_SCALED / 2) {
            places--;
        }
        for (int digits = 0, covered = 0; digits < withDigits.length; digits++) {
            covered += withDigits[digits];
            if (digits > 0 && withDigits[digits] > 0 && covered > count * 3 / 4) {
                offerUneven(Kind.DECIMAL, places, digits, count / 8);
            }
        }
    }

    /** Offers an even precision, with the largest step that all of the sample keeps, and one that most of it does. */
    private void offerEven(Kind kind, int places) {
        candidate.setAll(kind, places, 0);
        offer(0);
        long tried = 1;
        for (int parts = 1; parts <= 4; parts *= 4) {
            for (int part = 0; part < parts; part++) {
                tried = offerStep(count * part / parts, count * (part + 1) / parts, tried);
            }
        }
    }

    /** Offers the common divisor of the changes in a stretch of the sample, unless just tried, and returns it. */
    private long offerStep(int from, int to, long tried) {
        Precision precision = candidate.precision();
        long step = 0;
        long first = 0;
        int seen = 0;
        for (int i = from; i < to && step != 1; i++) {
            long ordinal = precision.ordinalOf(cells[i]);
            if (kindHolds(precision, ordinal, cells[i])) {
                first = seen++ == 0 ? ordinal : first;
                step = gcd(step, Math.abs(ordinal - first) & Long.MAX_VALUE);
            }
        }
        // Two values always share a step. Only if it goes through 0 is that better than chance.
        if (seen < 6) {
            step = gcd(step, Math.abs(first) & Long.MAX_VALUE);
        }
        if (step < 2 || step == tried || seen < 3) {
            return tried;
        }
        candidate.setStep(step, Math.floorMod(first, step));
        offer(Bytes.bitLength(step) + 2);
        return step;
    }

    private static boolean kindHolds(Precision precision, long ordinal, long cell) {
        long ulps = precision.kind() == Kind.INTEGER ? 0 : Placement.ulpsFrom(precision.cellAt(ordinal), cell);
        return ulps >= -1024 && ulps <= 1024;
    }

    private void offerFloats() {
        int largest = Double.MIN_EXPONENT;
        long changeSum = 0;
        int changes = 0;
        int singles = 0;
        double previous = Double.NaN;
        for (int i = 0; i < count; i++) {
            double value = Double.longBitsToDouble(cells[i]);
            if (Double.isFinite(value)) {
                singles += (float) value == value ? 1 : 0;
                largest = Math.max(largest, Math.getExponent(value));
                if (Math.abs(value - previous) > 0) {
                    changeSum += Math.getExponent(value - previous);
                    changes++;
                }
                previous = value;
            }
        }
        int change = changes == 0 ? (previous == 0 ? 0 : largest - 8) : (int) Math.floorDiv(changeSum, changes);
        int exponent = Math.min(LEVEL_BITS_UNDER_CHANGE - change, 46 - Math.min(largest, change + 40));
        exponent = Math.max(-Precision.MAX_EXPONENT, Math.min(Precision.MAX_EXPONENT, exponent));
        if (singles > count / 2) {
            offerUneven(Kind.FLOAT32, exponent, 0, 0);
        }
        offerUneven(Kind.FLOAT64, exponent, 0, 0);
    }

    private void offerUneven(Kind kind, int exponent, int digits, int priceBits) {
        // Near 0 a small change is a great many ordinals, which only the model's levels can tell better.
        if (!forArithmetic || keepsClearOfZero()) {
            candidate.setFlat(kind, kind == Kind.DECIMAL ? exponent : -Precision.MAX_EXPONENT, digits);
            // Prediction has room for changes of some 40 bits, and the ordinals of doubles can differ by more.
            offer(CHANGE_PRICE_BITS + priceBits + (forArithmetic && kind == Kind.FLOAT64 ? count : 0));
        }
        if (forArithmetic) {
            candidate.setAll(kind, exponent, digits);
            offer(CHANGE_PRICE_BITS + priceBits + count / 4);
        }
    }

    private boolean keepsClearOfZero() {
        int crossings = 0;
        for (int i = 1; i < count; i++) {
            crossings += (int) ((cells[i] ^ cells[i - 1]) >>> 63);
        }
        return crossings <= count / 16;
    }

    private void offerGrids() {
        offerGrid(Spacing.PRODUCT, grid.step(), grid.offset());
        double extreme = grid.extreme();
        double steps = Math.rint(extreme / grid.step());
        if (steps > 0 && Math.abs(grid.offset()) < grid.step() / 8) {
            // The grid may pass through 0. The source's very constant is then within a few doubles of this one.
            int reach = base.precision().kind() == Kind.FLOAT64 ? 2 : 0;
            for (int ulps = -reach; ulps <= reach; ulps++) {
                offerGrid(Spacing.PRODUCT, nudge(extreme / steps, ulps), 0);
                offerGrid(Spacing.QUOTIENT, nudge(steps / extreme, ulps), 0);
            }
            offerGrid(Spacing.PRODUCT, grid.step() + grid.offset() / steps, 0);
        }
    }

    /**
     * Values such as {@code count * 0.0061 - 40} are short decimals but for noise in their last bits. The source's own
     * two constants reproduce that noise. The step is known, and the offset is a whole number of steps below.
     */
    private void offerCalibration() {
        if (best.precision().kind() != Kind.DECIMAL || best.spacing() != Spacing.STEP) {
            return;
        }
        cost(best, NO_LIMIT);
        if (fitCounts[Fit.ULPS.code] < Math.max(4, count / 8)) {
            return;
        }
        double scale = best.precision().scale();
        long step = best.step();
        double factor = (double) step / scale;
        long ordinal = best.ordinalAt(best.indexOf(cells[0]));
        base.setAll(Kind.FLOAT64, 0, 0);
        for (int counts = -MAX_ADC_COUNT / 2; counts < MAX_ADC_COUNT; counts++) {
            double offset = (double) (ordinal - counts * step) / scale;
            int matches = counts * factor + offset == Double.longBitsToDouble(cells[0]) ? 1 : 0;
            while (matches > 0 && matches < count && isOnLine(cells[matches], factor, offset)) {
                matches++;
            }
            if (matches == count) {
                offerGrid(Spacing.PRODUCT, factor, offset);
                return;
            }
        }
    }

    private static boolean isOnLine(long cell, double factor, double offset) {
        double value = Double.longBitsToDouble(cell);
        return Math.rint((value - offset) / factor) * factor + offset == value;
    }

    private void offerGrid(Spacing form, double factor, double offset) {
        if (factor > 0 && Double.isFinite(factor) && Double.isFinite(offset)) {
            candidate.copy(base);
            candidate.setGrid(form, factor, offset);
            offer(offset == 0 ? GRID_PRICE_BITS / 2 : GRID_PRICE_BITS);
        }
    }

    private void offer(int priceBits) {
        long cost =
                (candidate.sameAs(present) ? presentCost : cost(candidate, bestCost)) + (long) priceBits * Log2.ONE_BIT;
        if (cost < bestCost) {
            bestCost = cost;
            best.copy(candidate);
        }
    }

    /** About what the sample would take predicted by the last value or by a line, in the units of Log2.fine, up to a limit. */
    private long cost(Lattice lattice, long limit) {
        Arrays.fill(fitCounts, 0);
        long cost = 0;
        long byLast = 0;
        long byLine = 0;
        long change = 0;
        long previous = 0;
        long previousRaw = 0;
        boolean started = false;
        // Most candidates are far from the best, and can be dropped after a few values.
        for (int i = 0; i < count; i++) {
            if (cost + Math.min(byLast, byLine) > limit) {
                return limit;
            }
            placement.locate(lattice, cells[i], forArithmetic);
            fitCounts[placement.fit.code]++;
            if (placement.fit == Fit.RAW) {
                cost += cells[i] == previousRaw ? 0 : (Long.SIZE + 4) * Log2.ONE_BIT;
                previousRaw = cells[i];
            } else if (placement.fit != Fit.ZERO) {
                long next = started ? placement.level - previous : 0;
                byLast += Log2.fine(pointsWithin(lattice, Math.abs(next)) | 1);
                byLine += lattice.isEven() ? Log2.fine(2 * Math.abs(next - change) | 1) : Integer.MAX_VALUE;
                cost += (long) placement.differenceBits() * Log2.ONE_BIT;
                change = next;
                previous = placement.level;
                started = true;
            }
        }
        cost += forArithmetic ? 0 : (long) count * Log2.ONE_BIT * slowness(lattice);
        for (int ofFit : fitCounts) {
            cost += ofFit == 0 ? 0 : (long) ofFit * (Log2.fine(count) - Log2.fine(ofFit));
        }
        return cost + Math.min(byLast, byLine);
    }

    /** The Huffman coder is there for speed, so a lattice that is slow has to save this many bits a value. */
    private int slowness(Lattice lattice) {
        return (fitCounts[Fit.EXACT.code] < count ? 2 : 0)
                + (lattice.isGrid() ? 6 : 0)
                + (lattice.precision().digits() > 0 ? 3 : 0);
    }

    /** Twice the points in a span of levels next to the value just placed, on its side away from 0. */
    private long pointsWithin(Lattice lattice, long span) {
        if (lattice.isEven()) {
            return 2 * span;
        }
        long far = placement.level < 0 ? placement.level - span : placement.level + span + 1;
        return 2 * Math.abs(lattice.precision().firstOrdinalFrom(far) - placement.index);
    }

    private static double nudge(double value, int ulps) {
        return Double.longBitsToDouble(Double.doubleToRawLongBits(value) + ulps);
    }

    private static long gcd(long a, long b) {
        return b == 0 ? a : gcd(b, a % b);
    }
}
