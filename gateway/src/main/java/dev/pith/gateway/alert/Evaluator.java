package dev.pith.gateway.alert;

import dev.pith.gateway.query.Alert;
import dev.pith.gateway.query.DeviceStatus;
import dev.pith.gateway.query.DeviceStatus.Presence;
import dev.pith.gateway.query.Notice;
import dev.pith.gateway.query.QueryStore;
import dev.pith.gateway.store.alert.AlertTables;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Checks the rules, and stores what has changed with the notices about it in one transaction. For one thread. */
final class Evaluator {
    private static final Logger LOG = LoggerFactory.getLogger(Evaluator.class);

    /** A notice goes out once no alert has joined it for this long for each that has, so a crowd waits for stragglers. */
    private static final long QUIET_MILLIS_EACH = 2_000;

    private static final long LONGEST_QUIET_MILLIS = 30_000;

    private final List<Rule> rules;
    private final QueryStore readings;
    private final AlertTables tables;

    // What the current round has to store.
    private final List<Alert> changed = new ArrayList<>();
    private final List<Alert> gone = new ArrayList<>();
    private final List<Notice> notices = new ArrayList<>();

    Evaluator(List<Rule> rules, QueryStore readings, AlertTables tables) {
        this.rules = rules;
        this.readings = readings;
        this.tables = tables;
    }

    /** Returns false if the lease turned out to be another gateway's. */
    boolean run(long nowMillis, long awakeSinceMillis) {
        List.of(changed, gone, notices).forEach(List::clear);
        Map<String, Map<Round.Key, Alert>> open = new HashMap<>();
        for (Alert alert : tables.alerts()) {
            open.computeIfAbsent(alert.rule(), rule -> new HashMap<>())
                    .put(new Round.Key(alert.device(), alert.subject()), alert);
        }
        List<DeviceStatus> fleet = new ArrayList<>();
        if (!rules.isEmpty()) {
            readings.devicesInAnyOrder(fleet::add);
        }
        for (Rule rule : rules) {
            Map<String, DeviceStatus> devices = fleet.stream()
                    .filter(device -> device.presence() != Presence.RETIRED
                            && rule.devices().test(device.name()))
                    .collect(Collectors.toMap(DeviceStatus::name, device -> device, (first, again) -> again));
            Round round = new Round(
                    readings,
                    devices,
                    nowMillis,
                    awakeSinceMillis,
                    Objects.requireNonNullElse(open.remove(rule.name()), Map.of()));
            rule.condition().check(round);
            settle(rule, round);
        }
        open.values().forEach(ofRemovedRule -> gone.addAll(ofRemovedRule.values()));
        if (changed.isEmpty() && gone.isEmpty()) {
            return true;
        }
        boolean saved = tables.save(changed, gone, notices);
        if (saved) {
            notices.forEach(notice -> LOG.info("Notice: {}", notice.title()));
        }
        return saved;
    }

    private void settle(Rule rule, Round round) {
        long nowMillis = round.nowMillis;
        long timeMillis = rule.condition().keepsTime() ? 0 : rule.time().toMillis();
        long clearAfterMillis = rule.clearAfter().toMillis();
        Map<Round.Key, Alert> after = new HashMap<>();
        round.before.forEach((key, alert) -> {
            boolean isOver = !round.found.containsKey(key) && !round.unknown.contains(key);
            if (!isOver || alert.clearMillis() != 0) {
                after.put(key, alert);
            } else if (alert.told() || nowMillis - alert.sinceMillis() >= timeMillis) {
                after.put(key, with(alert, nowMillis, alert.told(), alert.detail()));
            }
        });
        round.found.forEach((key, detail) -> after.merge(
                key,
                new Alert(rule.name(), key.device(), key.subject(), nowMillis, 0, false, detail),
                (known, fresh) -> with(known, 0, known.told(), detail)));

        List<Alert> ending = due(
                rule,
                nowMillis,
                0,
                after.values(),
                alert -> alert.told() && alert.clearMillis() != 0
                        ? alert.clearMillis() + clearAfterMillis
                        : Long.MAX_VALUE);
        if (!ending.isEmpty()) {
            ending.forEach(alert -> after.remove(keyOf(alert)));
            notices.add(NoticeText.ended(
                    nowMillis,
                    ending.stream()
                            .map(alert -> with(
                                    alert,
                                    alert.clearMillis(),
                                    true,
                                    round.devices.containsKey(alert.device())
                                            ? rule.condition().ending(alert.subject())
                                            : "is no longer watched under this name"))
                            .toList()));
        }
        List<Alert> starting = due(
                rule,
                nowMillis,
                round.spreadMillis,
                after.values(),
                alert -> alert.told() ? Long.MAX_VALUE : alert.sinceMillis() + timeMillis);
        if (!starting.isEmpty()) {
            starting.forEach(alert -> after.put(keyOf(alert), with(alert, alert.clearMillis(), true, alert.detail())));
            notices.add(NoticeText.started(nowMillis, starting));
        }

        after.forEach((key, alert) -> {
            if (!alert.equals(round.before.get(key))) {
                changed.add(alert);
            }
        });
        round.before.forEach((key, alert) -> {
            if (!after.containsKey(key)) {
                gone.add(alert);
            }
        });
    }

    /** All the alerts whose time has come, once more have stopped joining them. Until then, none. */
    private static List<Alert> due(
            Rule rule, long nowMillis, long spreadMillis, Collection<Alert> alerts, ToLongFunction<Alert> readyMillis) {
        List<Alert> ready = alerts.stream()
                .filter(alert -> readyMillis.applyAsLong(alert) <= nowMillis)
                .toList();
        LongSummaryStatistics times = ready.stream().mapToLong(readyMillis).summaryStatistics();
        long waitedMillis = nowMillis - times.getMin();
        boolean isDue = !ready.isEmpty()
                && waitedMillis >= spreadMillis
                && (nowMillis - times.getMax() >= Math.min(LONGEST_QUIET_MILLIS, QUIET_MILLIS_EACH * ready.size())
                        || waitedMillis >= rule.condition().longestWait().toMillis());
        return isDue
                ? ready.stream()
                        .sorted(Comparator.comparing(Alert::device).thenComparing(Alert::subject))
                        .toList()
                : List.of();
    }

    private static Round.Key keyOf(Alert alert) {
        return new Round.Key(alert.device(), alert.subject());
    }

    private static Alert with(Alert alert, long clearMillis, boolean told, String detail) {
        return new Alert(alert.rule(), alert.device(), alert.subject(), alert.sinceMillis(), clearMillis, told, detail);
    }
}
