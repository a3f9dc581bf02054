package dev.pith.agent.clock;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;

/** The clocks of this machine. Away from Linux, each process is an era of its own. */
public final class SystemClocks implements Clocks {
    /** systemd-timesyncd, which Raspberry Pi OS runs, touches this file at each exchange with its server. */
    private final File synchronizedMark = new File("/run/systemd/timesync/synchronized");

    private final long processEra = ThreadLocalRandom.current().nextLong();

    @Override
    public long monotonicNanos() {
        return System.nanoTime();
    }

    @Override
    public long wallMillis() {
        return System.currentTimeMillis();
    }

    @Override
    public long lastSynchronizedMillis() {
        return synchronizedMark.lastModified();
    }

    @Override
    public boolean hasSilentService() {
        return new File("/run/chrony").exists() || new File("/run/ntpd.pid").exists();
    }

    @Override
    public long era() {
        try {
            UUID boot = UUID.fromString(
                    Files.readString(Path.of("/proc/sys/kernel/random/boot_id")).strip());
            // The uptime goes on during a suspend, and the monotonic clock does not.
            double uptimeSeconds =
                    Double.parseDouble(Files.readString(Path.of("/proc/uptime")).split(" ")[0]);
            return boot.getLeastSignificantBits() + Math.round((uptimeSeconds - System.nanoTime() / 1e9) / 10);
        } catch (IOException | IllegalArgumentException e) {
            return processEra;
        }
    }
}
