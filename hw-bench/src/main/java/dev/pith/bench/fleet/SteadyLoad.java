package dev.pith.bench.fleet;

import dev.pith.bench.report.Formats;
import dev.pith.bench.report.MarkdownTable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A large fleet in which each device sends one message an interval, evenly spread and in no order that suits the store.
 *
 * <p>Each device first delivers some part of a segment. The store is then as full of open segments as it would be after
 * days, and segments close, and are packed, at their true rate from the first second on.
 *
 * @param pastShare how much of their usual length those parts have
 */
record SteadyLoad(DeviceLoad traffic, int devices, Duration length, double pastShare) {
    /** The load goes on for the queries, but no longer than this. */
    static final Duration QUERY_TIME = Duration.ofMinutes(5);

    private static final int DEVICES_JOINING_AT_ONCE = 500;
    private static final int MAX_RUNS = 500;

    /** What a gateway takes in within a minute. */
    private static final double PAST_VALUES = 100e6;

    /** A smaller fleet asks more often, so that each round still gives about so many waits. */
    private static final int WAITS_PER_ROUND = 100;

    /** The longest pasts that do not take long to deliver. */
    static double quickShare(DeviceLoad traffic, int devices) {
        return Math.min(1, PAST_VALUES / ((double) traffic.values(traffic.flushesPerSegment()) / 2 * devices));
    }

    String run(MeasuredGateway gateway, Consumer<String> progress) throws IOException, InterruptedException {
        OptionalLong idleHeap = gateway.liveHeapBytes();
        progress.accept("Preparing " + Formats.whole(devices) + " devices");
        List<EncodedRun> runs = runs();
        try (Fleet fleet = new Fleet(gateway, "steady", devices, traffic, runs)) {
            progress.accept("Connecting them");
            long startNanos = System.nanoTime();
            fleet.connect();
            MarkdownTable table = new MarkdownTable("Steady load", "Measured")
                    .add(
                            "Devices",
                            Formats.whole(devices) + " on " + Formats.whole(fleet.connections()) + " connections")
                    .add("Time to connect", secondsSince(startNanos))
                    .add("Open segments", Formats.percent(pastShare) + " of their usual length");
            progress.accept("Giving each a past");
            fleet.deliverBacklogs(DEVICES_JOINING_AT_ONCE);
            progress.accept("Giving each a day of summaries");
            FleetQueries queries =
                    new FleetQueries(gateway, traffic, devices, runs.get(0).signal());
            List<SimulatedDevice> all = new ArrayList<>(queries.addDay());
            all.addAll(fleet.devices());

            progress.accept("Sending at a steady pace");
            Pace pace = measure(gateway, fleet, table);
            progress.accept("Timing queries");
            FutureTask<MarkdownTable> timing = FleetQueries.begin(queries::run);
            for (long left = messagesIn(QUERY_TIME); left > 0 && !timing.isDone(); left--) {
                pace.sendNext(false);
            }
            MarkdownTable timings = FleetQueries.resultOf(timing);
            table.add("Decoders rebuilt", Formats.whole(gateway.rebuiltDecoders()));
            addMemory(gateway, idleHeap, table);
            if (gateway.route() == MeasuredGateway.Route.MOSQUITTO) {
                progress.accept("Restarting the gateway");
                table.add("From a restart until all are acknowledged", restart(gateway, fleet, pace.order));
            }

            progress.accept("Checking the store");
            fleet.awaitAcks(pace.order, DEVICES_JOINING_AT_ONCE, device -> {});
            return table.add("Rows lost", Audit.check(gateway, all, traffic)) + "\n" + timings;
        }
    }

    private Pace measure(MeasuredGateway gateway, Fleet fleet, MarkdownTable table)
            throws IOException, InterruptedException {
        long resentBefore = fleet.framesResent();
        long messages = messagesIn(length);
        OptionalLong writtenBefore = gateway.writtenBytes();
        Duration cpuBefore = gateway.cpuTime();
        Pace pace = new Pace(fleet);
        for (long i = 0; i < messages; i++) {
            pace.sendNext(true);
        }
        double seconds = (double) (System.nanoTime() - pace.startNanos) / 1e9;
        double cpuSeconds = (double) gateway.cpuTime().minus(cpuBefore).toMillis() / 1e3;
        long written = gateway.writtenBytes().orElse(0) - writtenBefore.orElse(0);
        long unpacked = new StoreFile(gateway.database()).unpackedBlocks();
        long closed = fleet.devices().stream()
                .filter(device -> device.flushes() > traffic.flushesPerSegment())
                .count();
        fleet.awaitAcks(List.of(), 0, pace::noteAck);
        AckLatencies delays = pace.delays;
        table.add(
                        "Messages",
                        Formats.number((double) messages / seconds) + " a second for " + Formats.number(seconds) + " s")
                .add("Median wait for an ack, by quarter", milliseconds(delays.quarters()))
                .add("Longest wait", milliseconds(delays.longest()))
                .add("Growing backlog", delays.showNoBacklog(traffic.sendInterval()) ? "no" : "YES")
                .add("Frames sent again", Formats.whole(fleet.framesResent() - resentBefore))
                .add(
                        "Segments ended, and blocks left to pack",
                        Formats.whole(closed) + " and " + Formats.whole(unpacked))
                .add("CPU", Formats.percent(cpuSeconds / seconds) + " of a core")
                .add("CPU a message", Formats.number(1e6 * cpuSeconds / (double) messages) + " µs");
        if (written > 0) {
            table.add("Written to the disk a message", Formats.bytes((double) written / (double) messages));
        }
        return pace;
    }

    private void addMemory(MeasuredGateway gateway, OptionalLong idleHeap, MarkdownTable table)
            throws IOException, InterruptedException {
        OptionalLong heap = gateway.liveHeapBytes();
        if (heap.isPresent() && idleHeap.isPresent()) {
            double perDevice = (double) (heap.getAsLong() - idleHeap.getAsLong()) / devices;
            table.add("Live heap", Formats.bytes((double) heap.getAsLong()))
                    .add("Live heap a device", Formats.bytes(perDevice));
        }
        gateway.peakResidentBytes()
                .ifPresent(bytes -> table.add("Peak resident memory", Formats.bytes((double) bytes)));
    }

    /** Each device has a new message, for which its decoders must be rebuilt. */
    private String restart(MeasuredGateway gateway, Fleet fleet, List<SimulatedDevice> order)
            throws IOException, InterruptedException {
        long startNanos = System.nanoTime();
        gateway.restart();
        order.forEach(device -> device.flush(traffic.flushesPerMessage()));
        fleet.awaitAcks(order, DEVICES_JOINING_AT_ONCE, device -> {});
        return secondsSince(startNanos);
    }

    /**
     * Runs whose pasts are spread evenly over the length of a segment. Those whose segments end during the
     * measurement are never shortened.
     */
    private List<EncodedRun> runs() {
        int segment = traffic.flushesPerSegment();
        int measured = traffic.flushesIn(length);
        int later = measured + traffic.flushesIn(QUERY_TIME) + 3 * traffic.flushesPerMessage();
        int count = Math.min(devices, Math.min(MAX_RUNS, segment));
        long nowMillis = System.currentTimeMillis();
        return IntStream.range(0, count)
                .mapToObj(i -> {
                    int past = segment - i * segment / count;
                    int kept = past + measured > segment ? past : (int) Math.ceil(past * pastShare);
                    return new EncodedRun(traffic, i, kept, later, nowMillis);
                })
                .toList();
    }

    private long messagesIn(Duration time) {
        return Math.max(1, devices * time.toMillis() / traffic.sendInterval().toMillis());
    }

    private static String secondsSince(long startNanos) {
        return Formats.number((double) (System.nanoTime() - startNanos) / 1e9) + " s";
    }

    private static String milliseconds(double... seconds) {
        return Arrays.stream(seconds)
                .mapToObj(each -> Long.toString(Math.round(1e3 * each)))
                .collect(Collectors.joining(", ", "", " ms"));
    }

    /** Has the devices send in rotation. */
    private final class Pace {
        final List<SimulatedDevice> order;
        final AckLatencies delays = new AckLatencies();
        final long startNanos = System.nanoTime();
        private final Fleet fleet;
        private final int messagesPerAck = Math.max(1, Math.min(traffic.messagesPerAck(), devices / WAITS_PER_ROUND));
        private long sent;

        Pace(Fleet fleet) {
            this.fleet = fleet;
            order = new ArrayList<>(fleet.devices());
            Collections.shuffle(order, new Random(0));
        }

        /** Waits for the next device's turn. */
        void sendNext(boolean isTimed) throws IOException, InterruptedException {
            long round = sent / devices;
            int place = (int) (sent++ % devices);
            long dueNanos = startNanos + (long) ((double) traffic.sendInterval().toNanos() / devices * (double) sent);
            do {
                fleet.serve(dueNanos, this::noteAck);
            } while (System.nanoTime() - dueNanos < 0);
            SimulatedDevice device = order.get(place);
            device.flush(traffic.flushesPerMessage());
            if ((place + round) % messagesPerAck == 0) {
                device.ask();
                if (isTimed) {
                    delays.due(device.name(), device.sealed(), dueNanos);
                }
            }
            fleet.step(device);
        }

        void noteAck(SimulatedDevice device) {
            delays.acknowledged(device.name(), device.acknowledged(), System.nanoTime());
        }
    }
}
