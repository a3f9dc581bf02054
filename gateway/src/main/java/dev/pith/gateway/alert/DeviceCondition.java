package dev.pith.gateway.alert;

import dev.pith.gateway.query.Alert;
import dev.pith.gateway.query.DataUse;
import dev.pith.gateway.query.DeviceStatus;
import dev.pith.gateway.query.DeviceStatus.Presence;
import dev.pith.io.protocol.FailingInput;
import dev.pith.io.protocol.FieldTag;
import dev.pith.io.text.Wording;
import java.time.Duration;
import java.util.Locale;
import java.util.LongSummaryStatistics;

/** The conditions that a device's status decides. In the settings they are the values of {@code when}. */
enum DeviceCondition implements Condition {
    OFFLINE("Device offline") {
        /** Devices come back within a minute or two of a gateway that has. Their silence until then is not theirs. */
        private static final long RETURN_MILLIS = 150_000;

        @Override
        public void check(Round round) {
            int late = 0;
            for (DeviceStatus device : round.devices.values()) {
                late += device.presence() == Presence.LATE ? 1 : 0;
                if (device.presence() != Presence.OFFLINE) {
                    continue;
                }
                if (round.nowMillis - round.awakeSinceMillis < RETURN_MILLIS) {
                    round.unknown.add(new Round.Key(device.name(), ""));
                } else {
                    round.find(device, "", "offline, last heard at " + NoticeText.time(device.lastSeenMillis()));
                }
            }
            round.spreadMillis = late == 0 ? 0 : spreadMillis(round, late);
        }

        /**
         * Devices that lose their link together were due at different times, and so turn offline one by one, for as long
         * as their interval. If that is too long to wait, the first of them get a notice, and all the rest one more.
         */
        private long spreadMillis(Round round, int late) {
            int crowd = Math.max(3, round.devices.size() / 50);
            long waitMillis = longestWait().toMillis();
            LongSummaryStatistics toldOf = new LongSummaryStatistics();
            for (Alert alert : round.before.values()) {
                DeviceStatus device = round.devices.get(alert.device());
                long intervalMillis = device == null ? 0 : 1000 * device.intervalSeconds();
                if (alert.told()
                        && intervalMillis >= waitMillis
                        && round.nowMillis - alert.sinceMillis() < waitMillis + intervalMillis) {
                    toldOf.accept(waitMillis + intervalMillis);
                }
            }
            if (toldOf.getCount() >= crowd && !hasUntoldFrequentSender(round, waitMillis)) {
                return toldOf.getMax();
            }
            return late >= crowd ? waitMillis : 0;
        }

        /** A device that sends often was no part of a slow outage, and must not wait for the rest of it. */
        private boolean hasUntoldFrequentSender(Round round, long waitMillis) {
            return round.devices.values().stream()
                    .filter(device ->
                            device.presence() == Presence.OFFLINE && 1000 * device.intervalSeconds() < waitMillis)
                    .map(device -> round.before.get(new Round.Key(device.name(), "")))
                    .anyMatch(alert -> alert == null || !alert.told());
        }

        @Override
        public String ending(String subject) {
            return "online again";
        }

        @Override
        public Duration longestWait() {
            return Duration.ofMinutes(15);
        }
    },

    INPUT_FAILING("Input failing") {
        @Override
        public void check(Round round) {
            for (DeviceStatus device : round.devices.values()) {
                for (FailingInput input : device.failing()) {
                    String cause = input.cause().isEmpty() ? "" : ": " + input.cause();
                    if (device.presence() == Presence.ONLINE) {
                        round.find(device, input.name(), "input " + input.name() + " is failing" + cause);
                    } else {
                        round.unknown.add(new Round.Key(device.name(), input.name()));
                    }
                }
            }
        }

        @Override
        public String ending(String subject) {
            return "input " + subject + " no longer fails";
        }
    },

    ROWS_LOST("Rows lost") {
        /** A loss is over in an instant, so it counts as going on until there has been none for this long. */
        private static final long QUIET_MILLIS = 10 * 60_000;

        @Override
        public void check(Round round) {
            for (DeviceStatus device : round.devices.values()) {
                long quietMillis = Math.max(QUIET_MILLIS, 2_000 * device.intervalSeconds());
                if (device.lostMillis() != 0 && round.nowMillis - device.lostMillis() < quietMillis) {
                    round.find(
                            device,
                            "",
                            "has lost rows, " + Wording.count(device.lostRows(), "row") + " in "
                                    + Wording.count(device.gaps(), "gap") + " so far");
                }
            }
        }

        @Override
        public String ending(String subject) {
            return "has lost no more rows";
        }
    },

    OVER_BUDGET("Budget will not last") {
        @Override
        public void check(Round round) {
            for (DeviceStatus device : round.devices.values()) {
                DataUse use = device.dataUse();
                if (use != null && use.isOverBudget()) {
                    String figures = String.format(
                            Locale.ROOT,
                            "has used %.2f MB of %.2f MB this month, and %s. ",
                            use.monthBytes() / 1e6,
                            use.budgetBytes() / 1e6,
                            use.isShort()
                                    ? "cannot send all its rows"
                                    : String.format(Locale.ROOT, "expects %.2f MB", use.forecastBytes() / 1e6));
                    round.find(device, "", (figures + device.told().text(FieldTag.NOTICE)).strip());
                }
            }
        }

        @Override
        public String ending(String subject) {
            return "is within its budget";
        }
    };

    /** The name of a rule that is given none. */
    final String title;

    DeviceCondition(String title) {
        this.title = title;
    }
}
