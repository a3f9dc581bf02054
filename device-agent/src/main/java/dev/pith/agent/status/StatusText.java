package dev.pith.agent.status;

import dev.pith.agent.spool.Backlog;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;

/** The pieces that the status of a running agent and of a stopped one have in common. */
public final class StatusText {
    private StatusText() {}

    /** The status of a state folder on which no agent runs. */
    public static String stopped(Path state, Backlog backlog, long monthBytes, boolean asJson, long nowMillis) {
        return asJson
                ? json(false, backlog).put("monthBytes", monthBytes) + "\n"
                : line("Agent", "not running on " + state)
                        + backlogLines(backlog, nowMillis)
                        + line("Data", size(monthBytes) + " in the month in which it last ran");
    }

    static String line(String label, String text) {
        return String.format("%-10s%s\n", label, text);
    }

    static String backlogLines(Backlog backlog, long nowMillis) {
        String lastAck = backlog.lastAckMillis() == 0
                ? "none yet"
                : Instant.ofEpochSecond(backlog.lastAckMillis() / 1000) + ", "
                        + span(Duration.ofMillis(nowMillis - backlog.lastAckMillis())) + " ago";
        return line("Backlog", count(backlog.rows()) + " rows in " + count(backlog.bytes()) + " bytes await an ack")
                + line("Last ack", lastAck);
    }

    static String count(long number) {
        return String.format(Locale.ROOT, "%,d", number);
    }

    static StatusJson json(boolean running, Backlog backlog) {
        return new StatusJson()
                .put("running", running)
                .put("backlogRows", backlog.rows())
                .put("backlogBytes", backlog.bytes())
                .put("lastAck", backlog.lastAckMillis() == 0 ? null : backlog.lastAckMillis());
    }

    public static String size(long bytes) {
        return bytes < 1_000_000
                ? String.format(Locale.ROOT, "%.0f kB", bytes / 1e3)
                : String.format(Locale.ROOT, "%,.1f MB", bytes / 1e6);
    }

    static String span(Duration span) {
        if (span.toMinutes() < 2) {
            return Math.max(0, span.toSeconds()) + " s";
        }
        return span.toHours() < 2
                ? span.toMinutes() + " min"
                : span.plusMinutes(30).toHours() + " h";
    }
}
