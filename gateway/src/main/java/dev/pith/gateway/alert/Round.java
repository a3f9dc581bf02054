package dev.pith.gateway.alert;

import dev.pith.gateway.query.Alert;
import dev.pith.gateway.query.DeviceStatus;
import dev.pith.gateway.query.QueryStore;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** One check of one rule: what its condition is given, and what it finds. */
final class Round {
    /** What an alert is about. */
    record Key(String device, String subject) {}

    final QueryStore readings;

    /** The devices in service that the rule is for, by name. */
    final Map<String, DeviceStatus> devices;

    final long nowMillis;

    /** Since when this gateway has been running without a break. */
    final long awakeSinceMillis;

    /** The rule's alerts as they stood before. */
    final Map<Key, Alert> before;

    /** What is wrong, in words, wherever the condition holds. */
    final Map<Key, String> found = new HashMap<>();

    /** Where nothing can be told, so that things stay as they were. */
    final Set<Key> unknown = new HashSet<>();

    /** While more devices are about to be found, how long a notice should wait for them in all. */
    long spreadMillis;

    Round(
            QueryStore readings,
            Map<String, DeviceStatus> devices,
            long nowMillis,
            long awakeSinceMillis,
            Map<Key, Alert> before) {
        this.readings = readings;
        this.devices = devices;
        this.nowMillis = nowMillis;
        this.awakeSinceMillis = awakeSinceMillis;
        this.before = before;
    }

    void find(DeviceStatus device, String subject, String detail) {
        found.put(new Key(device.name(), subject), detail);
    }
}
