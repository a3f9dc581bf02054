package dev.pith.io.cli;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Feeds systemd's watchdog for as long as the program makes progress, so that systemd restarts one that hangs.
 *
 * <p>Java 17 has no Unix datagram sockets, so each keep-alive is sent by {@code systemd-notify}, and the unit needs
 * {@code NotifyAccess=all}.
 */
public final class Watchdog implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Watchdog.class);

    /** Several keep-alives fit in one time-out, so that a single late one does not end the program. */
    private static final int KEEP_ALIVES_PER_TIMEOUT = 4;

    private final CountDownLatch closed = new CountDownLatch(1);

    private Watchdog() {}

    /**
     * Starts feeding the watchdog, or does nothing if systemd has set none.
     *
     * @param alive whether the program has done its work since it was last asked, from the watchdog's own thread. A
     *     program that only waits for the network is alive
     */
    public static Watchdog start(BooleanSupplier alive) {
        return start(alive, System.getenv());
    }

    static Watchdog start(BooleanSupplier alive, Map<String, String> environment) {
        Watchdog watchdog = new Watchdog();
        String socket = environment.get("NOTIFY_SOCKET");
        String timeoutMicros = environment.getOrDefault("WATCHDOG_USEC", "");
        if (socket != null && timeoutMicros.matches("[1-9]\\d{0,17}")) {
            ProcessBuilder notify = new ProcessBuilder("systemd-notify", "WATCHDOG=1")
                    .redirectOutput(Redirect.DISCARD)
                    .redirectError(Redirect.INHERIT);
            notify.environment().put("NOTIFY_SOCKET", socket);
            long intervalMicros = Long.parseLong(timeoutMicros) / KEEP_ALIVES_PER_TIMEOUT;
            Thread thread = new Thread(() -> watchdog.feed(alive, notify, intervalMicros), "watchdog");
            thread.setDaemon(true);
            thread.start();
        }
        return watchdog;
    }

    private void feed(BooleanSupplier alive, ProcessBuilder notify, long intervalMicros) {
        try {
            while (!closed.await(intervalMicros, TimeUnit.MICROSECONDS)) {
                if (alive.getAsBoolean()) {
                    send(notify);
                } else {
                    LOG.warn("No progress since the last keep-alive. If this lasts, systemd restarts the service.");
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static void send(ProcessBuilder notify) throws InterruptedException {
        try {
            notify.start().waitFor();
        } catch (IOException e) {
            LOG.warn("Cannot feed the watchdog: {}. Install systemd-notify, or remove WatchdogSec.", e.getMessage());
        }
    }

    @Override
    public void close() {
        closed.countDown();
    }
}
