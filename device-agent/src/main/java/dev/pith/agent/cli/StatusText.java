package dev.pith.agent.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.pith.agent.spool.Backlog;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;

/** The pieces that the status of a running agent and of a stopped one have in common. */
final class StatusText {
    @FunctionalInterface
    interface Fields {
        void write(JsonGenerator json) throws IOException;
    }

    private StatusText() {}

    /** The status of a state folder on which no agent runs. */
    static String stopped(Path state, Backlog backlog, StatusSocket.Format format, long nowMillis) {
        return switch (format) {
            case TEXT -> line("Agent", "not running on " + state) + backlogLines(backlog, nowMillis);
            case JSON -> json(false, backlog, json -> {});
        };
    }

    static String line(String label, String text) {
        return String.format("%-10s%s\n", label, text);
    }

    static String backlogLines(Backlog backlog, long nowMillis) {
        String lastAck = backlog.lastAckMillis() == 0
                ? "none yet"
                : Instant.ofEpochSecond(backlog.lastAckMillis() / 1000) + ", "
                        + ago(nowMillis - backlog.lastAckMillis());
        return line("Backlog", count(backlog.rows()) + " rows in " + count(backlog.bytes()) + " bytes await an ack")
                + line("Last ack", lastAck);
    }

    static String count(long number) {
        return String.format(Locale.ROOT, "%,d", number);
    }

    static String json(boolean running, Backlog backlog, Fields more) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
            json.writeStartObject();
            json.writeBooleanField("running", running);
            json.writeNumberField("backlogRows", backlog.rows());
            json.writeNumberField("backlogBytes", backlog.bytes());
            json.writeObjectField("lastAck", backlog.lastAckMillis() == 0 ? null : backlog.lastAckMillis());
            more.write(json);
            json.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text + "\n";
    }

    private static String ago(long millis) {
        Duration age = Duration.ofMillis(Math.max(0, millis));
        if (age.toMinutes() < 2) {
            return age.toSeconds() + " s ago";
        }
        return age.toHours() < 2 ? age.toMinutes() + " min ago" : age.toHours() + " h ago";
    }
}
