package dev.pith.bench.fleet;

import dev.pith.bench.board.CpuClock;
import dev.pith.bench.report.Formats;
import dev.pith.bench.report.MarkdownTable;
import dev.pith.codec.frame.Rows;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Devices that all come back at once after an outage, each with a spool full of the small frames that it sealed
 * meanwhile. It happens twice: to a gateway that has just started, and to the same one once its code is compiled.
 */
record BacklogDrain(DeviceLoad traffic, int devices, Duration outage) {
    private static final int MAX_RUNS = 20;
    private static final Duration DECODING_TIME = Duration.ofSeconds(2);

    private record Outcome(double seconds, double cpuSeconds, long framesResent) {}

    MarkdownTable run(MeasuredGateway gateway, Consumer<String> progress) throws IOException, InterruptedException {
        int frames = traffic.flushesIn(outage);
        progress.accept("Timing the decoder alone");
        List<EncodedRun> runs = IntStream.range(0, Math.min(devices, MAX_RUNS))
                .mapToObj(seed -> new EncodedRun(traffic, seed, frames, 0, System.currentTimeMillis()))
                .toList();
        double decoded = decoderValuesPerSecond(runs, traffic.values(frames));

        List<SimulatedDevice> all = new ArrayList<>();
        progress.accept("Draining " + Formats.whole(devices) + " backlogs");
        Outcome cold = drain(gateway, "cold", runs, all);
        progress.accept("Draining " + Formats.whole(devices) + " more");
        Outcome warm = drain(gateway, "warm", runs, all);
        progress.accept("Checking the store");

        double values = (double) traffic.values((long) devices * frames);
        return new MarkdownTable("Draining backlogs", "Measured")
                .add("Backlogs", Formats.whole(devices) + " of " + Formats.whole(frames) + " frames")
                .add("The decoder alone, on one core", speed(decoded))
                .add("The gateway", speed(values / warm.seconds()))
                .add("Gateway over decoder", Formats.ratio(values / warm.seconds() / decoded))
                .add("The same, straight after its start", Formats.ratio(values / cold.seconds() / decoded))
                .add("CPU", Formats.percent(warm.cpuSeconds() / warm.seconds()) + " of a core")
                .add("CPU a value", Formats.number(1e9 * warm.cpuSeconds() / values) + " ns")
                .add("Frames sent again", Formats.whole(warm.framesResent()))
                .add("Rows lost", Audit.check(gateway, all, traffic));
    }

    /** From the first message to the last ack, which follows the commit. */
    private Outcome drain(MeasuredGateway gateway, String name, List<EncodedRun> runs, List<SimulatedDevice> all)
            throws IOException, InterruptedException {
        try (Fleet fleet = new Fleet(gateway, name, devices, traffic, runs)) {
            fleet.connect();
            all.addAll(fleet.devices());
            Duration cpuBefore = gateway.cpuTime();
            long startNanos = System.nanoTime();
            fleet.deliverBacklogs(devices);
            return new Outcome(
                    (double) (System.nanoTime() - startNanos) / 1e9,
                    (double) gateway.cpuTime().minus(cpuBefore).toMillis() / 1e3,
                    fleet.framesResent());
        }
    }

    /** The fastest pass over the gateway's very frames, in CPU time, so any error counts against the gateway. */
    private static double decoderValuesPerSecond(List<EncodedRun> runs, long values) throws IOException {
        Rows rows = new Rows();
        double fastest = 0;
        long endNanos = CpuClock.nanos() + DECODING_TIME.toNanos();
        for (int pass = 0; CpuClock.nanos() - endNanos < 0; pass++) {
            long startNanos = CpuClock.nanos();
            runs.get(pass % runs.size()).decode(rows);
            fastest = Math.max(fastest, 1e9 * (double) values / (double) Math.max(1, CpuClock.nanos() - startNanos));
        }
        return fastest;
    }

    private static String speed(double valuesPerSecond) {
        return Formats.millions(valuesPerSecond) + " M values/s";
    }
}
