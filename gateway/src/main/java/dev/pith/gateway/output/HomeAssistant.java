package dev.pith.gateway.output;

import dev.pith.gateway.output.ConfirmedPublisher.Lane;
import dev.pith.gateway.output.Discovery.Sensor;
import dev.pith.gateway.query.ChannelInfo;
import dev.pith.gateway.query.DeviceStatus;
import dev.pith.gateway.query.DeviceStatus.Presence;
import dev.pith.gateway.query.QueryException;
import dev.pith.gateway.query.QueryStore;
import dev.pith.gateway.query.RowBatch;
import dev.pith.gateway.query.StreamInfo;
import dev.pith.io.mqtt.Publication;
import dev.pith.io.protocol.LevelChannels;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Keeps Home Assistant told of the present: which sensors there are, their newest values, and which devices are there.
 * It reads that from the store and not from the rows that are forwarded, which may be a backlog, or held up. Home
 * Assistant dates a state by its arrival, so of rows that come late it is given only the newest, once they have
 * stopped coming.
 */
final class HomeAssistant {
    private static final long SHORTEST_SCAN_PAUSE_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** A large fleet is looked through less often, so that this takes a twentieth of the time at most. */
    private static final int PAUSE_PER_SCAN = 20;

    /** While so many messages wait, no further device is looked at. */
    private static final int MAX_UNSENT = 10_000;

    private static final long DAY_MILLIS = TimeUnit.DAYS.toMillis(1);

    /** What has been said of one device on this connection. */
    private static final class Told {
        final Map<String, Sensor> sensors = new HashMap<>();
        final Map<String, ChannelInfo.Latest> states = new HashMap<>();

        /** By sensor, the stale value that it had at the last look. */
        final Map<String, ChannelInfo.Latest> late = new HashMap<>();

        /** The streams with such a value that is yet to be published. */
        final Set<String> unsettled = new HashSet<>();

        long lastSeenMillis;
        long rows;

        @Nullable
        Boolean available;
    }

    private final Discovery discovery;
    private final QueryStore readings;
    private final ConfirmedPublisher publisher;
    private final Map<String, Told> told = new HashMap<>();

    /** By device, the streams whose rows have been forwarded since it was last looked at. */
    private final Map<String, Set<String>> forwarded = new HashMap<>();

    /** By topic, since a newer message makes an older one needless. */
    private final Map<String, Publication> unsent = new LinkedHashMap<>();

    private long connection;
    private long nextScanNanos = System.nanoTime();

    HomeAssistant(Discovery discovery, QueryStore readings, ConfirmedPublisher publisher) {
        this.discovery = discovery;
        this.readings = readings;
        this.publisher = publisher;
    }

    /** Has the batch's channels announced even if their values are old, as those of a replayed file are. */
    void noticeForwarded(RowBatch batch) {
        forwarded
                .computeIfAbsent(batch.device(), device -> new HashSet<>())
                .add(batch.rows().schema().name());
    }

    /** Publishes what has changed. */
    void update() throws InterruptedException {
        long present = publisher.connection();
        if (present == 0) {
            return;
        }
        if (present != connection) {
            // The broker may have restarted without its retained messages. What waits is first brought to an end, or
            // a broker that hangs up on every so many messages would be sent the same ones for ever.
            connection = unsent.keySet().stream().allMatch(publisher::hasFailed) ? startOver(present) : connection;
        }
        if (System.nanoTime() - nextScanNanos >= 0) {
            scan();
        }
        Map<String, Lane> lanes = new LinkedHashMap<>();
        unsent.forEach((topic, message) -> lanes.put(topic, new Lane(topic, List.of(message))));
        publisher.publish(lanes.values());
        lanes.forEach((topic, lane) -> {
            if (lane.done() > 0) {
                unsent.remove(topic);
            }
        });
    }

    private long startOver(long present) {
        told.replaceAll((device, old) -> new Told());
        nextScanNanos = System.nanoTime();
        return present;
    }

    private void scan() {
        long startNanos = System.nanoTime();
        Set<String> gone = new HashSet<>(told.keySet());
        readings.devices(device -> {
            gone.remove(device.name());
            if (unsent.size() < MAX_UNSENT) {
                look(device);
            }
        });
        for (String device : gone) {
            told.remove(device);
            forwarded.remove(device);
            queue(discovery.availability(device, false));
        }
        long endNanos = System.nanoTime();
        nextScanNanos = endNanos + Math.max(SHORTEST_SCAN_PAUSE_NANOS, PAUSE_PER_SCAN * (endNanos - startNanos));
    }

    private void look(DeviceStatus device) {
        Told known = told.computeIfAbsent(device.name(), name -> new Told());
        Boolean available = device.presence() == Presence.ONLINE || device.presence() == Presence.LATE;
        if (!available.equals(known.available)) {
            known.available = available;
            queue(discovery.availability(device.name(), available));
        }
        if (known.lastSeenMillis == device.lastSeenMillis()
                && known.rows == device.rows()
                && !forwarded.containsKey(device.name())
                && (known.unsettled.isEmpty() || device.backlogBytes() > 0)) {
            return;
        }
        Set<String> withRows = new HashSet<>(forwarded.getOrDefault(device.name(), Set.of()));
        withRows.addAll(known.unsettled);
        known.unsettled.clear();
        try {
            for (StreamInfo stream : readings.streams(device.name())) {
                lookAtChannels(device, stream, withRows.contains(stream.name()), known);
            }
        } catch (QueryException deletedMeanwhile) {
            // The next scan finds it gone.
        }
        known.lastSeenMillis = device.lastSeenMillis();
        known.rows = device.rows();
        forwarded.remove(device.name());
    }

    private void lookAtChannels(DeviceStatus device, StreamInfo stream, boolean withRows, Told known) {
        Set<String> levels = LevelChannels.of(stream.name(), device.told());
        for (ChannelInfo info : stream.channels()) {
            ChannelInfo.Latest latest = info.latest();
            // A channel that the stream no longer has is left alone, so that the user can delete its sensor.
            if (latest == null
                    || (device.isStale(stream, latest.timeMillis()) && !(withRows && isRecent(stream, latest)))) {
                continue;
            }
            Sensor sensor = discovery.sensor(
                    device.name(),
                    stream.name(),
                    info.channel(),
                    levels.contains(info.channel().name()));
            Sensor before = known.sensors.put(sensor.id(), sensor);
            // A device names its levels only after its first rows. An older sensor stays, since it may be in use.
            if (before != null
                    && before.entity().binary() != sensor.entity().binary()
                    && stream.lastMillis() - stream.firstMillis() < DAY_MILLIS) {
                queue(discovery.withdrawal(before));
            }
            if (!sensor.equals(before)) {
                queue(discovery.configuration(sensor, publisher.retains()));
            }
            if (latest.equals(known.states.get(sensor.id()))) {
                continue;
            }
            if (device.isStale(stream, latest.timeMillis())) {
                if (!device.isStale(stream, stream.lastMillis())) {
                    continue; // The stream is of the present, and this channel has fallen silent.
                }
                if (!latest.equals(known.late.put(sensor.id(), latest)) || device.backlogBytes() > 0) {
                    known.unsettled.add(stream.name());
                    continue;
                }
            }
            known.states.put(sensor.id(), latest);
            queue(discovery.state(sensor, latest.value()));
        }
    }

    private static boolean isRecent(StreamInfo stream, ChannelInfo.Latest latest) {
        return stream.lastMillis() - latest.timeMillis() < DAY_MILLIS;
    }

    private void queue(Publication message) {
        unsent.put(message.topic(), message);
    }
}
