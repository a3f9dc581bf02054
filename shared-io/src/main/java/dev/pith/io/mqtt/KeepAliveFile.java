package dev.pith.io.mqtt;

import dev.pith.io.disk.PrivateFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a learnt keep-alive for the next process, as a line with its seconds. Losing it costs only the learning. */
final class KeepAliveFile {
    static final String NAME = "keep-alive.v1";

    private static final Logger LOG = LoggerFactory.getLogger(KeepAliveFile.class);

    /** A link that hangs up between sends tries no longer keep-alive, and would hold to a wrong one for ever. */
    private static final Duration TRUSTED = Duration.ofDays(30);

    private final Path file;
    private final IdleTimeout idleTimeout;
    private long savedSeconds;

    /** Hands what the folder holds to the time-out. */
    KeepAliveFile(Path folder, IdleTimeout idleTimeout) {
        this.file = folder.resolve(NAME);
        this.idleTimeout = idleTimeout;
        try {
            Instant written = Files.getLastModifiedTime(file).toInstant();
            if (written.plus(TRUSTED).isAfter(Instant.now()) && Files.size(file) < 16) {
                savedSeconds = Integer.parseInt(Files.readString(file).strip());
                idleTimeout.resume(TimeUnit.SECONDS.toNanos(savedSeconds));
            }
        } catch (IOException | NumberFormatException e) {
            LOG.debug("No keep-alive is taken from {}: {}", file, e.toString());
        }
    }

    /** Writes only if it has changed. */
    void save() {
        long seconds = TimeUnit.NANOSECONDS.toSeconds(idleTimeout.learntNanos().orElse(0));
        try {
            if (seconds == savedSeconds) {
                return;
            }
            if (seconds == 0) {
                Files.deleteIfExists(file);
            } else {
                PrivateFiles.write(file, seconds + "\n");
            }
            savedSeconds = seconds;
        } catch (IOException e) {
            LOG.debug("The keep-alive is not kept in {}: {}", file, e.toString());
        }
    }
}
