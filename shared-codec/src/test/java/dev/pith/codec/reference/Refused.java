package dev.pith.codec.reference;

/** The reference decoder met something that the format rules out. */
public final class Refused extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Refused(String what) {
        super(what);
    }

    static void unless(boolean condition, String what) {
        if (!condition) {
            throw new Refused(what);
        }
    }
}
