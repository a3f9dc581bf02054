package dev.pith.agent.sensor.fields;

import dev.pith.agent.sensor.Readings;
import dev.pith.io.record.RecordParser;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Counts text that means nothing. A little of it is a greeting, but an input that gets nothing else is failing. */
public final class Unread {
    private static final long GREETING_NANOS = TimeUnit.SECONDS.toNanos(10);

    /** More than a receiver sends in one cycle. */
    private static final int MAX_EMPTY_SENTENCES = 100;

    private final Fields fields;
    private final int greetingLines;
    private final String remedy;
    private @Nullable String sample;
    private boolean understood;
    private long count;
    private long emptySentences;
    private long firstNanos;

    public Unread(Fields fields, int greetingLines, String remedy) {
        this.fields = fields;
        this.greetingLines = greetingLines;
        this.remedy = remedy;
    }

    public void understood() {
        understood = true;
    }

    /** Expects a greeting again, as from a board that may reset at any time. */
    public void startOver() {
        understood = false;
        sample = null;
        count = 0;
        emptySentences = 0;
    }

    /** Notes text that may yet turn out to mean something. */
    public void pending(String text) {
        sample = sample != null ? sample : text;
    }

    /** Notes a sentence that is well formed and has given no reading, though the rest of its cycle may. */
    public void addSentence(String text, Readings out) {
        pending(text);
        if (++emptySentences > MAX_EMPTY_SENTENCES) {
            finish(out);
        }
    }

    public void add(String text, long nowNanos, Readings out) {
        sample = text;
        firstNanos = count++ == 0 ? nowNanos : firstNanos;
        if (count > greetingLines || (count > 1 && nowNanos - firstNanos >= GREETING_NANOS)) {
            finish(out);
        }
    }

    /** Reports the failure, if nothing but such text has come. */
    public void finish(Readings out) {
        if (!understood && sample != null) {
            out.fault("No reading is found in " + RecordParser.quoted(sample) + ". "
                    + fields.absence().orElse(remedy));
            sample = null;
        }
    }
}
