package dev.pith.agent.sensor.lines;

import dev.pith.agent.sensor.Readings;
import dev.pith.agent.sensor.Sensor;
import dev.pith.io.text.LineReader;
import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A program whose output is read: one that keeps running, or one that is run afresh at each tick. */
final class Command implements Sensor {
    private static final long GRACE_MILLIS = 1000;

    /** The shell's status for a program that it cannot find. */
    private static final int NOT_FOUND = 127;

    private final List<String> words;
    private final boolean runsEachTick;
    private final LineParser parser;
    private @Nullable LineReader lines;
    private @Nullable Process process;
    private @Nullable ErrorOutput errors;
    private boolean closed;

    Command(List<String> words, boolean runsEachTick, LineParser parser) {
        this.words = words;
        this.runsEachTick = runsEachTick;
        this.parser = parser;
    }

    @Override
    public void read(Readings out) throws IOException, InterruptedException {
        Process running = started();
        if (lines == null) {
            lines = new LineReader(running.getInputStream(), null);
        }
        while (parser.read(lines, out)) {
            if (!runsEachTick) {
                return;
            }
        }
        lines.close();
        lines = null;
        int status = running.waitFor();
        forget();
        if (status != 0 && !runsEachTick) {
            throw new IOException(failure(status));
        } else if (status != 0) {
            out.fault(failure(status));
        } else if (!runsEachTick) {
            out.end();
        }
    }

    private String failure(int status) throws InterruptedException {
        String said = errors == null ? "" : errors.lastLine();
        return "The command ended with status " + status + "."
                + (status == NOT_FOUND ? " Check the program's name and path." : "")
                + (said.isEmpty() ? "" : " It said: " + said);
    }

    private synchronized Process started() throws IOException {
        if (closed) {
            throw new IOException("The input is closed.");
        }
        if (process == null) {
            ProcessBuilder builder = new ProcessBuilder(words).redirectInput(new File("/dev/null"));
            // Into a pipe, Python would else hold its lines back until it has 8 KB of them.
            builder.environment().put("PYTHONUNBUFFERED", "1");
            builder.environment().remove("NOTIFY_SOCKET");
            process = builder.start();
            errors = new ErrorOutput(process.getErrorStream());
        }
        return process;
    }

    private synchronized void forget() {
        process = null;
    }

    /** Asks the program and all that it started to end, and then makes them. */
    @Override
    public synchronized void close() {
        closed = true;
        if (process == null) {
            return;
        }
        List<ProcessHandle> family = Stream.concat(Stream.of(process.toHandle()), process.descendants())
                .toList();
        family.forEach(ProcessHandle::destroy);
        try {
            for (long waited = 0;
                    waited < GRACE_MILLIS && family.stream().anyMatch(ProcessHandle::isAlive);
                    waited += 10) {
                Thread.sleep(10);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        family.forEach(ProcessHandle::destroyForcibly);
    }
}
