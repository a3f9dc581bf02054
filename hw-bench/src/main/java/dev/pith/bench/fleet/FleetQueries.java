package dev.pith.bench.fleet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pith.bench.data.Recording;
import dev.pith.bench.report.Formats;
import dev.pith.bench.report.MarkdownTable;
import dev.pith.bench.result.Estimate;
import dev.pith.io.cli.UserException;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Times the requests that read the whole fleet. */
final class FleetQueries {
    private static final int TRIES = 5;
    private static final int USUAL_COLUMNS = 3;
    private static final Duration DAY = Duration.ofDays(1);
    private static final long MAX_DAY_VALUES = 1_000_000;

    private final MeasuredGateway gateway;
    private final DeviceLoad traffic;
    private final int devices;
    private final Recording sample;
    private final String channel;
    private final MarkdownTable table = new MarkdownTable("Under that load", "Seconds", "The gateway's CPU seconds");
    private @Nullable Instant dayEnd;

    /** @param sample names the stream and its channels */
    FleetQueries(MeasuredGateway gateway, DeviceLoad traffic, int devices, Recording sample) {
        this.gateway = gateway;
        this.traffic = traffic;
        this.devices = devices;
        this.sample = sample.head(1);
        this.channel = sample.channelNames().get(0);
    }

    /**
     * Gives each device the summaries of the day before its open segment can have begun, unless the devices are too
     * fast for that. Returns the one further device that has delivered them.
     */
    List<SimulatedDevice> addDay() throws IOException, InterruptedException {
        if (traffic.values(traffic.flushesIn(DAY)) > MAX_DAY_VALUES) {
            return List.of();
        }
        int segment = traffic.flushesPerSegment();
        Instant end = Instant.now()
                .minus(traffic.interval().multipliedBy(segment + 1L))
                .minus(Duration.ofHours(1))
                .truncatedTo(ChronoUnit.HOURS);
        // Whole segments, and the key frame that closes the last.
        int flushes = (traffic.flushesIn(DAY) / segment + 1) * segment + 1;
        EncodedRun run = new EncodedRun(
                traffic, -1, flushes, 0, end.plus(traffic.interval()).toEpochMilli());
        try (Fleet template = new Fleet(gateway, "yesterday", 1, traffic, List.of(run))) {
            template.connect();
            template.deliverBacklogs(1);
            StoreFile store = new StoreFile(gateway.database());
            store.awaitPacking();
            store.copySummaries(template.devices().get(0).name(), channel);
            dayEnd = end;
            return template.devices();
        }
    }

    MarkdownTable run() throws IOException, InterruptedException {
        String list = "/api/v1/devices?limit=101"
                + sample.channelNames().stream()
                        .limit(USUAL_COLUMNS)
                        .map(name -> "&column=" + sample.name() + "/" + name)
                        .collect(Collectors.joining());
        timePage("The fleet page", list);
        timePage("The same, sorted by a figure", list + "&sort=lastSeen");
        timePage("The same, sorted by a channel", list + "&sort=" + sample.name() + "/" + channel);
        time("`/metrics`", TRIES, List.of("/metrics"));
        Instant end = dayEnd;
        if (end != null) {
            String hourly = "/api/v1/aggregate?window=1h&stream=" + sample.name() + "&channel=" + channel + "&from=";
            String day = time(
                    "A channel by the hour, over a packed day", 1, List.of(hourly + end.minus(DAY) + "&to=" + end));
            requireWholeDay(day);
            Instant from = Instant.now().minus(DAY).truncatedTo(ChronoUnit.HOURS);
            time("The same, over the last day with its open segments", 1, List.of(hourly + from));
        }
        return table;
    }

    /** What the dashboard asks for, all at once as it does. */
    private void timePage(String label, String list) throws IOException, InterruptedException {
        time(label, TRIES, List.of("/api/v1/fleet", "/api/v1/alerts?limit=3", list));
    }

    /** Adds the medians to the table, and returns the first route's answer. */
    private String time(String label, int tries, List<String> routes) throws IOException, InterruptedException {
        double[] seconds = new double[tries];
        double[] cpuSeconds = new double[tries];
        List<String> answers = new ArrayList<>();
        for (int i = 0; i < tries; i++) {
            answers.clear();
            Duration cpuBefore = gateway.cpuTime();
            long startNanos = System.nanoTime();
            for (FutureTask<String> request : routes.stream()
                    .map(route -> begin(() -> gateway.get(route)))
                    .toList()) {
                answers.add(resultOf(request));
            }
            seconds[i] = (double) (System.nanoTime() - startNanos) / 1e9;
            cpuSeconds[i] = (double) gateway.cpuTime().minus(cpuBefore).toMillis() / 1e3;
        }
        table.add(label, Formats.number(Estimate.median(seconds)), Formats.number(Estimate.median(cpuSeconds)));
        return answers.get(0);
    }

    private void requireWholeDay(String answer) throws IOException {
        long count = 0;
        for (JsonNode window : new ObjectMapper().readTree(answer)) {
            count += window.path("count").asLong();
        }
        long each = DAY.toMillis() * traffic.rowsPerFrame() / traffic.interval().toMillis();
        if (count != (devices + 1) * each) {
            throw new UserException("The aggregate counts " + count + " values, and not " + (devices + 1) * each
                    + ". This is a fault in Pith: please report it.");
        }
    }

    /** Runs a task on a thread of its own. */
    static <T> FutureTask<T> begin(Callable<T> work) {
        FutureTask<T> task = new FutureTask<>(work);
        Thread thread = new Thread(task, "fleet-query");
        thread.setDaemon(true);
        thread.start();
        return task;
    }

    static <T> T resultOf(FutureTask<T> task) throws IOException, InterruptedException {
        try {
            return task.get();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof RuntimeException failure) {
                throw failure;
            }
            throw e.getCause() instanceof IOException failure ? failure : new IOException(e);
        }
    }
}
