package dev.pith.bench.fleet;

import dev.pith.bench.board.CpuClock;
import dev.pith.bench.report.Table;
import dev.pith.bench.report.Text;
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
record Drain(Traffic traffic, int devices, int connections, Duration outage) {
    private static final int MAX_TAPES = 20;
    private static final Duration DECODING_TIME = Duration.ofSeconds(2);

    private record Outcome(double seconds, double cpuSeconds, long framesResent) {}

    Table run(GatewayProcess gateway, Consumer<String> progress) throws IOException, InterruptedException {
        int frames = traffic.framesIn(outage);
        progress.accept("Timing the decoder alone");
        List<Tape> tapes = IntStream.range(0, Math.min(devices, MAX_TAPES))
                .mapToObj(seed -> new Tape(traffic, seed, frames, 0))
                .toList();
        double decoded = decoderValuesPerSecond(tapes);

        List<Device> all = new ArrayList<>();
        progress.accept("Draining " + Text.whole(devices) + " backlogs");
        Outcome cold = drain(gateway, "cold", tapes, all);
        progress.accept("Draining " + Text.whole(devices) + " more");
        Outcome warm = drain(gateway, "warm", tapes, all);
        progress.accept("Checking the store");

        double values = (double) traffic.values((long) devices * frames);
        return new Table("Draining backlogs", "Measured")
                .add("Backlogs", Text.whole(devices) + " of " + Text.whole(frames) + " frames")
                .add("The decoder alone, on one core", speed(decoded))
                .add("The gateway", speed(values / warm.seconds()))
                .add("Gateway over decoder", Text.ratio(values / warm.seconds() / decoded))
                .add("The same, straight after its start", Text.ratio(values / cold.seconds() / decoded))
                .add("CPU", Text.percent(warm.cpuSeconds() / warm.seconds()) + " of a core")
                .add("CPU a value", Text.number(1e9 * warm.cpuSeconds() / values) + " ns")
                .add("Frames sent again", Text.whole(warm.framesResent()))
                .add("Rows lost", Audit.check(gateway, all, traffic));
    }

    /** From the first message to the last ack, which follows the commit. */
    private Outcome drain(GatewayProcess gateway, String name, List<Tape> tapes, List<Device> all)
            throws IOException, InterruptedException {
        try (Fleet fleet = new Fleet(gateway, name, devices, connections, traffic, tapes)) {
            fleet.awaitConnections();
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
    private static double decoderValuesPerSecond(List<Tape> tapes) throws IOException {
        Rows rows = new Rows();
        double fastest = 0;
        long endNanos = CpuClock.nanos() + DECODING_TIME.toNanos();
        for (int pass = 0; CpuClock.nanos() - endNanos < 0; pass++) {
            long startNanos = CpuClock.nanos();
            long values = tapes.get(pass % tapes.size()).decode(rows);
            fastest = Math.max(fastest, 1e9 * (double) values / (double) Math.max(1, CpuClock.nanos() - startNanos));
        }
        return fastest;
    }

    private static String speed(double valuesPerSecond) {
        return Text.millions(valuesPerSecond) + " M values/s";
    }
}
