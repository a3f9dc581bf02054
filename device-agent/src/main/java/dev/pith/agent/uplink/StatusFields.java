package dev.pith.agent.uplink;

import dev.pith.io.protocol.FieldTag;
import dev.pith.io.protocol.SendMode;
import dev.pith.io.protocol.TaggedFields;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the gateway is to know of the device, and how much of that it has acknowledged. Only changes are sent. */
final class StatusFields {
    /** The most that a gateway lets a message be overdue before it calls the device late. */
    private static final long LEEWAY_SECONDS = 300;

    /** What is worth a message of its own when it changes. */
    record Notices(
            TaggedFields ofAgent,
            TaggedFields latestRows,
            SendMode mode,
            long budgetBytes,
            boolean isOverBudget,
            String problem,
            int maxFieldBytes) {
        /** The record's own {@code equals} would have the JVM generate a hundred classes. */
        boolean matches(@Nullable Notices other) {
            return other != null
                    && ofAgent.equals(other.ofAgent)
                    && latestRows.equals(other.latestRows)
                    && mode == other.mode
                    && budgetBytes == other.budgetBytes
                    && isOverBudget == other.isOverBudget
                    && problem.equals(other.problem)
                    && maxFieldBytes == other.maxFieldBytes;
        }

        TaggedFields toFields() {
            return ofAgent.updatedBy(latestRows)
                    .with(FieldTag.SEND_MODE, mode.code())
                    .with(FieldTag.BUDGET_KILOBYTES, budgetBytes / 1_000)
                    .with(FieldTag.OVER_BUDGET, isOverBudget ? 1 : 0)
                    .with(FieldTag.NOTICE, problem)
                    .clippedTo(maxFieldBytes);
        }
    }

    private static final int GAUGE_BYTES = 16;

    private final Supplier<TaggedFields> gauges;
    private @Nullable Notices source;
    private TaggedFields notices = TaggedFields.NONE;
    private TaggedFields known = TaggedFields.NONE;
    private long intervalSeconds;
    private boolean hasNews;
    private long newsSinceNanos;

    /** @param gauges the counts that only ride along with a question */
    StatusFields(Supplier<TaggedFields> gauges) {
        this.gauges = gauges;
    }

    void set(Notices present, long newIntervalSeconds, long nowNanos) {
        if (!present.matches(source) || newIntervalSeconds != intervalSeconds) {
            notices = present.matches(source) ? notices : present.toFields();
            source = present;
            intervalSeconds = newIntervalSeconds;
            newsSinceNanos = hasNews ? newsSinceNanos : nowNanos;
            review();
        }
    }

    /** Whether a notice has waited to be told for at least this long. */
    boolean hasNews(long nowNanos, long ageNanos) {
        return hasNews && nowNanos - newsSinceNanos >= ageNanos;
    }

    /** The room that the changes would like, of so many bytes. */
    int wantedBytes(int maxBytes) {
        return GAUGE_BYTES
                + (hasNews ? notices.changedSince(known).within(maxBytes).toBytes().length : 0);
    }

    /** As many of the changes as fit, notices first. */
    TaggedFields changes(int maxBytes) {
        TaggedFields first = notices.changedSince(known).within(maxBytes);
        return first.updatedBy(gauges.get().changedSince(known).within(maxBytes - first.toBytes().length));
    }

    void confirm(TaggedFields arrived) {
        known = known.updatedBy(arrived);
        review();
    }

    /** The gateway may have lost what it was told. */
    void forget(long nowNanos) {
        known = TaggedFields.NONE;
        newsSinceNanos = nowNanos;
        review();
    }

    private void review() {
        hasNews = !notices.changedSince(known).isEmpty() || intervalMisleads();
    }

    /** Whether the gateway would take the device for late when it is not, or wait far too long for one that is gone. */
    private boolean intervalMisleads() {
        long told = known.count(FieldTag.INTERVAL_SECONDS);
        long actual = intervalSeconds;
        return told > 0 && (actual > told + Math.min(told, LEEWAY_SECONDS) || told > 2 * actual + LEEWAY_SECONDS / 5);
    }
}
