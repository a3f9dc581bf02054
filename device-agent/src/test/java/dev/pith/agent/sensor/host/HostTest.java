package dev.pith.agent.sensor.host;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.agent.sensor.Samples;
import dev.pith.agent.sensor.Sensor;
import dev.pith.agent.sensor.Taken;
import dev.pith.agent.sensor.board.OnEmulatedPi;
import org.junit.jupiter.api.Test;

class HostTest extends OnEmulatedPi {
    @Test
    void theKernelsFilesBecomeARowWithoutLoopbackTraffic() throws Exception {
        pi.write("proc/loadavg", "1.05 0.40 0.33 1/213 4077\n");
        pi.write("proc/meminfo", "MemTotal:  3884360 kB\nMemFree:  100 kB\nMemAvailable:    3300212 kB\n");
        pi.write("proc/net/dev", """
                Inter-|   Receive                                                |  Transmit
                 face |bytes    packets errs drop fifo frame compressed multicast|bytes    packets errs drop
                    lo:    7000      10    0    0    0     0          0         0     7000      10    0    0
                  eth0:9007199254740993 20 0    0    0     0          0         0      300       3    0    0
                 wlan0:       2       1    0    0    0     0          0         0       40       1    0    0
                """);
        String row = "load=1.05, memory_available=3300212 KiB, network_received=9007199254740995 B, network_sent=340 B";
        assertEquals(row, read());

        pi.write("sys/class/thermal/thermal_zone0/type", "cpu-thermal\n");
        pi.write("sys/class/thermal/thermal_zone0/temp", "-4500\n");
        assertEquals(row + ", cpu_temperature=-4.500 °C", read());
    }

    @Test
    void withoutProcItGivesWhatJavaKnows() throws Exception {
        assertTrue(read().matches("load=.*, memory_free=\\d+ KiB"));
    }

    private String read() throws Exception {
        try (Sensor sensor = open(Host::configure, Samples.table("host", "host"))) {
            return Taken.from(sensor).text();
        }
    }
}
