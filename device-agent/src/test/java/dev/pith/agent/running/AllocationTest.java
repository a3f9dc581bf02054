package dev.pith.agent.running;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import dev.pith.agent.recorder.Recorder;
import dev.pith.agent.sampling.InputStatus;
import dev.pith.agent.sampling.SampledStream;
import dev.pith.agent.sampling.Sampler;
import dev.pith.agent.sensor.Input;
import dev.pith.agent.sensor.Samples;
import dev.pith.agent.sensor.Sensor;
import dev.pith.agent.sensor.ads1115.EmulatedAds1115;
import dev.pith.agent.sensor.bme280.EmulatedBme280;
import dev.pith.agent.sensor.board.OnEmulatedPi;
import dev.pith.agent.sensor.ina219.EmulatedIna219;
import dev.pith.agent.settings.InputTypes;
import dev.pith.agent.settings.StreamSettings;
import dev.pith.agent.spool.Spool;
import dev.pith.agent.spool.SpoolLimits;
import dev.pith.testing.Await;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** From the chip's registers to the spool's file. Tests run without the compiler that would hide an allocation. */
class AllocationTest extends OnEmulatedPi {
    private static final ThreadMXBean THREADS = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
    private static final int READS_PER_FLUSH = 100;
    private static final int READS_PER_ROUND = 500;
    private static final int ROUNDS = 8;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "type = 'bme280'",
                "type = 'bme280'\ncoder = 'huffman'",
                "type = 'bme280'\nmax-error.pressure = 0.1",
                "type = 'ads1115'",
                "type = 'ina219'",
                "type = 'mcp3008'",
                "type = 'gpio'\nlevels.a = 4\npulses.b = 4",
                "type = 'ds18b20'",
                "type = 'hwmon'\ndevice = 'hwmon0'",
                "type = 'host'",
                "type = 'simulated'\nkind = 'vibration'\nperiod = '2ms'\ncoder = 'huffman'"
            })
    void aReadingReachesTheSpoolWithoutAllocating(String toml) throws Exception {
        plugEverything();
        StreamSettings stream = StreamSettings.read("s", Samples.toml(toml), new InputTypes(pi.board), own -> own);
        Input input = stream.stream().input();
        long[] marks = new long[ROUNDS + 1];
        try (Recorder recorder = Recorder.open(pi.board.file("state"), SpoolLimits.DEFAULT);
                Sensor sensor = input.opener().open()) {
            int[] reads = {0};
            // The sampler's thread flushes too, so that one counter covers the whole way.
            Sensor counted = out -> {
                if (reads[0] % READS_PER_FLUSH == 0) {
                    recorder.flush();
                }
                if (reads[0] % READS_PER_ROUND == 0) {
                    marks[reads[0] / READS_PER_ROUND] = THREADS.getCurrentThreadAllocatedBytes();
                }
                if (reads[0]++ == ROUNDS * READS_PER_ROUND) {
                    out.end();
                }
                sensor.read(out);
            };
            Input watched = new Input(input.period(), input.rowPeriod(), input.timeUnit(), () -> counted);
            Sampler sampler = new Sampler(
                    new SampledStream("s", watched, stream.stream().maxErrors()),
                    new RecorderSink(recorder, stream, ticker, () -> {}),
                    ticker);
            sampler.start();
            Await.until("it has ended", () -> sampler.status().state() == InputStatus.State.ENDED);
            assertEquals("", sampler.status().problem());
        }
        assertTrue(Spool.survey(pi.board.file("state")).rows() > ROUNDS * READS_PER_ROUND);
        // Loading classes, compiling and starting a file each allocate once, in some round. Ours would in every one.
        long[] rounds = IntStream.range(0, ROUNDS)
                .mapToLong(round -> marks[round + 1] - marks[round])
                .toArray();
        assertTrue(rounds[0] > 0, "the counter works");
        assertTrue(Arrays.stream(rounds).filter(bytes -> bytes == 0).count() >= 2, Arrays.toString(rounds));
    }

    private void plugEverything() throws IOException {
        pi.plug(0x76, new EmulatedBme280(ticker));
        pi.plug(0x48, new EmulatedAds1115(ticker));
        pi.plug(0x40, new EmulatedIna219(ticker));
        pi.spiChip = (config, out, in, length) -> length;
        pi.write("sys/bus/w1/devices/28-0316a2794aff/w1_slave", "72 01 4b 46 7f ff 0e 10 57 : crc=57 YES\n");
        pi.write("sys/class/hwmon/hwmon0/temp1_input", "48312\n");
        pi.write("proc/loadavg", "1.05 0.40\n");
        pi.write("proc/meminfo", "MemAvailable: 1 kB\n");
        pi.write("proc/net/dev", "eth0: 1 2 3 4 5 6 7 8 9\n");
    }
}
