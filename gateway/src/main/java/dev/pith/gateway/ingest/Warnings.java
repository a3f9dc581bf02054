package dev.pith.gateway.ingest;

import java.time.InstantSource;
import java.util.EnumMap;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs one warning of a kind in ten seconds, so that no fleet can flood the log. The store has the counts. */
final class Warnings {
    enum Kind {
        BAD_MESSAGE,
        GAP,
        REFUSAL,
        STORE
    }

    private static final Logger LOG = LoggerFactory.getLogger(Ingest.class);
    private static final long INTERVAL_MILLIS = 10_000;

    private final InstantSource clock;
    private final Map<Kind, Long> lastMillis = new EnumMap<>(Kind.class);

    Warnings(InstantSource clock) {
        this.clock = clock;
    }

    void warn(Kind kind, String text) {
        long now = clock.millis();
        Long last = lastMillis.get(kind);
        if (last == null || Math.abs(now - last) >= INTERVAL_MILLIS) {
            lastMillis.put(kind, now);
            LOG.warn(text);
        }
    }
}
