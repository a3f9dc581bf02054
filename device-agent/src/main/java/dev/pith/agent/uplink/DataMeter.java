package dev.pith.agent.uplink;

import dev.pith.agent.clock.ClockWatch;
import dev.pith.agent.pace.DataPlan;
import dev.pith.agent.pace.Month;
import dev.pith.agent.pace.Usage;
import dev.pith.io.protocol.FieldTag;
import dev.pith.io.protocol.LinkCosts;
import dev.pith.io.protocol.TaggedFields;
import dev.pith.io.protocol.Tariff;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Counts the link's traffic into the month. Under a budget, bytes are written down before they are spent, a little at a
 * time, so a power cut can only leave the count too high. A disk that takes no writes does not stop the link, and what is
 * spent meanwhile is counted only in memory.
 */
final class DataMeter {
    private static final Logger LOG = LoggerFactory.getLogger(DataMeter.class);

    /** The disk is written about this many times a month, and a power cut costs at most so small a part of it. */
    private static final int STEPS_A_MONTH = 1_000;

    private static final int STEPS_A_DOUBLING = 32;
    private static final int MIN_STEP_BYTES = 2 << 10;

    /** The time is saved too, since it is all that a device without a clock has after a power cut. */
    private static final long SAVE_NANOS = TimeUnit.HOURS.toNanos(1);

    private static final long RETRY_NANOS = TimeUnit.MINUTES.toNanos(1);
    // The gateway is told anew after so long, or once the count has moved by so much.
    private static final long FIELDS_NANOS = TimeUnit.SECONDS.toNanos(20);
    private static final double LAG_SHARE = 0.02;

    private static final MathContext TWO_DIGITS = new MathContext(2);
    private static final long HEARTBEAT_MILLIS = TimeUnit.SECONDS.toMillis(Tariff.MAX_PAUSE_SECONDS);

    private final UsageFile file;
    private final Usage usage;
    private final long firstTraffic;
    private long countedNanos;
    private long countedTraffic;
    private long savedBytes;
    private long savedEndMillis;
    private long savedNanos;
    private boolean isFailing;
    private OptionalLong gatewayMillis = OptionalLong.empty();
    private TaggedFields fields = TaggedFields.NONE;
    private long fieldsNanos;

    DataMeter(UsageFile file, long trafficBytes, long nowNanos) {
        this.file = file;
        this.usage = file.usage();
        countedNanos = nowNanos;
        firstTraffic = trafficBytes;
        countedTraffic = trafficBytes;
        savedBytes = usage.month().usedBytes();
        savedEndMillis = usage.month().endMillis();
        savedNanos = nowNanos;
    }

    void count(long nowNanos, long trafficBytes, OptionalLong confirmedMillis, DataPlan plan) {
        long elapsedMillis = TimeUnit.NANOSECONDS.toMillis(nowNanos - countedNanos);
        OptionalLong time = confirmedMillis.isPresent() ? confirmedMillis : gatewayMillis;
        usage.advance(elapsedMillis, trafficBytes - countedTraffic, time, plan.billingDay());
        usage.holdAgainst(plan.budgetBytes());
        gatewayMillis = OptionalLong.empty();
        countedNanos += TimeUnit.MILLISECONDS.toNanos(elapsedMillis);
        countedTraffic = trafficBytes;
    }

    /** The date in an ack serves where the device's own clock has no witness, or disagrees by too little to be mended. */
    void heardClock(long epochSeconds) {
        long millis = TimeUnit.SECONDS.toMillis(epochSeconds);
        if (ClockWatch.isPlausible(millis)) {
            gatewayMillis = OptionalLong.of(millis);
        }
    }

    Month month() {
        return usage.month();
    }

    /** The month's figures as the gateway is told them. They change seldom, since each change costs bytes. */
    TaggedFields fields(long uncountedBytes, LongSupplier forecastBytes) {
        long kilobytes = Math.round((month().usedBytes() + uncountedBytes) / 1e3);
        boolean isOff = Math.abs(kilobytes - fields.count(FieldTag.MONTH_KILOBYTES)) > kilobytes * LAG_SHARE + 1;
        if (!fields.has(FieldTag.MONTH_END_DAY) || isOff || countedNanos - fieldsNanos >= FIELDS_NANOS) {
            BigDecimal forecast = BigDecimal.valueOf(forecastBytes.getAsLong() / 1_000);
            fieldsNanos = countedNanos;
            fields = TaggedFields.NONE
                    .with(FieldTag.MONTH_KILOBYTES, kilobytes)
                    .with(
                            FieldTag.FORECAST_KILOBYTES,
                            forecast.round(TWO_DIGITS).longValue());
            fields = usage.isDated() ? fields.with(FieldTag.MONTH_END_DAY, month().endDay()) : fields;
        }
        return fields;
    }

    /** Returns true, once, when a day, or a longer send interval, has passed in which no send began. */
    boolean takeHeartbeat(DataPlan plan) {
        boolean isDue = usage.millisSinceContact()
                >= Math.max(HEARTBEAT_MILLIS, plan.sendInterval().toMillis());
        if (isDue) {
            usage.noteContact();
        }
        return isDue;
    }

    void noteContact() {
        usage.noteContact();
    }

    /** Saves if need be, before up to so many bytes are spent on frames, or a connection is made. */
    void prepareToSpend(long bytes, boolean isConnected, DataPlan plan) {
        long step = stepBytes(plan);
        long coming = bytes + (isConnected ? 0 : LinkCosts.CONNECTION_BYTES);
        long ahead = plan.hasBudget() ? coming + step : 0;
        long lead = savedBytes - month().usedBytes();
        saveIf(lead < ahead - step || lead > ahead + 2 * step, ahead, plan);
    }

    /** Saves the exact count, when nothing more can be spent for now. */
    void settle(DataPlan plan) {
        saveIf(savedBytes != month().usedBytes(), 0, plan);
    }

    /** Steps start small, so that a device that keeps losing power does not count a large one each time. */
    private long stepBytes(DataPlan plan) {
        long largest = Math.max(plan.budgetBytes(), month().usedBytes()) / STEPS_A_MONTH;
        long step = Math.max(MIN_STEP_BYTES, Math.min(largest, (countedTraffic - firstTraffic) / STEPS_A_DOUBLING));
        return plan.hasBudget() ? step : 4 * step;
    }

    private void saveIf(boolean isBehind, long aheadBytes, DataPlan plan) {
        long age = countedNanos - savedNanos;
        boolean isDue = isBehind || savedEndMillis != month().endMillis() || (plan.hasBudget() && age >= SAVE_NANOS);
        if (!isDue || (isFailing && age < RETRY_NANOS)) {
            return;
        }
        savedNanos = countedNanos;
        try {
            file.save(aheadBytes);
            savedBytes = month().usedBytes() + aheadBytes;
            savedEndMillis = month().endMillis();
            isFailing = false;
        } catch (IOException e) {
            LOG.debug("The month's count will be saved later", e);
            isFailing = true;
        }
    }
}
