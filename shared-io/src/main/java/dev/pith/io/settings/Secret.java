package dev.pith.io.settings;

/** A password or token, wrapped so that it cannot reach a log by being printed. */
public final class Secret {
    private final String text;

    public Secret(String text) {
        this.text = text;
    }

    public String reveal() {
        return text;
    }

    @Override
    public String toString() {
        return "(secret)";
    }
}
