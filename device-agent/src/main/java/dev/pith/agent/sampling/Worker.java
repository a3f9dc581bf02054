package dev.pith.agent.sampling;

import dev.pith.agent.sampling.InputStatus.State;
import dev.pith.agent.sensor.Input;
import dev.pith.agent.sensor.Keeper;
import dev.pith.agent.sensor.Sensor;
import dev.pith.agent.sensor.Ticker;
import dev.pith.codec.frame.Rows;
import dev.pith.io.cli.Cli;
import dev.pith.io.cli.UserException;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The thread that opens and reads one input, and opens it again after each failure, until it is dismissed. */
final class Worker {
    private static final Logger LOG = LoggerFactory.getLogger(Worker.class);
    private static final long FIRST_PAUSE_MICROS = 250_000;
    private static final long LONGEST_PAUSE_MICROS = 10_000_000;

    private final Input input;
    private final Ticker ticker;
    private final Schedule schedule;
    private final Tally tally;
    private final RowSink sink;
    private final RowBuilder builder;
    private final Thread thread;
    private final AtomicReference<@Nullable Sensor> sensor = new AtomicReference<>();
    private volatile boolean inSensor;
    private volatile boolean dismissed;
    private volatile boolean finishing;
    private volatile boolean reading;

    Worker(SampledStream stream, Ticker ticker, Schedule schedule, Tally tally, RowSink sink, BooleanSupplier paused) {
        this.input = stream.input();
        this.ticker = ticker;
        this.schedule = schedule;
        this.tally = tally;
        this.sink = sink;
        this.builder = new RowBuilder(stream, ticker, tally, new Gate(), paused);
        this.thread = daemon(this::run, "input-" + stream.name());
    }

    void start() {
        thread.start();
    }

    /** Whether the thread is inside the sensor's code, and not waiting for a tick or for room in the spool. */
    boolean isInSensor() {
        return inSensor;
    }

    long progress() {
        return builder.progress();
    }

    boolean isAlive() {
        return thread.isAlive();
    }

    /** Begins no further read, and waits for at most this long until the present one has passed on its rows. */
    void finish(long timeoutMillis) throws InterruptedException {
        finishing = true;
        for (long waited = 0; reading && waited < timeoutMillis; waited++) {
            Thread.sleep(1);
        }
    }

    /**
     * Ends the work: whatever a read still brings is dropped. Closing the sensor may free a blocked read, or may block
     * as well, so it is left to the thread that is returned.
     */
    Thread dismiss() {
        dismissed = true;
        Thread closer = daemon(this::closeSensor, thread.getName() + "-close");
        closer.start();
        thread.interrupt();
        return closer;
    }

    private void run() {
        long pauseMicros = 0;
        try {
            while (!dismissed && !finishing && !builder.hasEnded()) {
                if (readOnce()) {
                    pauseMicros = 0;
                } else {
                    closeSensor();
                    // One glitch costs a polled input a single row. A script that dies must not be restarted in a spin.
                    ticker.sleepMicros(
                            input.isSelfPaced() ? Math.max(pauseMicros, 4 * FIRST_PAUSE_MICROS) : pauseMicros);
                    pauseMicros = Math.min(LONGEST_PAUSE_MICROS, Math.max(FIRST_PAUSE_MICROS, 2 * pauseMicros));
                }
            }
            if (builder.hasEnded()) {
                tally.end();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt(); // Only dismissal interrupts.
        } finally {
            closeSensor();
        }
    }

    private boolean readOnce() throws InterruptedException {
        if (!input.isSelfPaced()) {
            schedule.awaitNext();
        }
        inSensor = true;
        reading = true;
        try {
            if (finishing) {
                return true;
            }
            Sensor open = sensor.get();
            if (open == null) {
                open = input.opener().open();
                sensor.set(open);
            }
            if (!dismissed) {
                advanceSchedule();
                builder.read(open, schedule.tickNanos());
            }
            return true;
        } catch (IOException | RuntimeException | LinkageError e) {
            if (!dismissed) {
                tally.error(State.FAILING, explain(e));
                if (sensor.get() == null) {
                    advanceSchedule(); // The failed opening has used up this tick.
                }
            }
            return false;
        } finally {
            reading = false;
            inSensor = false;
        }
    }

    private void advanceSchedule() {
        if (!input.isSelfPaced()) {
            long skipped = schedule.advance();
            if (skipped > 0 && !input.isBuffered()) {
                tally.missed(skipped);
            }
        }
    }

    /** Whoever comes second waits, so that a stopping agent knows when the sensor is closed. */
    private synchronized void closeSensor() {
        Sensor open = sensor.getAndSet(null);
        if (open != null) {
            try {
                open.close();
            } catch (IOException | RuntimeException e) {
                LOG.debug("Closing {} failed.", thread.getName(), e);
            }
        }
    }

    private static String explain(Throwable e) {
        if (e instanceof IOException io) {
            return Cli.explain(io);
        }
        return e instanceof UserException ? String.valueOf(e.getMessage()) : e.toString();
    }

    private static Thread daemon(Runnable work, String name) {
        Thread thread = new Thread(work, name);
        thread.setDaemon(true);
        return thread;
    }

    /** A worker that was given up on may wake at any time, beside the one that took its place. Nothing of it passes. */
    private final class Gate implements RowSink {
        private boolean droppedRow;

        @Override
        public void accept(Rows row, boolean dated) {
            inSensor = false;
            synchronized (schedule) {
                droppedRow = dismissed;
                if (!droppedRow) {
                    sink.accept(row, dated);
                }
            }
            inSensor = true;
        }

        @Override
        public void close(String stream) {
            synchronized (schedule) {
                if (!dismissed) {
                    sink.close(stream);
                }
            }
        }

        @Override
        public Optional<Keeper> keeper() {
            return droppedRow ? Optional.empty() : sink.keeper();
        }
    }
}
