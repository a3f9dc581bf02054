package dev.pith.io.csv;

/** A line cannot be read as a row. */
final class BadLine extends Exception {
    private static final long serialVersionUID = 1L;

    private final String reason;
    private final String otherRemedy;

    BadLine(String reason) {
        this(reason, "");
    }

    /** @param otherRemedy a sentence on what would help besides mending or skipping the line */
    BadLine(String reason, String otherRemedy) {
        super(reason, null, false, false);
        this.reason = reason;
        this.otherRemedy = otherRemedy;
    }

    String reason() {
        return reason;
    }

    String otherRemedy() {
        return otherRemedy;
    }
}
