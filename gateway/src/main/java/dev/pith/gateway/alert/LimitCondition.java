package dev.pith.gateway.alert;

import dev.pith.codec.frame.Rows;
import dev.pith.gateway.query.Alert;
import dev.pith.gateway.query.ChannelInfo;
import dev.pith.gateway.query.DeviceStatus;
import dev.pith.gateway.query.QueryException;
import dev.pith.gateway.query.RowBatch;
import dev.pith.gateway.query.RowScan;
import dev.pith.gateway.query.StoreException;
import dev.pith.gateway.query.StreamInfo;
import dev.pith.gateway.query.TimeRange;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A channel beyond a limit. It walks each stream's new rows, so neither a spike between two rounds nor a dip within a
 * batch is missed. Rows that are older than the device's pace explains are a backlog, and start or end nothing.
 */
final class LimitCondition implements Condition {
    private static final Logger LOG = LoggerFactory.getLogger(LimitCondition.class);
    private static final long SLACK_MILLIS = 60_000;
    private static final long NO_BREACH = Long.MAX_VALUE;

    /** Streams that a round has no more time for are read first in the next, from where they were. */
    private static final long READING_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** How far one stream has been walked. */
    private static final class Walk {
        long throughMillis = Long.MIN_VALUE;
        long breachSinceMillis = NO_BREACH;
        long seenMillis = Long.MIN_VALUE;
        boolean warned;
    }

    /** A stream, and its times in this round. {@code freshMillis} is the earliest that still counts as the present. */
    private record Series(
            Round.Key key,
            DeviceStatus device,
            StreamInfo stream,
            ChannelInfo.Latest latest,
            long freshMillis,
            Walk walk) {}

    private final Limit limit;
    private Map<Round.Key, Walk> walks = new HashMap<>();

    LimitCondition(Limit limit) {
        this.limit = limit;
    }

    @Override
    public void check(Round round) {
        List<Series> all = new ArrayList<>();
        Map<Round.Key, Walk> kept = new HashMap<>();
        round.readings.streams(limit.path(), stream -> {
            DeviceStatus device = round.devices.get(stream.device());
            ChannelInfo.Latest latest = stream.channels().get(0).latest();
            if (device != null && latest != null) {
                Round.Key key = new Round.Key(device.name(), stream.name());
                Walk walk = walks.getOrDefault(key, new Walk());
                kept.put(key, walk);
                // By a wrong clock, rows can be placed only against each other, and only if none are waiting.
                long presentMillis = device.clock() == DeviceStatus.ClockState.SUSPECT && device.backlogBytes() == 0
                        ? latest.timeMillis() + (round.nowMillis - device.lastSeenMillis())
                        : round.nowMillis;
                long freshMillis = presentMillis - usualDelayMillis(device, stream);
                Series series = new Series(key, device, stream, latest, freshMillis, walk);
                boolean isAhead = latest.timeMillis() > presentMillis + ChannelInfo.Latest.AHEAD_MILLIS;
                warnIfMisdated(series, isAhead);
                if (isAhead) {
                    round.unknown.add(key);
                } else {
                    all.add(series);
                }
            }
        });
        walks = kept;
        all.sort(Comparator.comparing((Series series) -> isBreach(series) == round.before.containsKey(series.key()))
                .thenComparingLong(series -> series.walk().throughMillis));
        long startNanos = System.nanoTime();
        all.forEach(series -> judge(round, series, System.nanoTime() - startNanos < READING_NANOS));
    }

    @Override
    public String ending(String subject) {
        return subject + "/" + limit.path().channel() + " is back within its limit";
    }

    @Override
    public boolean keepsTime() {
        return true;
    }

    /** How old a row can be when it arrives, with nothing having held it up. */
    private static long usualDelayMillis(DeviceStatus device, StreamInfo stream) {
        return 2 * device.waitMillis(stream) + Math.min(stream.pauseMillis(), 15 * SLACK_MILLIS) + SLACK_MILLIS;
    }

    /** Says once that a stream's rows keep coming, with no backlog, and yet are not of the present. */
    private void warnIfMisdated(Series series, boolean isAhead) {
        Walk walk = series.walk();
        long millis = series.latest().timeMillis();
        boolean hasArrived = walk.seenMillis != Long.MIN_VALUE && walk.seenMillis != millis;
        walk.seenMillis = millis;
        if (hasArrived
                && !walk.warned
                && series.device().backlogBytes() == 0
                && (isAhead || millis < series.freshMillis())) {
            walk.warned = true;
            LOG.warn(
                    "The limit on {} is not applied to the new rows of {}/{}, since they are dated {}. If they are live,"
                            + " correct their source's clock or zone, or let the agent date them.",
                    limit.path().channel(),
                    series.device().name(),
                    series.stream().name(),
                    NoticeText.time(millis));
        }
    }

    private void judge(Round round, Series series, boolean mayRead) {
        Alert open = round.before.get(series.key());
        Walk walk = series.walk();
        boolean advanced = series.latest().timeMillis() != walk.throughMillis;
        if ((advanced && (!mayRead || series.latest().timeMillis() < series.freshMillis()))
                || Double.isNaN(series.latest().value().doubleValue())) {
            round.unknown.add(series.key());
            return;
        }
        long lasting = open == null ? limit.time().toMillis() : 0;
        Number value = advanced ? walkOn(round, series, lasting) : null;
        if (isBreach(series) && hasLasted(round, series, lasting)) {
            value = series.latest().value();
        }
        if (value != null) {
            String unit = series.stream().channels().get(0).channel().unit();
            round.found.put(
                    series.key(),
                    open != null
                            ? open.detail()
                            : limit.describe(series.stream().name(), value, unit));
        }
    }

    /** A source that sends only changes says nothing while a value stands. Its device's other messages vouch for it. */
    private static boolean hasLasted(Round round, Series series, long lastingMillis) {
        DeviceStatus device = series.device();
        long sinceMillis = series.walk().breachSinceMillis;
        return series.latest().timeMillis() - lastingMillis >= sinceMillis
                || (device.lastSeenMillis() - SLACK_MILLIS - lastingMillis >= sinceMillis
                        && device.backlogBytes() == 0
                        && device.clock() != DeviceStatus.ClockState.SUSPECT
                        && !device.isFailing(series.stream().name())
                        && !isPaused(round, series.stream()));
    }

    private static boolean isPaused(Round round, StreamInfo stream) {
        try {
            return round.readings.settings(stream.device()).stream().anyMatch(setting -> setting.pauses(stream.name()));
        } catch (QueryException deletedMeanwhile) {
            return true;
        }
    }

    /** Returns the last fresh value with which a breach had lasted long enough, if there is one among the new rows. */
    private @Nullable Number walkOn(Round round, Series series, long lastingMillis) {
        Walk walk = series.walk();
        long latestMillis = series.latest().timeMillis();
        long earliestMillis = series.freshMillis()
                - limit.time().toMillis()
                - 2 * series.stream().pauseMillis();
        // What ended before the first look may have been told before a restart, so only the present counts then.
        boolean first = walk.throughMillis == Long.MIN_VALUE || walk.throughMillis > latestMillis;
        if (first || walk.throughMillis < earliestMillis) {
            walk.breachSinceMillis = NO_BREACH;
            walk.throughMillis = Math.min(latestMillis, earliestMillis) - 1;
        }
        Number met = null;
        try {
            RowScan scan = first && !isBreach(series)
                    ? null
                    : round.readings.rows(
                            series.device().name(),
                            series.stream().name(),
                            new TimeRange(walk.throughMillis + 1, latestMillis + 1));
            for (RowBatch batch = scan == null ? null : scan.next();
                    scan != null && batch != null;
                    batch = scan.next()) {
                Rows rows = batch.rows();
                int channel = rows.schema().indexOf(limit.path().channel());
                for (int row = 0; channel >= 0 && row < rows.size(); row++) {
                    long millis =
                            TimeRange.millisOf(rows.time(row), rows.schema().timeUnit());
                    if (!rows.isMissing(row, channel)
                            && step(walk, millis, rows.getDouble(row, channel)) >= lastingMillis
                            && millis >= series.freshMillis()
                            && !first) {
                        met = ChannelInfo.valueOf(rows, row, channel);
                    }
                }
            }
        } catch (QueryException | StoreException e) {
            LOG.debug("The rows of {} cannot be read, so its latest value must do.", series.key(), e);
        }
        step(walk, latestMillis, series.latest().value().doubleValue()); // It may have been sent ahead of the rows.
        walk.throughMillis = latestMillis;
        return met;
    }

    /** Takes in a value, and returns how long the breach has lasted with it; -1 if it is none. */
    private long step(Walk walk, long millis, double value) {
        if (Double.isNaN(value)) {
            return -1;
        }
        walk.breachSinceMillis = limit.isBreachedBy(value) ? Math.min(walk.breachSinceMillis, millis) : NO_BREACH;
        return walk.breachSinceMillis == NO_BREACH ? -1 : millis - walk.breachSinceMillis;
    }

    private boolean isBreach(Series series) {
        return limit.isBreachedBy(series.latest().value().doubleValue());
    }
}
