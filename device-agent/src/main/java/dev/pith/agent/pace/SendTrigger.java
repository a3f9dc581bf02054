package dev.pith.agent.pace;

import java.util.concurrent.TimeUnit;

/**
 * One condition of {@code send-when}: says when a channel's readings call for a send.
 *
 * <p>The first few crossings are sent at once. After them the value is taken to hover, and each send holds the next
 * back for twice as long as the last. A crossing that is held back is sent early if the value then stays where it is,
 * or leaves the band in which it hovered. Calm earns the trust back.
 */
public final class SendTrigger {
    /** What counts as a crossing. */
    public enum Kind {
        ABOVE,
        BELOW,
        CHANGES
    }

    /** A send for a value that is near the limit counts as two of these. */
    private static final int FREE_SENDS = 8;

    private static final long FIRST_HOLD_NANOS = TimeUnit.SECONDS.toNanos(15);

    /** The hold then stays at 17 hours. */
    private static final int MAX_DOUBLINGS = 12;

    private static final long CALM_NANOS = TimeUnit.MINUTES.toNanos(5);

    /** A slow sensor that hovers has a few readings in a row on one side by chance. */
    private static final int CALM_READINGS = 10;

    /** A value that keeps within this share of its scale from the limit is hovering, however slowly it does so. */
    private static final double NEAR_SHARE = 0.02;

    private static final long NEAR_CALM_NANOS = TimeUnit.HOURS.toNanos(6);

    private static final double ESCAPE_FACTOR = 3;

    private final Kind kind;
    private final double limit;

    /** 1 or 0 for the side of the limit, or the value itself. NaN before the first reading. */
    private double state = Double.NaN;

    private long stateSinceNanos;
    private int readingsInState;
    private double excursion;
    private double hoverBand;

    /** The size of the limit, or the farthest that the value has been from it. */
    private double scale;

    private boolean isPending;
    private int strikes;
    private long sentNanos;

    public SendTrigger(Kind kind, double limit) {
        this.kind = kind;
        this.limit = limit;
        this.scale = Math.abs(limit);
    }

    /** Takes a reading, and returns whether to send now. */
    public boolean offer(double value, long nowNanos) {
        if (Double.isNaN(value)) {
            return false;
        }
        double next = kind == Kind.CHANGES ? value : (kind == Kind.ABOVE ? value > limit : value < limit) ? 1 : 0;
        if (next != state) {
            forgiveCalm(nowNanos);
            isPending = !Double.isNaN(state);
            hoverBand = strikes == 0 ? 0 : Math.max(hoverBand, excursion);
            state = next;
            stateSinceNanos = nowNanos;
            readingsInState = 0;
            excursion = 0;
        }
        readingsInState = Math.min(CALM_READINGS, readingsInState + 1);
        excursion = kind == Kind.CHANGES ? 0 : Math.max(excursion, Math.abs(value - limit));
        scale = Double.isFinite(excursion) ? Math.max(scale, excursion) : scale;
        return poll(nowNanos);
    }

    /** Returns whether a crossing that was held back is to be sent now. */
    public boolean poll(long nowNanos) {
        boolean isDue = isPending
                && (strikes < FREE_SENDS
                        || nowNanos - sentNanos >= FIRST_HOLD_NANOS << (strikes - FREE_SENDS)
                        || calmPeriods(nowNanos) > 0
                        || excursion > ESCAPE_FACTOR * hoverBand);
        if (isDue) {
            isPending = false;
            boolean countsTwice = strikes < FREE_SENDS - 1 && isNear(Math.max(excursion, hoverBand));
            strikes = Math.min(strikes + (countsTwice ? 2 : 1), FREE_SENDS + MAX_DOUBLINGS);
            sentNanos = nowNanos;
        }
        return isDue;
    }

    private void forgiveCalm(long nowNanos) {
        strikes >>= (int) Math.min(Integer.SIZE - 1, calmPeriods(nowNanos));
    }

    /** An input that reports only changes has no readings while it is calm. */
    private long calmPeriods(long nowNanos) {
        if (kind != Kind.CHANGES && readingsInState < CALM_READINGS) {
            return 0;
        }
        return (nowNanos - stateSinceNanos) / (isNear(excursion) ? NEAR_CALM_NANOS : CALM_NANOS);
    }

    private boolean isNear(double distance) {
        return kind != Kind.CHANGES && distance <= NEAR_SHARE * scale;
    }
}
