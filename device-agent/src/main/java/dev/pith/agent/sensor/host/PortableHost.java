package dev.pith.agent.sensor.host;

import com.sun.management.OperatingSystemMXBean;
import dev.pith.agent.sensor.Readings;
import dev.pith.agent.sensor.Sensor;
import dev.pith.codec.frame.Channel;
import java.lang.management.ManagementFactory;
import java.util.List;

/** What Java can say of a machine that has no {@code /proc}, such as a Mac that runs the demo. */
final class PortableHost implements Sensor {
    private static final List<Channel> CHANNELS = List.of(Host.LOAD, Channel.ofInteger("memory_free", "KiB"));

    private final OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);

    @Override
    public void read(Readings out) {
        out.row(CHANNELS);
        double load = system.getSystemLoadAverage();
        if (load >= 0) {
            out.setLong(0, Math.round(load * 100));
        }
        out.setLong(1, system.getFreeMemorySize() / 1024);
    }
}
