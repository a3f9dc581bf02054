package dev.pith.agent.sensor.lines;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Copies a program's standard error to the agent's, and keeps the last line for an operator who cannot see that. */
final class ErrorOutput {
    private static final int MAX_LINE_BYTES = 1024;
    private static final int MAX_QUOTED_CHARS = 160;

    private static final Pattern BEFORE_A_KEY = Pattern.compile(
            "://|\\?(?=\\S*=)|[\\s'\"]--?\\p{Alpha}|(?i:passw(?:or)?d|secret|token|key|authorization|bearer)\\b['\"]?(?:\\s*[:=]|\\s(?=\\S*\\d))");

    /** Something that the program has started may keep the pipe open. */
    private static final long END_MILLIS = 500;

    private final Thread thread;
    private final byte[] line = new byte[MAX_LINE_BYTES];
    private int length;
    private boolean lineHasEnded;

    ErrorOutput(InputStream errors) {
        thread = new Thread(() -> copy(errors), "pith-stderr");
        thread.setDaemon(true);
        thread.start();
    }

    /**
     * Of a program that has ended, the start of the last line that is not blank; or empty. It may end up in a chat, so
     * it stops where a key could stand: at an address, an option, a header of HTTP, or what follows a word such as token.
     */
    String lastLine() throws InterruptedException {
        thread.join(END_MILLIS);
        synchronized (this) {
            String text = new String(line, 0, length, UTF_8)
                    .replaceAll("\\e\\[[0-9;]*m", "")
                    .replaceAll("\\p{Cntrl}", " ")
                    .strip();
            Matcher risk = BEFORE_A_KEY.matcher(text);
            text = risk.find() ? text.substring(0, risk.end()) + "..." : text;
            return text.substring(0, Math.min(text.length(), MAX_QUOTED_CHARS));
        }
    }

    private void copy(InputStream errors) {
        byte[] buffer = new byte[512];
        try (errors) {
            for (int count = errors.read(buffer); count >= 0; count = errors.read(buffer)) {
                keep(buffer, count);
                System.err.write(buffer, 0, count);
            }
        } catch (IOException closed) {
            // The program is gone.
        }
    }

    private synchronized void keep(byte[] bytes, int count) {
        for (int i = 0; i < count; i++) {
            if (bytes[i] == '\n' || bytes[i] == '\r') {
                lineHasEnded = true;
            } else if (!lineHasEnded || (bytes[i] & 0xFF) > ' ') {
                length = lineHasEnded ? 0 : length;
                lineHasEnded = false;
                if (length < line.length) {
                    line[length++] = bytes[i];
                }
            }
        }
    }
}
