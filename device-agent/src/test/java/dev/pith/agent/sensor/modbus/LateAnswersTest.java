package dev.pith.agent.sensor.modbus;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.agent.sensor.Samples;
import dev.pith.agent.sensor.Taken;
import dev.pith.io.settings.Settings;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Hours on a bad line. Every value that is stored must be of its own register, and of its own read. */
class LateAnswersTest {
    private static final int SEEDS = Integer.getInteger("pith.seeds", 6);
    private static final int[] ADDRESSES = {0, 100, 300, 400, 402};
    private static final long HOUR_MILLIS = TimeUnit.HOURS.toMillis(1);

    private long values;
    private long missing;

    @ParameterizedTest
    @CsvSource({
        // lost, late, longest delay in seconds, in order, ignores what it lacks, most values missing
        "0.05, 0, 1, true, false, 0.05",
        "0.05, 0, 1, true, true, 0.3",
        "0.02, 0.06, 10, true, false, 0.7",
        "0.02, 0.06, 10, true, true, 0.8",
        "0.01, 0.005, 300, true, false, 0.9",
        "0.02, 0.06, 10, false, false, 0.1",
        "0.02, 0.06, 10, false, true, 0.25",
        "0, 0.01, 30, false, false, 0.03"
    })
    void noAnswerIsFiledUnderAnotherRequest(
            double lost, double late, int delaySeconds, boolean inOrder, boolean ignores, double mostMissing)
            throws InterruptedException {
        for (int seed = 0; seed < SEEDS; seed++) {
            SimulatedBus bus = new SimulatedBus(seed);
            bus.lostShare = lost;
            bus.lateShare = late;
            bus.maxDelayMillis = 1000L * delaySeconds;
            bus.keepsOrder = inOrder;
            bus.ignoresWhatItLacks = ignores;
            bus.givesHalves = seed % 5 > 1;
            bus.isLive = seed % 4 != 3;
            // With one unit, one length and no pause, nothing but a probe shows a line that has fallen behind.
            int[] addresses = seed % 3 == 0 ? new int[] {0, 100, 300} : ADDRESSES;
            int rounds = seed % 6 == 0 ? 500 : 100;
            poll(bus, devices(bus, 1 + seed % 3, addresses), addresses, rounds, seed % 2 * 10_000L, "seed " + seed);
        }
        assertTrue(missing < mostMissing * values, missing + " of " + values);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void oneLostAnswerCostsOneLiveValue(boolean ignores) throws InterruptedException {
        SimulatedBus bus = new SimulatedBus(0);
        bus.ignoresWhatItLacks = ignores;
        bus.isOffAt = millis -> bus.requests == 2;
        List<Device> devices = devices(bus, 1, ADDRESSES);
        poll(bus, devices, 100, 1000, "");
        assertEquals(1, missing);

        long before = bus.requests;
        poll(bus, devices, 1, 1000, "");
        assertEquals(4, bus.requests - before, "After a minute each block is asked for once");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aDeviceThatWasOffForAnHourIsReadAtOnce(boolean ignores) throws InterruptedException {
        SimulatedBus bus = new SimulatedBus(0);
        bus.ignoresWhatItLacks = ignores;
        List<Device> devices = devices(bus, 2, ADDRESSES);
        bus.isOffAt = millis -> true;
        while (bus.nowMillis < HOUR_MILLIS) {
            poll(bus, devices, 1, 10_000, "");
        }
        bus.isOffAt = millis -> false;
        missing = 0;
        poll(bus, devices, 20, 10_000, "");
        assertEquals(0, missing);
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 10_000, 300_000})
    void aBridgeThatRunsOneAnswerBehindGivesNothingWrong(long pauseMillis) throws InterruptedException {
        SimulatedBus bus = new SimulatedBus(0);
        bus.runsOneBehind = true;
        poll(bus, devices(bus, 1, ADDRESSES), 200, pauseMillis, "");
    }

    @Test
    void aLateExceptionBlamesNoOtherRegister() throws InterruptedException {
        for (int seed = 0; seed < SEEDS; seed++) {
            SimulatedBus bus = new SimulatedBus(seed);
            bus.lateShare = 0.06;
            int[] addresses = {0, 100 * SimulatedBus.ABSENT, 800, 802};
            List<String> faults = poll(bus, devices(bus, 1, addresses), addresses, 200, 0, "seed " + seed);
            List<String> refusals =
                    faults.stream().filter(fault -> fault.contains("refused")).toList();
            assertTrue(refusals.size() > 100, "seed " + seed);
            refusals.forEach(fault -> assertTrue(fault.contains("give r700 at address 700 ("), fault));
        }
    }

    private static List<Device> devices(SimulatedBus bus, int count, int[] addresses) {
        Line line = new Line(
                bus,
                Duration.ofMillis(SimulatedBus.TIMEOUT_MILLIS),
                () -> TimeUnit.MILLISECONDS.toNanos(bus.nowMillis));
        Settings table = Samples.toml(IntStream.of(addresses)
                .mapToObj(at -> "r" + at + " = { address = " + at + ", type = 'uint32' }")
                .toArray(String[]::new));
        List<Point> points = IntStream.of(addresses)
                .mapToObj(at -> new Point(table, "r" + at, Point.Defaults.read(Samples.toml())))
                .toList();
        return IntStream.rangeClosed(1, count)
                .mapToObj(unit -> new Device(line, unit, points))
                .toList();
    }

    private void poll(SimulatedBus bus, List<Device> devices, int rounds, long pauseMillis, String label)
            throws InterruptedException {
        poll(bus, devices, ADDRESSES, rounds, pauseMillis, label);
    }

    /** Returns the faults. */
    private List<String> poll(
            SimulatedBus bus, List<Device> devices, int[] addresses, int rounds, long pauseMillis, String label)
            throws InterruptedException {
        Taken taken = new Taken();
        for (int round = 0; round < rounds; round++) {
            for (int unit = 1; unit <= devices.size(); unit++) {
                long first = bus.requests + 1;
                try {
                    devices.get(unit - 1).read(taken);
                } catch (IOException silence) {
                    taken.fault(silence.getMessage());
                }
                for (int channel = 0; channel < addresses.length; channel++) {
                    values++;
                    if (taken.last().isMissing(0, channel)) {
                        missing++;
                        continue;
                    }
                    long value = taken.last().getLong(0, channel);
                    int at = addresses[channel];
                    assertTrue(
                            value >= bus.valueAt(unit, at, first) && value <= bus.valueAt(unit, at, bus.requests),
                            () -> label + ": " + value + " for address " + at + " at " + bus.nowMillis + " ms");
                }
            }
            bus.nowMillis += pauseMillis;
        }
        return taken.faults;
    }
}
