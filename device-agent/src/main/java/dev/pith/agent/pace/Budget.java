package dev.pith.agent.pace;

import static dev.pith.io.protocol.Tariff.MAX_PAUSE_SECONDS;

import dev.pith.io.protocol.LinkCosts;
import dev.pith.io.protocol.Tariff;

/** What a plan's budget allows at one moment. It has no memory: whatever went before is in the month's count. */
final class Budget {
    /** Kept for {@code send-when}, if any input has one. */
    static final double RESERVE_SHARE = 0.05;

    /** Where rows must wait in any case, this much goes to keeping in touch, and the rest to rows. */
    private static final double CONTACT_SHARE = 0.15;

    final DataPlan plan;
    final Demand demand;

    /** Whether the rest of the month cannot carry the rows, even if they are sent only once a day. */
    final boolean isRationed;

    /** The shortest pause between sends that lasts to the month's end. 0 if there is no budget. */
    final double pauseSeconds;

    private final Month month;
    private final Tariff tariff;

    Budget(DataPlan plan, Month month, Demand demand) {
        this.plan = plan;
        this.month = month;
        this.demand = demand;
        this.tariff = demand.tariff();
        double affordable = plan.hasBudget() ? affordablePauseSeconds() : 0;
        isRationed = affordable > MAX_PAUSE_SECONDS;
        if (isRationed) {
            pauseSeconds = contactPauseSeconds();
        } else {
            pauseSeconds = backlogFits(Purpose.ROWS) ? affordable : Math.max(affordable, contactPauseSeconds());
        }
    }

    /** What a purpose may still spend now. */
    long roomBytes(Purpose purpose) {
        if (!plan.hasBudget()) {
            return Long.MAX_VALUE;
        }
        return (long) month.bytesAt(purpose.line(month.elapsedShare(), plan.hasTriggers()), plan.budgetBytes())
                - month.usedBytes();
    }

    /** Whether a purpose has room for all the rows that wait. */
    boolean backlogFits(Purpose purpose) {
        return demand.backlogCostBytes() <= roomBytes(purpose);
    }

    /** The most that rows may take a second if a whole month of them is to fit. */
    double sustainableRowBytesPerSecond() {
        return tariff.sustainableRowBytesPerSecond(plannedShare() * plan.budgetBytes() / month.seconds());
    }

    /** The month's total, if the rest of it goes at so many bytes a second beside the rows. */
    long forecastBytes(double overheadBytesPerSecond) {
        double rate = tariff.carriedBytes(demand.rowBytesPerSecond()) + overheadBytesPerSecond;
        double total = month.usedBytes() + demand.backlogCostBytes() + rate * month.secondsLeft();
        double ceiling = month.bytesAt(Purpose.ROWS.line(1, plan.hasTriggers()), plan.budgetBytes());
        return (long) (plan.hasBudget() ? Math.max((double) month.usedBytes(), Math.min(total, ceiling)) : total);
    }

    private double affordablePauseSeconds() {
        // The last day is planned into the next month, or its few seconds would be given whatever is left, or nothing.
        double seconds = Math.max(month.secondsLeft(), MAX_PAUSE_SECONDS);
        double bytes = month.bytesAt(plannedShare(), plan.budgetBytes())
                + plannedShare() * plan.budgetBytes() * (seconds - month.secondsLeft()) / month.seconds()
                - month.usedBytes()
                - demand.backlogCostBytes();
        return tariff.affordablePauseSeconds(bytes / seconds, demand.rowBytesPerSecond());
    }

    /** While rows must wait, sends carry the latest values instead, and are so rare that the rows get room back. */
    private double contactPauseSeconds() {
        double rate = CONTACT_SHARE * plan.budgetBytes() / month.seconds();
        double plain = tariff.sendBytes(tariff.affordablePauseSeconds(rate, 0));
        double laden = Math.max(plain, LinkCosts.EXCHANGE_BYTES) + demand.latestBytes();
        return Math.min(MAX_PAUSE_SECONDS, tariff.affordablePauseSeconds(rate * plain / laden, 0));
    }

    /** What the usual sends aim to have spent at the month's end. It lies under the line of every purpose. */
    private double plannedShare() {
        return LinkCosts.PLANNED_SHARE - (plan.hasTriggers() ? RESERVE_SHARE : 0);
    }
}
